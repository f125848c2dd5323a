package ieee

import (
	"github.com/fpusim/fpusim/control/internal/steps"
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
	// A one planted where the exponent runs out stops the count there. It depends
	// on the exponent alone, so it is in place before the significand arrives.
	width := n.Significand.Width()
	stop := rtl.BusOf(width, func(i int) rtl.Bit {
		if i == 0 && mayStartLow {
			return datapath.Below(n.Exponent, 2)
		}
		return rtl.ConstBit(i+1 < 1<<(n.Exponent.Width()-1)).And(n.Exponent.Is((i + 1) % (1 << n.Exponent.Width())))
	}).Reverse()
	searched := n.Significand.Or(rtl.When(unbounded.Not(), stop)).High(within)
	if u.onlyAdds() {
		// Only terms at most a place apart cancel, so no leading one lies below the guard bit.
		searched = searched.DropLow(u.roundingBits() - 1)
	}
	places, _ := datapath.LeadingZeros(searched)
	rtl.Named(u.Module, "places", places)

	x := datapath.Unrounded{
		Sign:        n.Sign,
		Exponent:    u.Add().Sub(n.Exponent, steps.Resize(rtl.Cat(rtl.Low, places), n.Exponent.Width())).Value,
		Significand: datapath.ShiftLeft(n.Significand, places, u.p+u.roundingBits()),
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

// tellNormalized says what normalize gave. Its exponent is biased as the target's is.
func (u unit) tellNormalized(applies rtl.Bit, x datapath.Unrounded, within int, target format.IEEE) {
	how := "a count of the leading zeros tells the shifter how to put the leading one just before the point, and the exponent follows"
	if within == 1 {
		how = "no operand is subnormal here, so the leading one is already just before the point"
	}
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
