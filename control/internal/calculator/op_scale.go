package calculator

import (
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func (u unit) product(a, b steps.Number) steps.Number {
	defer u.Enter("multiplier")()
	return steps.Number{
		Sign:        a.Sign.Xor(b.Sign),
		Exponent:    u.Add()(a.Exponent, b.Exponent, rtl.Low).Value,
		Significand: rtl.Named(u.Module, "product", datapath.Dadda(a.Significand, b.Significand).Resolve(u.Add())),
	}
}

// defineMultiply adds the exponents in the multiplier's last cycle.
func (s *Machine) defineMultiply() {
	s.Multiplying = s.Multiplication(func() {
		s.AddToExponent(s.Y.Exponent.Q, rtl.Low)
		s.Say("The exponents add, {} and {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
		s.If(rtl.ConstBit(s.unit.Has(format.Mul)), s.To(s.Justifying))
		run(s.extension.AfterMultiply)
	})
}

// defineDivide subtracts the exponents in the divider's last cycle. With n bits of
// precision it takes n steps, and its quotient, if the top bit is clear, takes in a zero.
func (s *Machine) defineDivide() {
	s.Divider = s.Machine.Divider(steps.Division{
		HasQuotient: s.unit.Has(format.Div),
		Quotient: func() {
			s.AddToExponent(s.Y.Exponent.Q.Not(), rtl.High)
			s.tellQuotient()
			s.Goto(s.Justifying)
		},
		Remainder: s.extension.Remainder,
	})
}
