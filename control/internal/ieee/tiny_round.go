package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// defineRounding rounds X on its way to the ports, for as long as the result waits there.
func (s *tiny) defineRounding() {
	u, x := s.unit, s.X.Significand
	unrounded := datapath.Unrounded{Sign: s.X.Sign.Q, Exponent: s.X.Exponent.Q, Significand: x.Q.DropHigh(1), Special: s.special.Q}
	round := func(rounder datapath.Rounder) datapath.Rounded {
		rounder.Add, rounder.OverflowsEarly = s.roundingAdder(), true
		return rounder.Round(unrounded)
	}
	s.Delivering(func() {
		x.Set(x.Q) // and not the sum, or it would be rounded again in the next cycle
		s.SetOutcome(s.Deliver(u.withRounder(s.Is(tinyOps...), u.format, s.Context, round)))
	})
}

// roundingAdder lends the shared adder, which is free by then, for the rounder's first sum:
// the increment of X's fraction. Its other sums are exponents, and get adders of their own.
func (s *tiny) roundingAdder() datapath.Adder {
	lent := false
	return func(a, b rtl.Bus, up rtl.Bit) datapath.Sum {
		if lent {
			return s.Add()(a, b, up)
		}
		lent = true
		dropped := s.unit.roundingBits()
		sum := s.Adder(s.X.Significand.Q, up.Bus().PadLow(dropped+1).ZeroExtend(s.Accumulator), rtl.Low)
		carries := sum.Carries.DropLow(dropped).DropHigh(1)
		return datapath.Sum{Value: sum.Value.DropLow(dropped).DropHigh(2), Carry: carries.Top(), Carries: carries.DropHigh(1)}
	}
}
