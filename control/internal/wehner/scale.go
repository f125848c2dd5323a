package wehner

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineScaling defines multiplying on the spot. Each stage adds a number to a
// copy of itself that is shifted right, through the states of any addition:
//
//	10   = 8 * (1 + 1/4)
//	1/10 = 1/16 * (1 + 1/2) (1 + 2^-4) (1 + 2^-8) (1 + 2^-16) ...
//
// Every stage of a tenth doubles its good bits. With a barrel shifter a stage
// takes 4 cycles; a serial one takes a cycle for each place.
func (s *unit) defineScaling() {
	exponent := func(by int) rtl.Bus { return rtl.Const(s.Exponent, by) }
	s.In(s.rescale, func() {
		s.AddToExponent(rtl.Choose(s.Is(format.Tenth), exponent(-4), exponent(3)), rtl.Low)
		s.tellRescale()
		s.Goto(s.copyMantissa)
	})
	s.In(s.copyMantissa, func() {
		lower := rtl.When(s.Is(format.TimesTen), exponent(-2))
		for i, places := range s.tenthShifts() {
			lower = lower.Or(rtl.When(s.stage.Q.Bit(i), exponent(-places)))
		}
		s.CopyToY()
		s.AddToExponent(lower, rtl.Low)
		s.tellCopy(lower)
		s.stage.Set(s.stage.Q.ShiftLeft(1))
		s.Goto(s.Aligning)
	})
}

// tenthShifts lists the shifts that leave something of the mantissa.
func (s *unit) tenthShifts() []int {
	shifts := []int{1}
	for places := 4; places < s.Precision; places *= 2 {
		shifts = append(shifts, places)
	}
	return shifts
}
