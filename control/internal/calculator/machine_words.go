package calculator

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// reading puts the bar after the bits that the format keeps. Conversions move digits far from the point, so theirs are written in full.
func (s *Machine) reading() steps.Reading {
	defer s.Aside()()
	u := s.unit
	return steps.Reading{Places: words.Fixed(u.Precision - 1), Rounds: s.Is(slices.Concat(u.FromInteger, u.ToInteger, u.FromBinary, u.ToBinary)...).Not()}
}

// tellAccepting says the operands, and where they go.
func (s *Machine) tellAccepting(overflowed, byZero, vanishes rtl.Bit) {
	defer s.Aside()()
	u, x := s.unit, s.Offered
	u.tellOperands(x)
	for _, op := range u.FromInteger {
		s.While(x.Is(op), func() { s.tellIntegers(op) })
	}
	for _, op := range u.FromBinary {
		s.While(x.Is(op), func() { s.tellBinary(op) })
	}
	s.While(u.reads(x, 1).AndNot(x.Is(s.extension.AtOnce...)), func() {
		settled := overflowed.AndNot(x.Is(comparisons...))
		u.tellOverflowed(settled)
		s.While(byZero.AndNot(overflowed), func() {
			s.Say("This is a special case: the divisor is zero, and the format has no infinity.")
			words.Conclude(s.Module, "Divide-by-zero rises, because the divisor is zero. The result is "+u.TooLarge+".")
		})
		s.While(vanishes.AndNot(byZero.Or(overflowed)), func() { s.Say("The result can only be zero, so there is nothing to compute.") })
		s.While(vanishes.Or(settled).Not(), func() {
			s.Say("The accumulator, X, takes the {}.{}{}{}", words.Or(u.reads(x, 2), "first, and the operand register, Y, the second", "operand"),
				rtl.Words(" X's sign is that of the {} from now on.", words.Or(x.Is(format.Div), "quotient", "product")).If(x.Is(format.Mul, format.Div)),
				rtl.Words(" Its sign is inverted on the way.").If(x.Is(format.Neg)), rtl.Words(" Its sign is cleared on the way.").If(x.Is(format.Abs)))
		})
	})
}

func (s *Machine) tellIntegers(op format.Op) {
	from := op.Operand(s.Format).(format.Integer)
	integer := func(i int) rtl.Phrase {
		if from.Signed {
			return rtl.Signed(s.Offered.Words[i].Low(from.Bits), 0)
		}
		return rtl.Count(s.Offered.Words[i].Low(from.Bits))
	}
	if op.Arity() > 1 {
		s.Say("Unpack: a is the integer {}, and b is {}. X and Y take their bits with the exponent {}, at which the last bit is worth 1.", integer(0), integer(1), words.Int(from.Bits-1))
		return
	}
	s.Say("Unpack: a is the integer {}. X takes its bits with the exponent {}, at which the last bit is worth 1.", integer(0), words.Int(from.Bits-1))
}

func (s *Machine) tellBinary(op format.Op) {
	from := op.Operand(s.Format)
	source := unpackBinary(from, s.Offered.Words[0].Low(from.Width()))
	finite := words.Scaled(source.Sign, exactly(1, source.Significand), rtl.Cat(rtl.Low, source.Exponent), s.unit.binaryOf(op).Bias())
	s.Say("Unpack: the "+from.Name()+" operand is {}.", rtl.Either(source.NaN.Or(source.Infinite),
		rtl.Words("{}, which this format does not have", words.Or(source.NaN, "NaN", "infinite")), rtl.Words("{}, and the accumulator, X, takes it", finite)))
	s.While(source.NaN, func() {
		words.Conclude(s.Module, "Invalid rises, because this format has no NaN. The result is "+s.unit.TooLarge+".")
	})
	s.While(source.Infinite, func() {
		words.Conclude(s.Module, "Overflow rises, because this format has no infinity. The result is "+s.unit.TooLarge+".")
	})
}

// tellAligned says, in the last cycle of an alignment, what will not reach the adder.
func (s *Machine) tellAligned() {
	defer s.Aside()()
	aligned := s.X.Significand.Next().DropHigh(1)
	s.While(aligned.DropHigh(s.Precision).Any(), func() { s.Say("The adder has no guard bits, so the bits after the bar are lost.") })
	s.unit.tellLostInAlignment(steps.Number{Sign: s.X.Sign.Q, Exponent: s.Y.Exponent.Q, Significand: aligned})
}

func (s *Machine) tellFloor(grows rtl.Bit) {
	s.Say("X is negative, and dropping bits from two's complement takes the floor. {}", rtl.Either(grows,
		rtl.Words("It has lost some, so its magnitude grows by 1 in the last place: X is {}.", s.NewX()), rtl.Words("It has lost none, so it stays as it is.")))
}

func (s *Machine) tellQuotient() {
	defer s.Aside()()
	s.Say("The exponents subtract, {} less {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
	quotient := s.X.Significand.Next().DropHigh(1)
	s.While(quotient.Bit(0), func() {
		words.Conclude(s.Module, "The division stopped after {} bits with something left over, which only the sticky bit records.{}", words.Int(s.QuotientBits),
			rtl.Words(" The first of them is 0, so the shift left brings in a 0, whatever the next bit would have been.").If(rtl.ConstBit(!s.unit.Floors)).Unless(quotient.Top()))
	})
}

func (s *Machine) tellComparison(unordered, unlike, byExponent, equal, less, holds rtl.Bit) {
	defer s.Aside()()
	s.Say("Compare: {}. The answer is {}.", rtl.Either(unordered, rtl.Words("a word that has overflowed is neither less than, equal to nor greater than anything"),
		rtl.Words("{}, so a is {} b",
			rtl.Either(unlike, rtl.Words("the signs differ"), rtl.Either(equal, rtl.Words("signs, exponents and significands are all the same"),
				words.Or(byExponent, "the signs are alike and the exponents decide", "the signs are alike and the significands decide"))),
			rtl.Either(equal, rtl.Words("equal to"), words.Or(less, "less than", "greater than")))),
		words.Or(holds.AndNot(unordered), "true", "false"))
	s.While(unordered.AndNot(s.Is(format.Eq)), func() {
		words.Conclude(s.Module, "Invalid rises, because a word that has overflowed has no place in the order.")
	})
}

func (s *Machine) tellBelow(lowest rtl.Bus) {
	defer s.Aside()()
	s.Say("{}", rtl.Either(s.Is(s.unit.ToInteger...),
		rtl.Words("At the exponent {}, the last of X's top {} bits is worth 1. Shifting X there parts the whole number from the fraction.", s.Power(lowest), words.Int(s.unit.integerBits())),
		rtl.Words("X's exponent, {}, is below the least that the result may have, {}. X must become subnormal before it is rounded.", s.Power(s.X.Exponent.Q), s.Power(lowest))))
}
