package quick

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Row is a two's complement number plus a carry, both shifted up by Place.
type Row struct {
	Bits  rtl.Bus
	Carry rtl.Bit
	Place int
}

// Reduce takes rows down to two, modulo that width, by a tree of full adders in which no carry travels.
//
// No sign is extended. A sign bit s weighs -s, which is (1 - s) - 1: the column
// takes the inverse of s, and all the -1s go in as one constant.
func Reduce(rows []Row, width int, withCarries bool) datapath.CarrySave {
	columns, signs := make([]column, width+1), make([]int, width+1)
	for _, r := range rows {
		top := min(r.Place+r.Bits.Width()-1, width)
		for place := r.Place; place < top; place++ {
			columns[place].put(r.Bits.Bit(place-r.Place), 0)
		}
		columns[top].put(r.Bits.Top().Not(), 0)
		signs[top]++
		if withCarries {
			columns[r.Place].put(r.Carry, 0)
		}
	}
	constant := 0 // its bits from this place up
	for place := range width {
		if constant = constant>>1 - signs[place]; constant&1 == 1 {
			columns[place].put(rtl.High, 0)
		}
		columns[place].compress(&columns[place+1])
	}
	level := func(i int) rtl.Bus {
		return rtl.BusOf(width, func(place int) rtl.Bit { return append(columns[place], timedBit{}, timedBit{})[i].Bit })
	}
	return datapath.CarrySave{Sum: level(0), Carry: level(1)}
}

// column holds bits of one weight, in the order in which they settle.
type column []timedBit

// timedBit is a bit, and how many XOR gates into the tree it lies.
type timedBit struct {
	rtl.Bit
	depth int
}

func (c *column) put(bit rtl.Bit, depth int) {
	at, _ := slices.BinarySearchFunc(*c, depth+1, func(b timedBit, depth int) int { return cmp.Compare(b.depth, depth) })
	*c = slices.Insert(*c, at, timedBit{bit, depth})
}

// compress leaves at most two bits. Each full adder takes the three that settle
// first, the last of them on its fast input. An odd column starts with a half adder.
func (c *column) compress(next *column) {
	if len(*c) > 2 && len(*c)%2 == 1 {
		*c = slices.Insert(*c, 0, timedBit{Bit: rtl.Low})
	}
	for len(*c) > 2 {
		x, y, z := (*c)[0], (*c)[1], (*c)[2]
		sum, depth := datapath.Ripple(x.Bus(), y.Bus(), z.Bit), max(y.depth+1, z.depth)+1
		*c = (*c)[3:]
		c.put(sum.Value.Top(), depth)
		next.put(sum.Carry, depth)
	}
}
