package spec

import (
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// integer is an exponent or a distance, in two's complement. It knows its range and is as wide as
// that needs, so its arithmetic never overflows, whatever formats are mixed.
type integer struct {
	bits        rtl.Bus
	least, most int
}

func widthFor(least, most int) int { return bits.Len(uint(max(^least, most))) + 1 }

// inRange takes a signed bus whose value is known to lie in a range.
func inRange(value rtl.Bus, least, most int) integer {
	return integer{integer{bits: value}.resized(widthFor(least, most)), least, most}
}

func constant(n int) integer { return integer{rtl.Const(widthFor(n, n), n), n, n} }

func fromUnsigned(value rtl.Bus) integer {
	return inRange(rtl.Cat(rtl.Low, value), 0, 1<<value.Width()-1)
}

// unsigned returns the bits of an integer that is never negative.
func (a integer) unsigned() rtl.Bus { return a.bits.DropHigh(1) }

func (a integer) resized(width int) rtl.Bus {
	return a.bits.SignExtend(max(width, a.bits.Width())).Low(width)
}

func (a integer) plus(b integer) integer {
	least, most := a.least+b.least, a.most+b.most
	width := widthFor(least, most)
	return inRange(add(a.resized(width), b.resized(width), rtl.Low), least, most)
}

func (a integer) minus(b integer) integer {
	least, most := a.least-b.most, a.most-b.least
	width := widthFor(least, most)
	difference, _ := Subtract(a.resized(width), b.resized(width))
	return inRange(difference, least, most)
}

func (a integer) offset(n int) integer { return a.plus(constant(n)) }

func (a integer) less(b integer) rtl.Bit {
	if a.most < b.least || a.least >= b.most {
		return rtl.ConstBit(a.most < b.least)
	}
	return a.minus(b).bits.Top()
}

func (a integer) clamp(least, most int) integer {
	low, high := constant(least), constant(most)
	return inRange(chooseInteger(a.less(low), low, chooseInteger(high.less(a), high, a)).bits, least, most)
}

func chooseInteger(condition rtl.Bit, whenHigh, whenLow integer) integer {
	least, most := min(whenHigh.least, whenLow.least), max(whenHigh.most, whenLow.most)
	width := widthFor(least, most)
	return integer{rtl.Choose(condition, whenHigh.resized(width), whenLow.resized(width)), least, most}
}
