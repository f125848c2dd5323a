package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineAdd aligns X to Y, and leaves the rest to [steps.Addition].
//
//	X's exponent is greater   X and Y change places               1 cycle
//	it is less                X = X/2, and its exponent rises     at most n cycles: then only the sticky bit is left
//	they are equal            add                                 1 cycle
func (s *tiny) defineAdd() {
	addition := s.Addition(s.Accumulator, true, s.To(s.justify))
	field := s.unit.format.ExponentBits
	order := rtl.Label("exponent_is", datapath.Compare(s.X.Exponent.Q.Low(field), s.Y.Exponent.Q.Low(field)))
	s.In(s.align, func() {
		s.subtracted.Set(s.X.Sign.Q.Xor(s.Y.Sign.Q))
		s.If(order.Equal, func() {
			addition.Start()
			s.Say("Both exponents are {}, so the significands are lined up.", s.Power(s.Y.Exponent.Q))
		}).ElseIf(order.Less, func() {
			s.shiftRight()
			s.Say("X's exponent must rise from {} to {}, so its significand shifts right 1 place: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
			s.step(func() {
				s.X.Exponent.Set(s.Y.Exponent.Q)
				s.Say("Only the sticky bit is left, which no further shift would change, so X has taken Y's exponent.")
			})
		}).Else(func() {
			s.Say("The number with the smaller exponent must shift right, and only X can shift.")
			s.Exchange()
		})
	})
}

// defineNormalizing brings the leading one of a, and then of b, before the point. Only X
// can shift, so each state ends by exchanging X and Y. Each takes a cycle, and one for every shift.
func (s *tiny) defineNormalizing() {
	normalize := func(name string, done func()) {
		s.If(s.unitBit().Or(rtl.ConstBit(s.unit.Flushes)), func() {
			s.Say("X holds "+name+", with its leading one before the point: {}.", s.OldX())
			done()
		}).Else(func() {
			s.shiftLeft()
			s.Say("X holds "+name+", which has no 1 before the point, so it shifts left 1 place and the exponent falls: X is {}.", s.NewX())
		})
	}
	s.In(s.normalizeA, func() {
		normalize("a", func() {
			s.If(s.Is(format.Sqrt), s.To(s.halveExponent)).ElseIf(rtl.ConstBit(s.unit.Has(format.Mul, format.Div)), func() {
				s.Exchange()
				s.Goto(s.normalizeB)
			})
		})
	})
	s.In(s.normalizeB, func() {
		normalize("b", func() {
			s.Exchange()
			s.If(s.Is(format.Mul), s.To(s.loadMultiplier)).ElseIf(rtl.ConstBit(s.unit.Has(format.Div)), s.To(s.divide))
		})
	})
}

// defineJustifying shifts X a place a cycle until the rounder can take it, which one more cycle finds.
//
//	right   while it is 2 or more, or its exponent is below the least; after n places only the sticky bit is left
//	left    while it is below 1, and its exponent is above the least
//
// A trapped or flushed underflow has no least exponent.
func (s *tiny) defineJustifying() {
	x, bounded := s.X.Significand.Q, s.unit.unbounded(s.Context).Not()
	belowLeast := rtl.All(bounded, datapath.Below(s.X.Exponent.Q, 1), rtl.ConstBit(s.unit.needs.denormalizes))
	atLeast := bounded.And(datapath.Below(s.X.Exponent.Q, 2))
	s.In(s.justify, func() {
		s.If(x.Top(), func() {
			s.shiftRight()
			s.Say("The significand is 2 or more, so it shifts right 1 place and the exponent rises: X is {}.", s.NewX())
		}).ElseIf(belowLeast, func() {
			s.shiftRight()
			s.Say("X's exponent is below the least, {}, so X must become subnormal. It shifts right 1 place: X is {}.", s.Power(s.unit.exponent(1)), s.NewX())
			s.step(func() {
				s.GotoDone()
				s.Say("Only the sticky bit is left, which no further shift would change.")
			})
		}).ElseIf(x.IsZero(), func() {
			s.GotoDone()
			s.Say("X is zero, so it has no leading one to find.")
			s.If(s.subtracted.Q, func() {
				s.X.Sign.Set(s.Rounding.IsDown())
				s.Say(cancelled)
			})
		}).ElseIf(rtl.Label("justified", s.unitBit().Or(atLeast)), func() {
			s.GotoDone()
			s.Say("{}", rtl.Either(s.unitBit(), rtl.Words("X is normalized, with its leading one before the point: {}.", s.OldX()),
				rtl.Words("The exponent can go no lower, so X stays as it is: it is subnormal.")))
		}).Else(func() {
			s.shiftLeft()
			s.Say("There is no 1 before the point, so the significand shifts left 1 place and the exponent falls: X is {}.", s.NewX())
		})
	})
}
