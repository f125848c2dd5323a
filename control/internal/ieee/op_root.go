package ieee

import (
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Sqrt},
		symbols: rules{symbols.Root: {format.Sqrt}},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			v := unchanged(x.a)
			v.Zero, v.Invalid = x.a.Zero, x.a.Sign.AndNot(x.a.Zero.Or(x.a.NaN))
			return u.verdictFor(x.Is(format.Sqrt), v, "a negative number has no square root", x.a)
		}},
		// Only a format with hardly any range has roots that are subnormal.
		needs: func(u unit, _ format.Op) needs {
			return needs{operand: u.p + u.extra + 1, denormalizes: u.format.FractionBits >= u.format.Bias()-1}
		},
		combinational: combinational{loops: true},
		sequential:    sequential{states: (*machine).rootStates},
	})
}

// rootStates halves the exponent. If it was odd, the radicand is twice the significand.
func (s *machine) rootStates() (define func()) {
	halveExponent := s.State("halve_exponent")
	s.division.Root = steps.Borrower{Active: s.Is(format.Sqrt), Done: func() { s.Goto(s.round) }}
	s.startWithX(s.To(halveExponent), format.Sqrt)
	return func() {
		s.In(halveExponent, func() {
			doubled := s.ExponentAdder(s.X.Exponent.Q, s.unit.exponent(s.unit.format.Bias()), rtl.Low).Value
			s.X.Exponent.Set(doubled.DropLow(1).SignExtend(s.Exponent))
			start := s.divider.StartRoot(doubled.Bit(0))
			s.Say("A root halves the exponent. {} is {}, and the root's exponent is {}. {}.",
				s.Power(s.X.Exponent.Q), words.Or(doubled.Bit(0), "odd, so the radicand is twice the significand", "even, so the radicand is the significand"),
				s.Power(s.X.Exponent.Next()), start)
		})
	}
}
