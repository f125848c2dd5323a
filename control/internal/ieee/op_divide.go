package ieee

import (
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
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
		if s.NormalizesQuotients() {
			s.Goto(s.round)
		} else {
			s.Goto(s.justify)
		}
	}
	return func() {
		s.divider = s.Divider(s.division)
		s.startWithBoth(s.divider.StartQuotient, format.Div)
	}
}

// tellShiftedSticky owns up to a round bit that is no bit of the quotient. An exact quotient ends before
// its guard bit, and any other has its sticky bit set, unless justify has moved that up into round.
func (s *machine) tellShiftedSticky() {
	defer s.Aside()()
	x := s.X.Significand.Q.DropHigh(1)
	afterGuard := x.DropHigh(s.unit.p + 1)
	s.While(rtl.All(s.Is(format.Div), x.Top(), afterGuard.Top(), afterGuard.DropHigh(1).IsZero()), func() {
		words.Conclude(s.Module, "Round is 1 here, but it is no bit of the quotient: it is the divider's sticky bit, which justify shifted left, with a 0 behind it. "+
			"It says only that something was left over. That is enough, since rounding asks only whether either of round and sticky is 1.")
	})
}
