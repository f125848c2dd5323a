package words

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// TellInteger says how a number is rounded to an integer, and why each flag rises.
func TellInteger(m *rtl.Module, mode datapath.Mode, x datapath.FixedPoint, rounded datapath.Rounded) {
	defer m.Aside()()
	invalid := rounded.Flags.Invalid
	m.Say("Round: {} {}.", Or(invalid, "the integer has no room for it, and stops at its limit,", "the whole part is rounded and given its sign, as the integer"), Hex(rounded.Bits))
	m.While(x.Huge.Not().AndNot(x.NaN), func() { TellWhole(m, mode, x) })
	m.While(invalid, func() {
		Conclude(m, "Invalid rises, because {}.", Or(x.NaN, "no integer stands for NaN", "the number is out of the integer's range"))
	})
	TellLostFraction(m, rounded.Flags.Inexact)
}

// TellWhole says how a magnitude is rounded to a whole number.
func TellWhole(m *rtl.Module, mode datapath.Mode, n datapath.FixedPoint) {
	Conclude(m, "Before rounding, the whole part is {}{}, whose last bit is {}. Guard, the first bit after the point, is {}, and sticky, for all the others, is {}.",
		Minus(n.Sign), rtl.Count(n.Whole), rtl.Count(n.Whole.Bit(0)), rtl.Count(n.Guard), rtl.Count(n.Sticky))
	n.Tell(m, mode)
}

// TellLostFraction says why a rounding to a whole number is inexact.
func TellLostFraction(m *rtl.Module, inexact rtl.Bit) {
	m.While(inexact, func() { Conclude(m, "Inexact rises, because the fraction that was dropped is not zero.") })
}
