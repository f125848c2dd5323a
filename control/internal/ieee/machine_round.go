package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineRounding defines the states that every computed result passes through.
//
//	justify          X shifts until its top bit is set
//	round            rounds X and ends, unless X is below the normal range; then
//	denormalize      X shifts right until its exponent is Y's, and goes back to round
//
// A number on its way to being whole starts in denormalize, which puts its point in
// place. An integer goes from there to round, and a float through round_integral to justify.
func (s *machine) defineRounding() {
	normal := s.normalRange()

	s.In(s.justify, func() {
		s.If(s.subtracted.Q.And(s.X.Significand.Q.IsZero()), func() {
			s.X.Sign.Set(s.Rounding.IsDown())
			s.Say(cancelled)
		})
		// A trapped or flushed underflow, and another format, all want all the digits.
		mayStaySubnormal := s.unit.unbounded(s.Context).Or(s.Is(toBinary...)).Not()
		s.Justify(mayStaySubnormal.And(datapath.Below(s.X.Exponent.Q, 2)), s.To(s.round))
	})

	s.In(s.denormalize, func() {
		next := func() { s.If(s.Is(format.Round), s.To(s.roundIntegral)).Else(s.To(s.round)) }
		// With an exponent above Y's, X has no bits after the point.
		alreadyWhole := rtl.Label("already_whole", s.Gap.Top().And(s.Is(format.Round).Or(s.Is(toInteger...))))
		s.While(alreadyWhole, func() { s.Say("X, {}, is too large to have a bit after its point, so nothing has to shift.", s.OldX()) })
		s.If(alreadyWhole, next).Else(func() { s.Align(normal.LongestShift, next) })
	})

	s.In(s.roundIntegral, s.roundAtPoint)

	var result datapath.Rounded
	rounds := rtl.WireLike(s.Module, "rounds", rtl.Low)
	s.While(rounds.Value, func() {
		result = s.rounded()
		s.tellShiftedSticky()
	})
	s.In(s.round, func() {
		s.SetOutcome(s.Deliver(result))
		mustDenormalize := rtl.Label("must_denormalize", normal.XIsBelow.AndNot(s.Trapping.Underflow).And(rtl.ConstBit(s.unit.needs.denormalizes)))
		s.If(mustDenormalize, func() {
			s.Y.Exponent.Set(normal.LeastExponent)
			s.Goto(s.denormalize)
			s.Say("X's exponent, {}, is below the least that the result may have, {}. X must become subnormal before it is rounded.",
				s.Power(s.X.Exponent.Q), s.Power(normal.LeastExponent))
		}).Else(func() {
			rounds.Set(rtl.High)
			s.GotoDone()
		})
	})
}

// normalRange is where the normal numbers of the result's format end.
type normalRange struct {
	LeastExponent rtl.Bus // biased as the unit's exponents are
	XIsBelow      rtl.Bit
	LongestShift  rtl.Bus // to the right, past which only the sticky bit is left
}

func (s *machine) normalRange() normalRange {
	u := s.unit
	rangeOf := func(target format.IEEE) normalRange {
		least := target.MinExponent() + u.format.Bias()
		return normalRange{u.exponent(least), datapath.Below(s.X.Exponent.Q, least), s.Reach(target.Precision() + u.extra)}
	}
	r := rtl.When(s.Is(toBinary...).Not(), rangeOf(u.format))
	for _, op := range u.Built(toBinary) {
		if target := u.target(op); u.mayUnderflow(target) {
			r = rtl.Merge(r, rtl.When(s.Is(op), rangeOf(target)))
		}
	}
	r.LongestShift = rtl.Choose(s.Is(toInteger...), s.Reach(u.widest(toInteger)+u.extra), r.LongestShift)
	return r
}

// rounded is X, rounded to the format of the operation's result.
func (s *machine) rounded() datapath.Rounded {
	u := s.unit
	x := datapath.Unrounded{Sign: s.X.Sign.Q, Exponent: s.X.Exponent.Q, Significand: s.X.Significand.Q.DropHigh(1), Special: s.special.Q}
	own := s.Is(toBinary...).Or(s.Is(toInteger...)).Not()
	results := []datapath.Rounded{rtl.When(own, u.roundTo(own, u.format, s.Context, x))}

	for _, op := range u.Built(toBinary) {
		target, converted := u.target(op), x
		converted.Exponent = u.exponentIn(target, x.Exponent)
		results = append(results, rtl.When(s.Is(op), u.roundTo(s.Is(op), target, s.Context, converted)))
	}

	n := u.splitAtPoint(x.Sign, x.Significand, u.widest(toInteger))
	n.Huge, n.NaN = x.Infinite.Or(s.Gap.Top()), x.NaN
	return rtl.Merge(append(results, u.roundToInteger(s.Context, n))...)
}
