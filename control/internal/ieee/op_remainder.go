package ieee

import (
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Rem},
		symbols: rules{symbols.Unknown: {format.Rem}},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			v := verdict{Sign: x.a.Sign, Zero: x.a.Zero}
			v.Invalid = x.a.Infinite.AndNot(x.b.NaN).Or(x.b.Zero.AndNot(x.a.NaN))
			return u.verdictFor(x.Is(format.Rem), v, "infinity has no remainder, nor has a division by zero", x.a, x.b)
		}},
		needs: func(u unit, _ format.Op) needs {
			return needs{steps: u.format.MaxExponent() + u.format.Bias() + u.p, denormalizes: true}
		},
		combinational: combinational{loops: true},
		sequential: sequential{
			states: (*machine).remainderStates,
			// An infinite b leaves a as it is.
			joins: func(s *machine, x operands) joins { return joins{s.justify: x.Is(format.Rem).And(x.b.Infinite)} },
		},
	})
}

func (s *machine) remainderStates() (define func()) {
	compareExponents, nearestMultiple := s.State("compare_exponents"), s.State("nearest_multiple")
	s.division.Remainder = steps.Borrower{Active: s.Is(format.Rem), Done: s.To(nearestMultiple)}
	return func() {
		s.defineRemainder(compareExponents, nearestMultiple)
		s.startWithBoth(s.To(compareExponents), format.Rem)
	}
}

// defineRemainder divides down to the quotient's units, which takes a step for
// each place between the operands, and leaves twice the remainder r in X. The
// result is r, or r - Y if the quotient rounds up.
func (s *machine) defineRemainder(compareExponents, nearestMultiple *rtl.State) {
	x := s.X.Significand
	s.In(compareExponents, func() {
		places := s.Add().NegateIf(rtl.High, s.Gap)
		justBelow := s.Gap.Is(1)
		s.If(places.Top().AndNot(justBelow), func() {
			s.Goto(s.justify)
			s.Say("X is less than half of Y, so the nearest multiple of Y is zero, and X is its own remainder.")
		}).Else(func() {
			s.X.Exponent.Set(s.Y.Exponent.Q)
			s.If(justBelow, func() {
				s.MQ.Set(rtl.Zeros(s.MQ.Q.Width()))
				s.Goto(nearestMultiple)
				s.Say("X's exponent is one below Y's, so the whole quotient is 0 and no division is needed.")
			}).Else(func() {
				s.divider.StartRemainder(places)
				s.Say("X's exponent is {} above Y's, so {} steps of division reach the quotient's units.", rtl.Count(places), rtl.Signed(places, -1))
			})
		})
	})
	s.In(nearestMultiple, func() {
		s.AddToExponent(s.unit.exponent(-1), rtl.Low)
		excess := s.Adder.Sub(x.Q, s.Other())
		quotientIsOdd := s.MQ.Q.Bit(0)
		twice, divisor := s.Accumulated(x.Q), s.Accumulated(s.Other())
		s.If(excess.Value.Any().Or(quotientIsOdd).AndNot(excess.Borrow), func() {
			// Y - (2r - Y) is twice Y - r.
			x.Set(excess.Value)
			s.Y.Sign.Set(s.X.Sign.Q.Not())
			s.Goto(s.addition.BySubtraction)
			s.Say("Twice the remainder, {}, passes the divisor, {}, or ties with an odd quotient. The next multiple is the nearer, so the result is what is missing to reach it.", twice, divisor)
		}).Else(func() {
			s.Goto(s.justify)
			s.Say("Twice the remainder, {}, is below the divisor, {}, or ties with an even quotient. This multiple is the nearest, so the remainder stands: X is {}.", twice, divisor, s.NewX())
		})
	})
}
