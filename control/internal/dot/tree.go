package dot

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// row is a term in fixed point: a two's complement number plus a carry.
type row struct {
	bits  rtl.Bus
	carry rtl.Bit
}

// signedRow inverts a negative magnitude, and leaves the one that completes its complement to the adder.
func signedRow(sign rtl.Bit, magnitude rtl.Bus) row {
	return row{rtl.Cat(sign, magnitude.InvertIf(sign)), sign}
}

// plus returns a two's complement number with one row added.
func (u unit) plus(sum rtl.Bus, r row) rtl.Bus {
	return u.Add()(sum, r.bits.SignExtend(sum.Width()), r.carry).Value
}

// signAndMagnitude takes apart a two's complement number that is not the most negative one.
func (u unit) signAndMagnitude(sum, exponent rtl.Bus) number {
	return number{Sign: sum.Top(), Exponent: exponent, Significand: u.Add().NegateIf(sum.Top(), sum.DropHigh(1))}
}

// sumRows adds rows into a two's complement number of that width. A tree of full adders takes
// each column down to two bits, and only then does a carry travel.
//
// No sign is extended. A sign bit s weighs -s, which is (1 - s) - 1: the column
// takes the inverse of s, and all the -1s go in as one constant.
func (u unit) sumRows(rows []row, width int, withCarries bool) rtl.Bus {
	columns, signs := make([]column, width+1), make([]int, width+1)
	for _, r := range rows {
		top := r.bits.Width() - 1
		for place := range top {
			columns[place].put(r.bits.Bit(place), 0)
		}
		columns[top].put(r.bits.Top().Not(), 0)
		signs[top]++
		if withCarries {
			columns[0].put(r.carry, 0)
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
	return datapath.CarrySave{Sum: level(0), Carry: level(1)}.Resolve(u.Add())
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
