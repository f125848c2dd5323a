package kernel

import "github.com/fpusim/fpusim/sim/internal/x86"

// A column holds a number for each lane, and gates want a vector for each bit.
// Either way that is 64 vectors, the rows of a matrix, and six stages that each
// pair the rows off turn one into the other. Machine code does this in line, so
// the ops that feed no gate are swept with the other dead code.
type matrix [64]value

// Row returns which element of a column's vectors is in a lane.
func (t Target) Row(word, bit int) int {
	switch t.ISA {
	case AVX512:
		return 64*word + bit
	case AVX2:
		return bit*t.Words + word
	}
	return 8*(bit%8*t.Words+word) + bit/8
}

func (b *Builder) transposeIn(column int) matrix {
	read := func(row int) value { return b.add(op{kind: readColumn, column: uint8(column), row: uint8(row)}) }
	if b.target.ISA == AVX512 {
		return b.shuffleIn(read)
	}
	return b.exchangeIn(read)
}

func (b *Builder) transposeOut(column int, bits []value) {
	write := func(row int, v value) {
		b.add(op{kind: writeColumn, column: uint8(column), row: uint8(row), arity: 1, in: [3]value{v}})
	}
	if b.target.ISA == AVX512 {
		b.shuffleOut(b.padded(bits), write)
	} else {
		b.exchangeOut(b.padded(bits), write)
	}
}

func (b *Builder) transposeBytesOut(bits []value) {
	m := b.padded(bits)
	if b.target.ISA == AVX512 {
		b.shuffleBytesOut(m)
	} else {
		b.exchangeBytesOut(m)
	}
	for row, v := range m[:8] {
		b.add(op{kind: writeBytes, row: uint8(row), arity: 1, in: [3]value{v}})
	}
}

func (b *Builder) padded(bits []value) *matrix {
	var m matrix
	for row := copy(m[:], bits); row < len(m); row++ {
		m[row] = b.read(zeroSlot)
	}
	return &m
}

func (b *Builder) both(halves [2]x86.Instruction) func(x, y value, _ int) (value, value) {
	return func(x, y value, _ int) (value, value) {
		return b.instruction(halves[0], x, y), b.instruction(halves[1], x, y)
	}
}

// stages pairs off count rows, stride apart, at each distance in turn. Rows of zeros stay so.
func (b *Builder) stages(m *matrix, first, count, stride int, pair func(x, y value, distance int) (value, value), distances ...int) {
	zero := b.read(zeroSlot)
	for _, distance := range distances {
		for row := first; row < first+count*stride; row += stride {
			if other := row | distance; other != row && (m[row] != zero || m[other] != zero) {
				m[row], m[other] = pair(m[row], m[other], distance)
			}
		}
	}
}

func (b *Builder) instruction(i x86.Instruction, in ...value) value {
	o := op{kind: instruction, instruction: i, arity: uint8(len(in))}
	copy(o.in[:], in)
	return b.add(o)
}
