package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// roundsSumFirst reports whether [unit.roundAndNormalize] serves. Stochastic rounding reads more bits than it does.
func (u unit) roundsSumFirst() bool { return u.Has(additions...) && u.onlyAdds() && u.RandomBits == 0 }

// roundedSum is the whole of a unit that only adds.
func (u unit) roundedSum(x operands, verdict verdict) []datapath.Rounded {
	if !u.roundsSumFirst() {
		return nil
	}
	applies := x.Is(additions...)
	var unrounded datapath.Unrounded
	var incremented datapath.Incremented
	u.While(applies.And(u.computes(verdict)), func() {
		sum, sign := u.sum(x)
		unrounded, incremented = u.roundAndNormalize(x.Context, sum, sign)
	})
	return []datapath.Rounded{u.onlyWhile(applies, u.withRounder(applies, u.format, x.Context, func(rounder datapath.Rounder) datapath.Rounded {
		return rounder.Finish(withVerdict(unrounded, verdict), incremented)
	}))}
}

// roundAndNormalize rounds a sum before it is shifted, while its leading one is being sought.
//
// A sum that needs a long shift is exact, since only terms at most a place apart cancel.
// So a sum that must be rounded has its leading one in one of three places, which tell where its last bit is:
//
//	1x.xxx L G s s s     it carried
//	01.xxx x L G s s
//	00.1xx x x L G s     it lost a place
//
// One incrementer serves all three. What it gives goes through the shifter, and is then ready to pack.
func (u unit) roundAndNormalize(c design.Context, sum number, sign rtl.Bit) (x datapath.Unrounded, n datapath.Incremented) {
	s := sum.Significand
	carried, unit := s.Top(), s.DropHigh(1).Top()

	leave := u.Enter("incrementer")
	upAt := func(last int) rtl.Bit {
		return c.Rounding.RoundsUp(sign, s.Bit(last), s.Bit(last-1), s.Low(last-1).Any())
	}
	up := rtl.Label("up", rtl.Cat(carried.And(upAt(4)), unit.AndNot(carried).And(upAt(3)), upAt(2).AndNot(carried.Or(unit))))
	into3 := rtl.Label("into_3", up.Bit(1).Or(up.Bit(0).And(s.Bit(2))))
	into4 := rtl.Label("into_4", up.Bit(2).Or(into3.And(s.Bit(3))))
	high := quick.CarryLast(u.Add()).Increment(s.DropLow(4), into4)
	rounded := rtl.Named(u.Module, "rounded", rtl.Cat(high.Value, s.Bit(3).Xor(into3), s.Bit(2).Xor(up.Bit(0))))
	n.Sign, n.Up, n.Carry = sign, up.Any(), rtl.Label("carries_out", rtl.All(into4, s.DropLow(4).DropHigh(2).All(), unit.Or(carried.Not())))
	leave()

	defer u.Enter("normalizer")()
	// No leading one lies below the guard bit.
	searched := s.DropLow(datapath.RoundingBits - 1)
	searched = rtl.Label("searched", searched.Or(rtl.When(u.unbounded(c).Not(), rtl.Cat(rtl.Low, stopFor(sum.Exponent, searched.Width()-1)))))
	route := quick.ToTop(searched)
	places := u.placesOf(route, searched.Width())
	shifted := rtl.Named(u.Module, "significand", route.Left(rounded, rounded.Width()).High(u.p))
	// A carry out of the fraction leaves it zero, and pushes the leading one off the top.
	normal := shifted.Top().Or(n.Carry)
	n.Fraction = shifted.DropHigh(1)
	n.Field = rtl.Label("rounded_exponent", rtl.When(normal, u.Add()(u.Add().Offset(sum.Exponent, 2), places.Not(), n.Carry).Value))

	largest := u.format.MaxExponent() + u.format.Bias()
	n.Overflow = rtl.Label("too_large", sum.Exponent.Is(largest).And(carried.Or(unit.And(n.Carry))).Or(rtl.All(sum.Exponent.Is(largest-1), carried, n.Carry)))

	x = datapath.Unrounded{Sign: sum.Sign, Exponent: u.Add().Sub(u.Add().Offset(sum.Exponent, 1), places).Value, Significand: route.Left(s, u.p+datapath.RoundingBits)}
	x.Significand = rtl.Label("unrounded", x.Significand)
	u.tellNormalized(rtl.High, x, "the sum is rounded while its leading one is sought, and only then shifts. With that one just before the point, the sum itself is", u.format)
	return x, n
}
