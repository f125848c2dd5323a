package kernel

import "github.com/fpusim/fpusim/sim/internal/gates"

// A column holds a number for each lane, and gates want a vector for each bit.
// So 64 vectors are taken as Words matrices of 64 by 64 bits, side by side, and
// transposed in six stages: stage s exchanges blocks of 1<<s bits between rows
// that lie 1<<s apart. No bit leaves its word, and exchanges that feed no gate
// are swept with the other dead code.
//
// The stages may come in any order. They go three at a time on eight rows,
// which stay in registers meanwhile.
type matrix [64]value

// transposeIn begins with the large blocks, which drops the rows of a narrow number soonest.
func (b *Builder) transposeIn(column, _ int) (m matrix) {
	for first := range 8 {
		for row := first; row < len(m); row += 8 {
			m[row] = b.add(op{kind: readColumn, column: uint8(column), row: uint8(row)})
		}
		b.exchangeAmong(&m, first, 8, 5, 4, 3)
	}
	for first := 0; first < len(m); first += 8 {
		b.exchangeAmong(&m, first, 1, 2, 1, 0)
	}
	return m
}

// transposeOut ends with the large blocks, which keeps the rows of a narrow number zero longest.
func (b *Builder) transposeOut(column int, bits []value) {
	var m matrix
	for row := copy(m[:], bits); row < len(m); row++ {
		m[row] = b.read(zeroSlot)
	}
	for first := 0; first < len(m); first += 8 {
		b.exchangeAmong(&m, first, 1, 0, 1, 2)
	}
	for first := range 8 {
		b.exchangeAmong(&m, first, 8, 3, 4, 5)
		for row := first; row < len(m); row += 8 {
			b.add(op{kind: writeColumn, column: uint8(column), row: uint8(row), arity: 1, in: [3]value{m[row]}})
		}
	}
}

func (b *Builder) exchangeAmong(m *matrix, first, stride int, stages ...uint8) {
	for _, stage := range stages {
		for row := first; row < first+8*stride; row += stride {
			if other := row | 1<<stage; other != row {
				m[row], m[other] = b.exchange(m[row], m[other], stage)
			}
		}
	}
}

// exchange swaps the high blocks of x with the low blocks of y.
func (b *Builder) exchange(x, y value, stage uint8) (value, value) {
	const (
		and    = gates.A & gates.B
		xor    = gates.A ^ gates.B
		choose = gates.A&gates.C | gates.B&^gates.C
	)
	zero, mask := b.read(zeroSlot), b.read(firstMaskSlot+Slot(stage))
	shift := func(kind opKind, v value) value {
		return b.add(op{kind: kind, stage: stage, arity: 1, in: [3]value{v}})
	}
	merge := func(kind opKind, kept, moved value) value {
		return b.add(op{kind: kind, stage: stage, arity: 2, in: [3]value{kept, moved}})
	}
	switch {
	case x == zero && y == zero:
		return zero, zero
	case y == zero && stage == 5:
		return b.logic(and, x, mask), shift(shiftRight, x)
	case y == zero:
		return b.logic(and, x, mask), b.logic(and, shift(shiftRight, x), mask)
	case b.target.ISA == AVX512:
		down, up := shift(shiftRight, x), shift(shiftLeft, y)
		return b.logic(choose, x, up, mask), b.logic(choose, down, y, mask)
	case stage >= 4: // AVX2 blends words of 16 and 32 bits
		return merge(mergeLeft, x, y), merge(mergeRight, y, x)
	}
	differing := b.logic(and, b.logic(xor, shift(shiftRight, x), y), mask)
	return b.logic(xor, x, shift(shiftLeft, differing)), b.logic(xor, y, differing)
}
