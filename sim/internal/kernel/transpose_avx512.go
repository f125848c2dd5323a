package kernel

import (
	"slices"

	"github.com/fpusim/fpusim/sim/internal/x86"
)

// With AVX-512 the stages move whole bytes, at one instruction a row, and one
// more transposes the 8 by 8 bits of each word. Below, a bit is named by the
// digits of its lane, c8..c0, of its byte in the number, j2..j0, and of its
// place in that byte, k2..k0. The comments give where it is after each step:
//
//	row; byte in the vector; bit in the byte
//
// A column has   c8 c7 c6 c5 c4 c3;  c2 c1 c0 j2 j1 j0;  k2 k1 k0
// and gates have j2 j1 j0 k2 k1 k0;  c8 c7 c6 c5 c4 c3;  c2 c1 c0

// fillIndices writes the constants that pick bytes.
func (f *Frame) fillIndices() {
	fill := func(slot Slot, index func(word, place int) int) {
		for word := range f.words {
			for place := range 8 {
				f.Slots(slot, 1)[word] |= uint64(index(word, place)) << (8 * place)
			}
		}
	}
	fill(identitySlot, func(_, place int) int { return 1 << place })
	for half := range 2 {
		// Affine takes the bytes of a word in reverse.
		fill(inSlots+Slot(half), func(word, place int) int { return word/4*64 + (7-place)*8 + 4*half + word%4 })
		fill(outSlots+Slot(half), func(c, j int) int { return j/2*32 + 16*half + j%2*8 + c })
	}
}

func (b *Builder) pick(indices Slot) func(x, y value, _ int) (value, value) {
	return func(x, y value, _ int) (value, value) {
		low, high := b.read(indices), b.read(indices+1)
		if y == b.read(zeroSlot) {
			return b.instruction(x86.PickHalf, low, x), b.instruction(x86.PickHalf, high, x)
		}
		return b.instruction(x86.PickFromTwo, low, y, x), b.instruction(x86.PickFromTwo, high, y, x)
	}
}

func (b *Builder) transposeWords(v value) value {
	if v == b.read(zeroSlot) {
		return v
	}
	return b.instruction(x86.Affine, b.read(identitySlot), v)
}

func (b *Builder) shuffleIn(read func(row int) value) (m matrix) {
	for first := range 16 {
		for row := first; row < len(m); row += 16 {
			m[row] = read(row)
		}
		b.stages(&m, first, 4, 16, b.pick(inSlots), 16)      // c8 j2 c6 c5 c4 c3;  c7 j1 j0 c2 c1 c0;  k2 k1 k0
		b.stages(&m, first, 4, 16, b.both(x86.Quarters), 32) // j1 j2 c6 c5 c4 c3;  c8 c7 j0 c2 c1 c0;  k2 k1 k0
		m[first+16], m[first+32] = m[first+32], m[first+16]
		for row := first; row < len(m); row += 16 {
			m[row] = b.transposeWords(m[row]) // j2 j1 c6 c5 c4 c3;  c8 c7 j0 k2 k1 k0;  c2 c1 c0
		}
	}
	for first := 0; first < len(m); first += 16 {
		b.stages(&m, first, 16, 1, b.both(x86.Interleave), 8, 4, 2, 1)
	}
	return m
}

func (b *Builder) shuffleOut(m *matrix, write func(row int, v value)) {
	for first := 0; first < len(m); first += 16 {
		slices.Reverse(m[first : first+8])
		slices.Reverse(m[first+8 : first+16])
		b.stages(m, first, 16, 1, b.both(x86.Interleave), 8, 4, 2, 1) // j2 j1 c6 c5 c4 c3;  c8 c7 j0 k2 k1 k0;  c2 c1 c0
	}
	for first := range 16 {
		for row := first; row < len(m); row += 16 {
			m[row] = b.transposeWords(m[row]) // j2 j1 c6 c5 c4 c3;  c8 c7 j0 c2 c1 c0;  k2 k1 k0
		}
		b.stages(m, first, 4, 16, b.both(x86.Quarters), 16) // j2 c7 c6 c5 c4 c3;  j1 c8 j0 c2 c1 c0;  k2 k1 k0
		b.stages(m, first, 4, 16, b.pick(outSlots), 32)
		for row := first; row < len(m); row += 16 {
			write(row, m[row])
		}
	}
}

// shuffleBytesOut turns eight rows of bits into eight of bytes.
func (b *Builder) shuffleBytesOut(m *matrix) {
	slices.Reverse(m[:8])
	b.stages(m, 0, 8, 1, b.both(x86.Interleave), 4, 2, 1) // c6 c5 c4;  c8 c7 c3 k2 k1 k0;  c2 c1 c0
	for row := range 8 {
		m[row] = b.transposeWords(m[row]) // c6 c5 c4;  c8 c7 c3 c2 c1 c0;  k2 k1 k0
	}
	b.stages(m, 0, 8, 1, b.both(x86.Quarters), 1, 2) // c6 c8 c7;  c5 c4 c3 c2 c1 c0;  k2 k1 k0
	copy(m[:], []value{m[0], m[4], m[1], m[5], m[2], m[6], m[3], m[7]})
}
