// Package words has the phrases that all families use in telling what their hardware does.
package words

import (
	"strconv"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Conclude says something of the rounding or of a flag. It is told after all the steps.
func Conclude(m *rtl.Module, text string, values ...rtl.Phrase) {
	m.Tell(netlist.Rounding, "", rtl.Words(text, values...))
}

// Or is one of two texts.
func Or(condition rtl.Bit, whenHigh, whenLow string) rtl.Phrase {
	return rtl.Either(condition, rtl.Words(whenHigh), rtl.Words(whenLow))
}

// Int is a constant.
func Int(n int) rtl.Phrase { return rtl.Words(strconv.Itoa(n)) }

// Minus is a minus sign while the sign is high.
func Minus(sign rtl.Bit) rtl.Phrase { return rtl.Words("-").If(sign) }

// Hex is a word's bits, as results are printed.
func Hex(word rtl.Bus) rtl.Phrase { return rtl.Words("0x{}", rtl.Digits(word, (word.Width()+3)/4)) }

// Places is an unsigned distance: "1 place", "3 places".
func Places(count rtl.Bus) rtl.Phrase {
	return rtl.Words("{} place{}", rtl.Count(count), Or(count.ZeroExtend(count.Width()+1).Is(1), "", "s"))
}

// Scaled is a binary number in scientific form: -1.011 × 2^4. The exponent is in two's complement.
func Scaled(sign rtl.Bit, significand rtl.Phrase, exponent rtl.Bus, bias int) rtl.Phrase {
	return rtl.Words("{}{} × 2^{}", Minus(sign), significand, rtl.Signed(exponent, bias))
}

// Fixed is a constant for [rtl.Point.Places].
func Fixed(places int) rtl.Bus { return rtl.Const(16, places) }
