package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Align shifts X right until its exponent is Y's, which must not be smaller,
// and runs done in the last cycle. A gap beyond reach leaves only the sticky
// bit, so a serial shifter takes one cycle for it, and at most reach for any.
func (s *Machine) Align(reach rtl.Bus, done func()) {
	gap, x := s.Gap.DropHigh(1), s.X.Significand
	shift := s.aligned
	outOfReach := rtl.ConstBit(s.Shift == design.Serial).And(datapath.Compare(reach, gap).Less)

	x.Set(shift.Value)
	s.If(outOfReach, func() { x.Set(x.Q.Any().Bus().ZeroExtend(s.Accumulator)) })
	s.If(outOfReach.Or(shift.Done), func() {
		s.X.Exponent.Set(s.Y.Exponent.Q)
		done()
	}).Else(func() { s.AddToExponent(shift.Places, rtl.Low) })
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
	stays := x.Q.IsZero().Or(rtl.All(rtl.ConstBit(s.Shift == design.Serial), atFloor, x.Q.Top().Not()))

	s.If(stays.Not(), func() {
		x.Set(shift.Value)
		s.AddToExponent(shift.Places, rtl.Low)
	})
	s.If(stays.Or(shift.Done), done)
}
