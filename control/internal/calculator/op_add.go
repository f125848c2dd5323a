package calculator

import (
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// sum shifts the lesser operand right, with no guard bits, and adds it.
func (u unit) sum(a, b steps.Number) steps.Number {
	defer u.Enter("adder")()
	swap := u.Add().Sub(a.Exponent, b.Exponent).Value.Top()
	greater, lesser := rtl.Choose(swap, b, a), rtl.Choose(swap, a, b)
	gap := rtl.Named(u.Module, "gap", u.Add().Sub(greater.Exponent, lesser.Exponent).Value)
	aligned := rtl.Named(u.Module, "aligned", datapath.ShiftRight(rtl.Cat(lesser.Significand, rtl.Low), gap))

	subtract := a.Sign.Xor(b.Sign)
	addend := rtl.Cat(rtl.Low, aligned.DropLow(1)).InvertIf(subtract)
	total := u.Add()(rtl.Cat(rtl.Low, greater.Significand), addend, subtract.Xor(u.dropsDown(lesser.Sign, aligned.Low(1))))
	borrowed := subtract.AndNot(total.Carry)
	sum := steps.Number{
		Sign:        greater.Sign.Xor(borrowed),
		Exponent:    greater.Exponent,
		Significand: rtl.Named(u.Module, "sum", u.Add().NegateIf(borrowed, total.Value)),
	}
	u.tellSum(summing{greater, lesser, sum, gap, aligned, subtract, borrowed})
	return sum
}

// defineAdd defines the way to the addition states. Where dropped bits floor a
// number, a negative addend that lost some first grows by one in its last place.
func (s *Machine) defineAdd() {
	s.addition = s.Addition(1+s.Precision, s.unit.Has(additions...), s.To(s.Justifying))
	s.In(s.Aligning, func() {
		s.If(s.Gap.Top(), func() {
			s.Say("The number with the smaller exponent must shift right, and only X has a shifter.")
			s.Exchange()
		}).Else(func() {
			s.Align(s.Reach(s.Precision), func() {
				s.tellAligned()
				s.If(rtl.ConstBit(s.unit.Floors).And(s.X.Sign.Q), s.To(s.floorAddend)).Else(s.addition.Start)
				run(s.extension.AfterAlign)
			})
		})
	})
	s.In(s.floorAddend, func() {
		grows := s.unit.dropsDown(s.X.Sign.Q, s.X.Significand.Q.DropHigh(1+s.Precision))
		s.X.Significand.Set(s.Adder(s.Kept().PadLow(s.Accumulator), rtl.When(grows, s.LastPlace(1)), rtl.Low).Value)
		s.tellFloor(grows)
		s.addition.Start()
	})
}

// dropsDown is high where an aligned addend grows in magnitude because bits were dropped from it.
func (u unit) dropsDown(sign rtl.Bit, dropped rtl.Bus) rtl.Bit {
	return rtl.All(rtl.ConstBit(u.Floors), sign, dropped.Any())
}
