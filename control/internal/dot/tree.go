package dot

import (
	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/rtl"
)

// row is a term in fixed point: a two's complement number plus a carry.
type row = quick.Row

// signedRow inverts a negative magnitude, and leaves the one that completes its complement to the adder.
func signedRow(sign rtl.Bit, magnitude rtl.Bus) row {
	return row{Bits: rtl.Cat(sign, magnitude.InvertIf(sign)), Carry: sign}
}

// plus returns a two's complement number with one row added.
func (u unit) plus(sum rtl.Bus, r row) rtl.Bus {
	return u.Add()(sum, r.Bits.SignExtend(sum.Width()), r.Carry).Value
}

// signAndMagnitude takes apart a two's complement number that is not the most negative one.
func (u unit) signAndMagnitude(sum, exponent rtl.Bus) number {
	return rtl.Label("total", number{Sign: sum.Top(), Exponent: exponent, Significand: u.Add().NegateIf(sum.Top(), sum.DropHigh(1))})
}

// sumRows adds rows into a two's complement number of that width.
func (u unit) sumRows(rows []row, width int, withCarries bool) rtl.Bus {
	if _, ok := rtl.WordLevel(rows[0].Bits, rows[len(rows)-1].Bits); ok {
		sum := rtl.Zeros(width)
		for _, r := range rows {
			sum = u.plus(sum, row{Bits: r.Bits, Carry: r.Carry.And(rtl.ConstBit(withCarries))})
		}
		return sum
	}
	return quick.Reduce(rows, width, withCarries).Resolve(u.Add())
}
