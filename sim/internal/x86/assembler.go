// Package x86 assembles the few AVX2 and AVX-512 instructions that gates need, and runs them.
package x86

import "encoding/binary"

// Register is a vector register.
type Register uint8

type space uint8

const (
	inRegister space = iota
	inFrame
	inColumn
)

// Operand is a vector in a register or in memory.
type Operand struct {
	space  space
	column uint8
	index  int32
}

// Operand returns the register as an operand.
func (r Register) Operand() Operand { return Operand{index: int32(r)} }

// Frame returns a vector of the frame that [Code.Call] is given.
func Frame(index int) Operand { return Operand{space: inFrame, index: int32(index)} }

// Column returns a vector of one of the columns that [Code.Call] is given, counted from its start.
func Column(column, row uint8) Operand {
	return Operand{space: inColumn, column: column, index: int32(row)}
}

// General registers. The code is entered with the frame in rdi, the slice
// headers of the columns in rsi, and the bytes to skip in each column in rdx.
const (
	rax = 0 // the column in use
	rcx = 1
	rbx = 3
	rdi = 7
)

// windows are registers that point into the frame, each to the middle of 256
// vectors. AVX-512 reaches those with one byte of displacement instead of four.
var windows = [...]byte{rcx, rbx, 8, 9, 10, 11, 13}

const (
	windowVectors   = 256
	sliceHeaderSize = 24
	noColumn        = -1
)

// Assembler writes one straight-line function.
type Assembler struct {
	code   []byte
	evex   bool
	size   int32 // of a vector, in bytes
	column int
}

// NewAssembler starts a function on vectors of 16, 32 or, with AVX-512, 64 bytes.
func NewAssembler(avx512 bool, vectorBytes int) *Assembler {
	a := &Assembler{evex: avx512, size: int32(vectorBytes), column: noColumn}
	if avx512 {
		for i, window := range windows {
			a.emit(0x48|window>>3<<2, 0x8d, 0x80|window&7<<3|rdi) // lea window, [rdi+disp32]
			a.emit32((int32(i)*windowVectors + windowVectors/2) * a.size)
		}
	}
	return a
}

// Registers returns the number of vector registers.
func (a *Assembler) Registers() int {
	if a.evex {
		return 32
	}
	return 16
}

// Finish ends the function and returns it.
func (a *Assembler) Finish() []byte {
	a.emit(0xc5, 0xf8, 0x77, 0xc3) // vzeroupper; ret
	return a.code
}

// Logic is an instruction on two inputs.
type Logic byte

// The instructions, by their opcodes.
const (
	And    Logic = 0xdb
	AndNot Logic = 0xdf // the first input is inverted
	Or     Logic = 0xeb
	Xor    Logic = 0xef
)

// Opcode maps and implied prefixes.
const (
	map0F   = 1
	map0F3A = 3

	prefix66 = 1
	prefixF3 = 2
)

// Logic sets d to a function of x and y.
func (a *Assembler) Logic(op Logic, d, x Register, y Operand) {
	a.instruction(map0F, prefix66, byte(op), d, x, y)
}

// Ternary sets each bit of d to bit 4d+2x+y of the table. It needs AVX-512.
func (a *Assembler) Ternary(table uint8, d, x Register, y Operand) {
	a.instruction(map0F3A, prefix66, 0x25, d, x, y)
	a.emit(table)
}

// Load copies a vector to a register.
func (a *Assembler) Load(d Register, from Operand) { a.instruction(map0F, prefixF3, 0x6f, d, 0, from) }

// Store copies a register to memory.
func (a *Assembler) Store(to Operand, x Register) { a.instruction(map0F, prefixF3, 0x7f, x, 0, to) }

// Shift sets d to x with each 64-bit word shifted.
func (a *Assembler) Shift(left bool, d, x Register, places uint8) {
	extension := Register(2)
	if left {
		extension = 6
	}
	a.instruction(map0F, prefix66, 0x73, extension, d, x.Operand())
	a.emit(places)
}

// Blend sets d to x with its even blocks, or its odd ones, taken from y. Blocks
// have 16 or 32 bits. There is no such instruction in AVX-512.
func (a *Assembler) Blend(d, x Register, y Operand, blockBits uint8, even bool) {
	opcode, blocks := byte(0x02), byte(0xaa)
	if blockBits == 16 {
		opcode = 0x0e
	}
	if even {
		blocks = 0x55
	}
	a.instruction(map0F3A, prefix66, opcode, d, x, y)
	a.emit(blocks)
}

func (a *Assembler) emit(code ...byte) { a.code = append(a.code, code...) }

func (a *Assembler) emit32(n int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }

// address returns a register and an offset, in vectors, that reach an operand in memory.
func (a *Assembler) address(o Operand) (base byte, offset int32) {
	if o.space == inColumn {
		if a.column != int(o.column) {
			a.column = int(o.column)
			a.emit(0x48, 0x8b, 0x86) // mov rax, [rsi+disp32]
			a.emit32(int32(o.column) * sliceHeaderSize)
			a.emit(0x48, 0x01, 0xd0) // add rax, rdx
		}
		return rax, o.index
	}
	if window := int(o.index / windowVectors); a.evex && window < len(windows) {
		return windows[window], o.index%windowVectors - windowVectors/2
	}
	return rdi, o.index
}

// instruction emits a VEX or EVEX prefix, an opcode, and its operands.
func (a *Assembler) instruction(opcodeMap, prefix, opcode byte, reg, vvvv Register, o Operand) {
	rm, offset := byte(o.index), int32(0)
	if o.space != inRegister {
		rm, offset = a.address(o)
	}
	// The prefixes hold the high bits of register numbers inverted.
	r, v, m := ^byte(reg), ^byte(vvvv), ^rm
	rxb := r>>3&1<<7 | m>>4&1<<6 | m>>3&1<<5
	length := byte(a.size / 32)
	switch tail := v&15<<3 | prefix; {
	case a.evex:
		a.emit(0x62, rxb|r&16|opcodeMap, 0x84|tail, length<<5|v>>4&1<<3)
	case opcodeMap == map0F && rm < 8:
		a.emit(0xc5, rxb&0x80|tail|length<<2)
	default:
		a.emit(0xc4, rxb|opcodeMap, tail|length<<2)
	}

	modRM := byte(reg)&7<<3 | rm&7
	short := offset // EVEX scales a short displacement by the vector's size
	if !a.evex {
		short *= a.size
	}
	switch {
	case o.space == inRegister:
		a.emit(opcode, 0xc0|modRM)
	case short == int32(int8(short)):
		a.emit(opcode, 0x40|modRM, byte(short))
	default:
		a.emit(opcode, 0x80|modRM)
		a.emit32(offset * a.size)
	}
}
