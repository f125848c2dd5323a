package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// defineRounding defines the states that every computed result passes through.
//
//	clamp     Y's exponent becomes the preferred one, brought into range; a sum's is in range already
//	justify   X shifts toward it: left while zeros lead, or right
//	round     adds one in the last place, if the mode says so
//	pack      judges overflow, and encodes
//
// A shift to the right loses digits only where it makes a subnormal.
func (s *machine) defineRounding() {
	x := s.held()
	target := s.clamped(s.Context, x, s.preferred.Q)
	var rounding rounding
	s.While(s.round.Active(), func() { rounding = s.roundingOf(s.Context, x) })

	s.In(s.clamp, func() {
		s.y.exponent.Set(target)
		s.tellTarget(target)
		s.Goto(s.justify)
	})
	s.In(s.justify, func() {
		s.If(s.excess.Top(), func() { s.raise(s.To(s.round)) }).Else(func() {
			s.keep(s.lowered())
			s.If(s.left.Done, s.To(s.round))
		})
	})
	s.In(s.round, func() {
		// Terms that cancel give +0, except when rounding down.
		s.If(s.subtracted.Q.And(x.Digits.IsZero()), func() { s.x.sign.Set(s.Rounding.IsDown()) })
		s.takeSum(s.adder(s.x.digits.Q, s.placed(rounding.Up.Bus().ZeroExtend(s.p*digit)), rtl.Low))
		s.special.Set(datapath.Special{Inexact: rounding.Inexact})
		s.underflow.Set(rounding.Underflow)
		s.tellRoundState()
		s.Goto(s.packResult)
	})

	var packed design.Outcome
	s.While(s.packResult.Active(), func() { packed = s.pack(s.Context, result{x, s.special.Q, s.underflow.Q}) })
	s.In(s.packResult, func() {
		compares, compared := s.Is(comparisons...), s.compare(s.Context, x.Sign, x.Digits.IsZero(), s.special.Q)
		s.Finish(rtl.Choose(compares, compared.Outcome, packed))
		s.tellComparison(s.Decoded, compared)
	})
}
