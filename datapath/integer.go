package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// FixedPoint is a number on its way to becoming an integer.
type FixedPoint struct {
	Sign          rtl.Bit
	Whole         rtl.Bus // the magnitude's integer part
	Guard, Sticky rtl.Bit
	Huge          rtl.Bit // Whole is too narrow for it
	NaN           rtl.Bit
	// Fraction has the first bits after the point, one for each of the mode's random bits.
	Fraction rtl.Bus
}

// RoundsUp decides whether the whole part grows by one.
func (x FixedPoint) RoundsUp(mode Mode) rtl.Bit {
	return mode.RoundsUp(x.Sign, x.Whole.Bit(0), x.Guard, x.Sticky).Or(mode.roundsUpAtRandom(x.Fraction))
}

// SplitAtPoint takes apart a significand that was aligned to have that many bits above the point.
func SplitAtPoint(sign rtl.Bit, significand rtl.Bus, wholeBits int) FixedPoint {
	bits := Fit(significand, wholeBits+2)
	return FixedPoint{Sign: sign, Whole: bits.DropLow(2), Guard: bits.Bit(1), Sticky: bits.Bit(0)}
}

// RoundToInteger rounds to an integer no wider than x.Whole. Range is judged
// after rounding; out of it the result saturates, and NaN gives the largest value.
func RoundToInteger(add Adder, mode Mode, x FixedPoint, to format.Integer) Rounded {
	up := rtl.Label("round_up", x.RoundsUp(mode))
	// -(whole + up) is the inverse of whole, plus 1 - up: one increment does both.
	value := add.Increment(x.Whole.ZeroExtend(x.Whole.Width()+2).InvertIf(x.Sign), up.Xor(x.Sign)).Value

	fits := value.DropLow(to.Bits).IsZero()
	if to.Signed {
		signs := value.DropLow(to.Bits - 1)
		fits = signs.IsZero().Or(signs.All())
	}
	invalid := rtl.Label("out_of_range", rtl.Any(fits.Not(), x.Huge, x.NaN))
	toLargest := rtl.Label("to_largest", x.NaN.Or(x.Sign.Not()))
	limit := rtl.Cat(toLargest.Xor(rtl.ConstBit(to.Signed)), rtl.Repeat(toLargest, to.Bits-1))
	return Rounded{
		Bits:  rtl.Label("rounded", rtl.Choose(invalid, limit, value.Low(to.Bits))),
		Flags: Flags{Invalid: invalid, Inexact: x.Guard.Or(x.Sticky).AndNot(invalid)},
	}
}
