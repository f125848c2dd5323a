package datapath

import (
	"slices"

	"github.com/fpusim/fpusim/rtl"
)

// CarrySave is a number held as two rows that are yet to be added.
type CarrySave struct{ Sum, Carry rtl.Bus }

// Compress adds three rows and a carry into two rows, with no carry chain.
// What overflows the width is lost.
func Compress(a, b, c rtl.Bus, carryIn rtl.Bit) CarrySave {
	differ := rtl.Label("differ", a.Xor(b))
	return rtl.Label("row", CarrySave{Sum: differ.Xor(c), Carry: rtl.Cat(a.And(b).Or(differ.And(c)).DropHigh(1), carryIn)})
}

// Dadda multiplies two unsigned buses into a full-width product. Each level of
// full adders takes the columns of partial products down to two thirds of their
// height, and uses no adder before it must.
func Dadda(a, b rtl.Bus) CarrySave {
	width := a.Width() + b.Width()
	if op, ok := rtl.WordLevel(a, b); ok { // only the sum of the rows is promised
		return CarrySave{Sum: op.Multiply(a, b), Carry: rtl.Zeros(width)}
	}
	columns := make([][]rtl.Bit, width+1)
	for i := range a.Width() {
		for j := range b.Width() {
			columns[i+j] = append(columns[i+j], a.Bit(i).And(b.Bit(j)))
		}
	}
	var heights []int
	for height := 2; height < min(a.Width(), b.Width()); height = height * 3 / 2 {
		heights = append(heights, height)
	}
	for _, height := range slices.Backward(heights) {
		for place := range width {
			// Each column is a queue, so adders take the bits that settle first.
			for column := &columns[place]; len(*column) > height; {
				var in [3]rtl.Bit
				taken := copy(in[:], (*column)[:min(3, len(*column)-height+1)])
				sum, carry := fullAdder(in[0], in[1], in[2])
				*column = append((*column)[taken:], sum)
				columns[place+1] = append(columns[place+1], carry)
			}
		}
	}
	row := func(n int) rtl.Bus {
		return rtl.BusOf(width, func(place int) rtl.Bit { return append(columns[place], rtl.Low, rtl.Low)[n] })
	}
	return CarrySave{Sum: row(0), Carry: row(1)}
}

// Resolve adds the two rows.
func (c CarrySave) Resolve(add Adder) rtl.Bus { return add(c.Sum, c.Carry, rtl.Low).Value }
