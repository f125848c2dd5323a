package calculator

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// accept is the idle state.
func (s *Machine) accept() {
	x := s.Offered
	s.op.Set(s.request.Op)
	s.Mode.Set(s.request.Mode)
	s.LoadX(x.A.Number)
	s.LoadY(x.B.Number)

	scales := x.Is(format.Mul, format.Div)
	vanishes := scales.And(x.A.Zero.Or(x.B.Zero))
	s.If(scales, func() { s.X.Sign.Set(x.A.Sign.Xor(x.B.Sign)) })
	s.If(x.Is(format.Neg, format.Abs), func() { s.X.Sign.Set(x.Is(format.Neg).AndNot(x.A.Sign)) })
	s.If(vanishes, func() { s.X.Significand.Set(rtl.Zeros(s.Accumulator)) })

	overflowed := s.unit.overflowed(x)
	byZero := x.Is(format.Div).And(x.B.Zero)
	s.special.Set(datapath.Special{Infinite: overflowed.Or(byZero), DivideByZero: byZero.AndNot(overflowed)})
	negativeInteger := s.loadIntegers()
	s.loadBinary()

	s.If(s.request.Valid, func() {
		s.tellAccepting(overflowed, byZero, vanishes)
		s.If(vanishes.Or(overflowed.AndNot(x.Is(comparisons...))), s.To(s.pack)).
			ElseIf(x.Is(additions...), s.To(s.Aligning)).
			ElseIf(negativeInteger, s.To(s.addition.Complement)).
			ElseIf(scales.Or(x.Is(comparisons...)).Not(), s.To(s.Justifying)).
			ElseIf(x.A.Unnormalized.Or(x.B.Unnormalized), s.To(s.Normalizing)).
			Else(func() { s.beginNormalized(x.Decoded) })
		s.extension.OnAccept(overflowed)
	})
}

// beginNormalized goes to the first state of an operation that needs its operands normalized.
func (s *Machine) beginNormalized(op design.Decoded) {
	s.If(op.Is(format.Mul), s.To(s.Multiplying)).
		ElseIf(op.Is(format.Div), s.Divider.StartQuotient).
		ElseIf(op.Is(comparisons...), s.To(s.compare))
}

// loadIntegers takes integers as numbers that are not yet justified. A negative
// one stays in two's complement for now.
func (s *Machine) loadIntegers() (negative rtl.Bit) {
	x := s.Offered
	for _, op := range s.unit.FromInteger {
		from := op.Operand(s.unit.Format).(format.Integer)
		operand := func(i int) steps.Number {
			return steps.Number{Exponent: s.unit.exponent(from.Bits - 1), Significand: x.Words[i].Low(from.Bits)}
		}
		sign := operand(0).Significand.Top().And(rtl.ConstBit(from.Signed))
		s.If(x.Is(op), func() {
			s.LoadX(operand(0))
			s.X.Significand.Set(rtl.Cat(sign, operand(0).Significand).PadLow(s.Accumulator))
			if op.Arity() > 1 {
				s.LoadY(operand(1))
			}
		})
		negative = negative.Or(x.Is(op).And(sign))
	}
	return negative
}

// loadBinary takes a number in an IEEE format. An infinity is too large for any calculator, and so is a NaN.
func (s *Machine) loadBinary() {
	for _, op := range s.unit.FromBinary {
		from := op.Operand(s.unit.Format)
		source := unpackBinary(from, s.Offered.Words[0].Low(from.Width()))
		exponent := s.Add().Offset(steps.Resize(rtl.Cat(rtl.Low, source.Exponent), s.Exponent), -s.unit.binaryOf(op).Bias())
		s.If(s.Offered.Is(op), func() {
			s.LoadX(steps.Number{Sign: source.Sign.AndNot(source.NaN), Exponent: exponent, Significand: source.Significand})
			s.special.Set(datapath.Special{Infinite: source.Infinite.Or(source.NaN), Invalid: source.NaN})
		})
	}
}
