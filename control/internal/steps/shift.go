package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Align shifts X right until its exponent is Y's, which must not be smaller,
// and runs done in the last cycle. A gap beyond reach leaves only the sticky
// bit, so a serial shifter takes one cycle for it, and at most reach for any.
func (s *Machine) Align(reach rtl.Bus, done func()) {
	gap, x := s.Gap.DropHigh(1), s.X.Significand
	shift := s.aligned
	outOfReach := rtl.Label("out_of_reach", rtl.ConstBit(s.Shift == design.Serial).And(datapath.Compare(reach, gap).Less))

	s.tellAlign(gap, outOfReach)
	x.Set(shift.Value)
	s.If(outOfReach, func() { x.Set(x.Q.Any().Bus().ZeroExtend(s.Accumulator)) })
	s.If(outOfReach.Or(shift.Done), func() {
		s.X.Exponent.Set(s.Y.Exponent.Q)
		done()
	}).Else(func() { s.AddToExponent(shift.Places, rtl.Low) })
}

func (s *Machine) tellAlign(gap rtl.Bus, outOfReach rtl.Bit) {
	defer s.Aside()()
	s.Say("{}", rtl.Either(gap.Any(),
		rtl.Words("X's exponent must rise from {} to {}, so its significand shifts right {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q),
			rtl.Either(outOfReach, rtl.Words("so far that only the sticky bit is left"), words.Places(s.aligned.Places)), s.NewX()),
		rtl.Words("X's exponent is {} already, so nothing has to shift.", s.Power(s.Y.Exponent.Q))))
}

// Reach is the longest shift that matters to a result of that many digits: to its round bit.
func (s *Machine) Reach(digits int) rtl.Bus {
	return rtl.Const(s.Exponent, min(digits+1, 1<<s.Exponent-1))
}

// Justify moves X's highest one to the unit bit, and runs done in the last
// cycle. A zero stays as it is. While atFloor is high a serial shifter goes no
// further left, which saves shifting a subnormal there and back.
func (s *Machine) Justify(atFloor rtl.Bit, done func()) {
	x, shift := s.X.Significand, s.justified
	stays := rtl.Label("stays", x.Q.IsZero().Or(rtl.All(rtl.ConstBit(s.Shift == design.Serial), atFloor, x.Q.Top().Not())))

	s.If(stays.Not(), func() {
		x.Set(shift.Value)
		s.AddToExponent(shift.Places, rtl.Low)
	})
	s.tellJustify(stays)
	s.If(stays.Or(shift.Done), done)
}

func (s *Machine) tellJustify(stays rtl.Bit) {
	defer s.Aside()()
	x := s.X.Significand
	carried, normal := x.Q.Top(), x.Q.DropHigh(1).Top()
	s.Say("{}", rtl.Either(carried,
		rtl.Words("The significand is 2 or more, so it shifts right 1 place and the exponent rises: X is {}.", s.NewX()),
		rtl.Either(normal, rtl.Words("X is normalized already, with its leading one before the point: {}.", s.OldX()),
			rtl.Either(stays,
				words.Or(x.Q.IsZero(), "X is zero, so it has no leading one to find.", "The exponent can go no lower, so X stays as it is: it is subnormal."),
				rtl.Words("There is no 1 before the point, so the significand shifts left {} and the exponent falls: X is {}.",
					words.Places(datapath.Adder(datapath.Ripple).NegateIf(rtl.High, s.justified.Places)), s.NewX())))))
}
