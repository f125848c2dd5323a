package wehner

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineLogic defines the states that treat a mantissa as a row of bits.
//
// Fint keeps the bits above the point, and ffrac those below: 1 cycle.
//
// Fand, for and fxor align their operands, add 2 to each and clear its two low
// bits, so that 0.9999999999 acts as the 1 that it prints as: 2 cycles. If
// either sum carries, both are shifted right first, which costs a third bit.
func (s *unit) defineLogic() {
	x := s.X.Significand
	s.In(s.mask, func() {
		fraction := rtl.BusOf(s.Precision, func(place int) rtl.Bit { return datapath.Below(s.X.Exponent.Q, place) }).Reverse()
		x.Set(x.Q.And(s.Justified(fraction.InvertIf(s.Is(format.FInt)))))
		s.tellMask()
		s.Goto(s.Justifying)
	})
	s.In(s.roundLesser, func() {
		x.Set(s.Adder(s.Kept().PadLow(s.Accumulator), s.LastPlace(2), rtl.Low).Value)
		s.Say("X gains 2 in its last place, so that a number just short of a round one acts as that: X is {}.", s.NewX())
		s.Goto(s.combine)
	})
	s.In(s.combine, func() {
		greater := s.Adder(s.Other(), s.LastPlace(2), rtl.Low).Value.High(1 + s.Precision)
		carried := greater.Top().Or(x.Q.Top())
		bits := s.combined(s.Kept(), greater)
		x.Set(rtl.Cat(bits.DropLow(3), bits.Bit(2).AndNot(carried)).PadLow(s.Accumulator))
		s.X.Sign.Set(s.combined(s.X.Sign.Q.Bus(), s.Y.Sign.Q.Bus()).Top())
		s.tellCombined(greater, carried)
		s.Goto(s.Justifying)
	})
}

func (s *unit) combined(a, b rtl.Bus) rtl.Bus {
	return rtl.When(s.Is(format.FAnd, format.FOr), a.And(b)).Or(rtl.When(s.Is(format.FOr, format.FXor), a.Xor(b)))
}
