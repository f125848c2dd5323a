package ieee

import (
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// normalize makes a number ready for the rounder: it shifts left
// until the top bit is set or the exponent is 1, or regardless of the exponent
// while unbounded is high. If mayStartLow, an exponent below 1 is raised to it.
// The highest one must be within that many top bits.
func (u unit) normalize(n number, within int, unbounded rtl.Bit, mayStartLow bool) datapath.Unrounded {
	defer u.Enter("normalizer")()
	stop := stopFor(n.Exponent, within)
	if mayStartLow {
		stop = rtl.Cat(datapath.Below(n.Exponent, 2), stop.DropHigh(1))
	}
	route := quick.ToTop(rtl.Label("searched", n.Significand.High(within).Or(rtl.When(unbounded.Not(), stop))))
	x := datapath.Unrounded{
		Sign:        n.Sign,
		Exponent:    rtl.Label("normalized_exponent", u.Add().Sub(n.Exponent, u.placesOf(route, within)).Value),
		Significand: route.Left(n.Significand, u.p+u.roundingBits()),
	}
	if mayStartLow {
		x.Significand = u.denormalize(x.Significand, n.Exponent, unbounded)
	} else {
		// The stop keeps the exponent positive.
		x.Exponent = rtl.Cat(x.Exponent.Top().And(unbounded), x.Exponent.DropHigh(1))
	}
	rtl.Named(u.Module, "significand", x.Significand)
	return x
}

// stopFor has a one where an exponent, that of the top bit, runs out. Planted in a significand, it stops the search for
// the leading one there. It depends on the exponent alone, so it is in place before the significand arrives.
func stopFor(exponent rtl.Bus, width int) rtl.Bus {
	if op, ok := rtl.WordLevel(exponent); ok {
		return rtl.Label("stop", op.ShiftRight(rtl.High.Bus().PadLow(width+1), exponent).Low(width))
	}
	values := quick.Decode(exponent, width+1)
	return rtl.BusOf(width, func(i int) rtl.Bit { return values[i+1] }).Reverse()
}

// placesOf is the length of a route that is shorter than a limit, as wide as an exponent.
func (u unit) placesOf(route quick.Route, limit int) rtl.Bus {
	return u.signed(rtl.Named(u.Module, "places", route.Places(bits.Len(uint(limit-1)))))
}

// howFound says how normalize finds a leading one that is within that many top bits.
func howFound(within int) string {
	if within == 1 {
		return "no operand is subnormal here, so the leading one is already just before the point"
	}
	return "a search for the leading one tells the shifter how to put it just before the point, and the exponent follows"
}

// tellNormalized says what normalize gave. Its exponent is biased as the target's is.
func (u unit) tellNormalized(applies rtl.Bit, x datapath.Unrounded, how string, target format.IEEE) {
	significand := rtl.Point{Whole: 1, Places: words.Fixed(target.FractionBits), Rounds: true}.Of(x.Significand)
	u.While(applies, func() {
		u.Say("Normalize: {}.", rtl.Either(x.Significand.Top(),
			rtl.Words(how+": {}", words.Scaled(x.Sign, significand, x.Exponent, target.Bias())),
			rtl.Either(x.Significand.Any(),
				rtl.Words("the exponent cannot go below {}, so the result is subnormal: {}{} × 2^{}",
					words.Int(target.MinExponent()), words.Minus(x.Sign), significand, words.Int(target.MinExponent())),
				rtl.Words("the result is zero, so it has no leading one to find"))))
	})
}

// denormalize shifts a significand right until its exponent would be 1. The
// exponent itself may stay, since the rounder ignores that of a subnormal.
func (u unit) denormalize(significand, exponent rtl.Bus, unbounded rtl.Bit) rtl.Bus {
	deficit := u.Add().Sub(rtl.Const(exponent.Width(), 1), exponent).Value
	return datapath.ShiftRight(significand, rtl.When(datapath.Below(exponent, 1).AndNot(unbounded), deficit))
}
