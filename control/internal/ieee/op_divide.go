package ieee

import (
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Div},
		symbols: rules{symbols.Quotient: {format.Div}},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			return u.verdictFor(x.Is(format.Div), special.Quotient(x.a, x.b), "neither 0/0 nor infinity/infinity has a value", x.a, x.b)
		}},
		needs:         unit.scalingNeeds,
		combinational: combinational{loops: true},
		sequential:    sequential{states: (*machine).divideStates},
	})
}

// divideStates leaves the significands to a [steps.Divider], and subtracts the exponents in its last cycle.
func (s *machine) divideStates() (define func()) {
	s.division.HasQuotient = s.unit.Has(format.Div)
	s.division.Quotient = func() {
		s.AddToExponent(s.unit.lessBias(s.Y.Exponent.Q).Not(), rtl.Low)
		s.Say("The exponents subtract, {} less {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
		s.If(rtl.ConstBit(s.NormalizesQuotients()), s.To(s.round)).Else(s.To(s.justify))
	}
	return func() {
		s.divider = s.Divider(s.division)
		s.startWithBoth(s.divider.StartQuotient, format.Div)
	}
}
