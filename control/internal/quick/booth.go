package quick

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Booth multiplies two unsigned buses with half the rows of [datapath.Dadda]. Each two bits of b,
// with the one below them, are a digit from -2 to 2, and a row is that digit times a.
//
// Some rows are negative, so the two that are left may sum to the product plus 2^width. Excess is high where they do.
func Booth(a, b rtl.Bus) (product datapath.CarrySave, excess rtl.Bit) {
	if _, ok := rtl.WordLevel(a, b); ok {
		return datapath.Dadda(a, b), rtl.Low // either tree is one operator
	}
	var rows []Row
	padded, multiplicand := rtl.Cat(rtl.Zeros(2), b, rtl.Low), a.ZeroExtend(a.Width()+2)
	for place := 0; place <= b.Width(); place += 2 {
		low, middle, negative := padded.Bit(place), padded.Bit(place+1), padded.Bit(place+2)
		once := low.Xor(middle)
		twice := middle.Xor(negative).AndNot(once)
		multiple := rtl.When(once, multiplicand).Or(rtl.When(twice, multiplicand.ShiftLeft(1)))
		rows = append(rows, Row{Bits: multiple.InvertIf(negative), Carry: negative, Place: place})
	}
	// The product has a zero in one more place, so a carry enters that place just if its two bits differ.
	wide := Reduce(rows, a.Width()+b.Width()+1, true)
	return datapath.CarrySave{Sum: wide.Sum.DropHigh(1), Carry: wide.Carry.DropHigh(1)}, wide.Sum.Top().Xor(wide.Carry.Top())
}
