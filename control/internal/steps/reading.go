package steps

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Reading says how the words write a machine's numbers.
type Reading struct {
	Bias int
	// Places is how many bits after the point the operation under way keeps.
	Places rtl.Bus
	// Rounds is high where the rest count only as guard, round and sticky.
	Rounds rtl.Bit
}

// ReadAs says how the words write X and Y. A family calls it before it defines any state.
func (s *Machine) ReadAs(r Reading) {
	s.reading = r
	s.nextX = Number{s.X.Sign.Next(), s.X.Exponent.Next(), s.X.Significand.Next()}
	s.nextY = Number{s.Y.Sign.Next(), s.Y.Exponent.Next(), s.Y.Significand.Next()}
}

// OldX is X as the cycle begins.
func (s *Machine) OldX() rtl.Phrase {
	return words.Scaled(s.X.Sign.Q, s.Accumulated(s.X.Significand.Q), s.X.Exponent.Q, s.reading.Bias)
}

// NewX is X as the cycle leaves it.
func (s *Machine) NewX() rtl.Phrase {
	return words.Scaled(s.nextX.Sign, s.Accumulated(s.nextX.Significand), s.nextX.Exponent, s.reading.Bias)
}

// OldY is Y as the cycle begins.
func (s *Machine) OldY() rtl.Phrase {
	return s.Exactly(Number{s.Y.Sign.Q, s.Y.Exponent.Q, s.Y.Significand.Q})
}

// NewY is Y as the cycle leaves it.
func (s *Machine) NewY() rtl.Phrase { return s.Exactly(s.nextY) }

// Exactly writes a number whose significand has one bit above the point, with all its digits.
func (s *Machine) Exactly(n Number) rtl.Phrase {
	return words.Scaled(n.Sign, s.inFull(1, false).Of(n.Significand), n.Exponent, s.reading.Bias)
}

// Accumulated writes a significand that is laid out as the accumulator is.
func (s *Machine) Accumulated(significand rtl.Bus) rtl.Phrase {
	return s.rounding(2, false, significand)
}

// Power writes an exponent without its bias.
func (s *Machine) Power(exponent rtl.Bus) rtl.Phrase { return rtl.Signed(exponent, s.reading.Bias) }

func (s *Machine) rounding(whole int, signed bool, value rtl.Bus) rtl.Phrase {
	return rtl.Either(s.reading.Rounds,
		rtl.Point{Whole: whole, Signed: signed, Places: s.reading.Places, Rounds: true}.Of(value), s.inFull(whole, signed).Of(value))
}

func (s *Machine) inFull(whole int, signed bool) rtl.Point {
	return rtl.Point{Whole: whole, Signed: signed, Places: words.Fixed(s.Precision - 1)}
}

// soFar writes a result that grows at the low end of a register, with one bit above the point, while that many bits are yet to come.
func soFar(register, toCome rtl.Bus) rtl.Phrase {
	value, places := leftAligned(register, toCome)
	return rtl.Point{Whole: 1, Places: places}.Of(value)
}

// leftAligned moves such a result to where it will end, and counts the bits that it has after the point.
func leftAligned(register, toCome rtl.Bus) (value, places rtl.Bus) {
	shift := toCome.Low(min(toCome.Width(), datapath.AddressBits(register.Width())))
	return datapath.ShiftLeft(register, shift, register.Width()), placesFound(register.Width(), toCome)
}

// placesFound is how many bits after the point are known of a result that has one above it.
func placesFound(bits int, toCome rtl.Bus) rtl.Bus {
	return datapath.Adder(datapath.Ripple).Sub(words.Fixed(bits-1), toCome.ZeroExtend(max(toCome.Width(), 16)).Low(16)).Value
}
