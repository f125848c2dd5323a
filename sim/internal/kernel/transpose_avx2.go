package kernel

import (
	"math/bits"

	"github.com/fpusim/fpusim/sim/internal/x86"
)

// With AVX2 no bit leaves its word: a matrix is four of 64 by 64 bits, side by
// side. A stage exchanges blocks of 1, 2, ... or 32 bits between rows that lie
// as far apart. The stages may come in any order, and go three at a time on
// eight rows, which stay in registers meanwhile.

// exchangeIn begins with the large blocks, which drops the rows of a narrow number soonest.
func (b *Builder) exchangeIn(read func(row int) value) (m matrix) {
	for first := range 8 {
		for row := first; row < len(m); row += 8 {
			m[row] = read(row)
		}
		b.stages(&m, first, 8, 8, b.exchange, 32, 16, 8)
	}
	for first := 0; first < len(m); first += 8 {
		b.stages(&m, first, 8, 1, b.exchange, 4, 2, 1)
	}
	return m
}

// exchangeOut ends with the large blocks, which keeps the rows of a narrow number zero longest.
func (b *Builder) exchangeOut(m *matrix, write func(row int, v value)) {
	for first := 0; first < len(m); first += 8 {
		b.stages(m, first, 8, 1, b.exchange, 1, 2, 4)
	}
	for first := range 8 {
		b.stages(m, first, 8, 8, b.exchange, 8, 16, 32)
		for row := first; row < len(m); row += 8 {
			write(row, m[row])
		}
	}
}

// exchange swaps the high blocks of x with the low blocks of y.
func (b *Builder) exchange(x, y value, size int) (value, value) {
	shift := func(kind opKind, v value) value {
		return b.add(op{kind: kind, places: uint8(size), arity: 1, in: [3]value{v}})
	}
	zero, mask := b.read(zeroSlot), b.read(maskSlots+Slot(bits.TrailingZeros(uint(size))))
	down := shift(shiftRight, x)
	switch {
	case y == zero && size == 32:
		return b.logic(and, x, mask), down
	case y == zero:
		return b.logic(and, x, mask), b.logic(and, down, mask)
	case size == 32:
		return b.instruction(x86.Blend32, x, shift(shiftLeft, y)), b.instruction(x86.Blend32, down, y)
	case size == 16:
		return b.instruction(x86.Blend16, x, shift(shiftLeft, y)), b.instruction(x86.Blend16, down, y)
	}
	differing := b.logic(and, b.logic(xor, down, y), mask)
	return b.logic(xor, x, shift(shiftLeft, differing)), b.logic(xor, y, differing)
}

// exchangeBytesOut turns eight rows of bits into eight of bytes. Calling the digits
// of a lane c7..c0, the comments give its row and its byte in that row.
func (b *Builder) exchangeBytesOut(m *matrix) {
	b.stages(m, 0, 8, 1, b.exchange, 1, 2, 4)                // c4 c3 c2;  c1 c0 c7 c6 c5
	b.stages(m, 0, 8, 1, b.both(x86.Halves), 4)              // c1 c3 c2;  c4 c0 c7 c6 c5
	b.stages(m, 0, 8, 1, b.both(x86.Interleave), 2, 1, 4, 2) // c6 c5 c7;  c4 c3 c2 c1 c0
	copy(m[:], []value{m[0], m[2], m[4], m[6], m[1], m[3], m[5], m[7]})
}
