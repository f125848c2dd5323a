package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// defineRounding rounds X on its way to the ports, for as long as the result waits there.
func (s *tiny) defineRounding() {
	u, x := s.unit, s.X.Significand
	u.OwnAdder = s.roundingAdder()
	unrounded := datapath.Unrounded{Sign: s.X.Sign.Q, Exponent: s.X.Exponent.Q, Significand: x.Q.DropHigh(1), Special: s.special.Q}
	s.Delivering(func() {
		x.Set(x.Q)
		s.SetOutcome(s.Deliver(u.roundTo(s.Is(tinyOps...), u.format, s.Context, unrounded)))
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
