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
	inBytes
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

// Bytes returns a vector of the bytes that [Code.Call] is given.
func Bytes(row uint8) Operand { return Operand{space: inBytes, index: int32(row)} }

// General registers. The code is entered with the frame in rdi, the slice
// headers of the columns in rsi, the distance to their start in rdx, and the bytes in r15.
const (
	rax = 0 // the column in use
	rcx = 1
	rbx = 3
	rdi = 7
	r15 = 15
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
	code    []byte
	evex    bool
	size    int32 // of a vector, in bytes
	column  int   // that rax points into
	hasMask bool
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

// Emit sets d to an instruction's function of x and y.
func (a *Assembler) Emit(i Instruction, d, x Register, y Operand) {
	if i.mask == lowHalves && !a.hasMask {
		a.hasMask, a.column = true, noColumn
		a.code = binary.LittleEndian.AppendUint64(append(a.code, 0x48, 0xb8), 0x0f0f0f0f0f0f0f0f) // mov rax, imm64
		a.emit(0xc4, 0xe1, 0xfb, 0x92, 0xc0|i.mask<<3)                                            // kmovq mask, rax
	}
	rm, offset := byte(y.index), int32(0)
	if y.space != inRegister {
		rm, offset = a.address(y)
	}
	a.prefix(i, d, x, rm)

	modRM := byte(d)&7<<3 | rm&7
	short := offset // EVEX scales a short displacement by the vector's size
	if !a.evex {
		short *= a.size
	}
	switch {
	case y.space == inRegister:
		a.emit(i.opcode, 0xc0|modRM)
	case short == int32(int8(short)):
		a.emit(i.opcode, 0x40|modRM, byte(short))
	default:
		a.emit(i.opcode, 0x80|modRM)
		a.emit32(offset * a.size)
	}
	if i.hasImmediate {
		a.emit(i.immediate)
	}
}

// Load copies a vector to a register.
func (a *Assembler) Load(d Register, from Operand) { a.Emit(load, d, 0, from) }

// Store copies a register to memory.
func (a *Assembler) Store(to Operand, x Register) { a.Emit(store, x, 0, to) }

// Shift sets d to x with each 64-bit word shifted.
func (a *Assembler) Shift(left bool, d, x Register, places uint8) {
	extension := Register(2)
	if left {
		extension = 6
	}
	a.Emit(shift.with(places), extension, d, x.Operand())
}

// Prefetch asks for a vector of a column to be cached. It may lie beyond the column's end.
func (a *Assembler) Prefetch(o Operand) {
	_, offset := a.address(o)
	a.emit(0x0f, 0x18, 0x88|rax) // prefetcht0 [rax+disp32]
	a.emit32(offset * a.size)
}

func (a *Assembler) emit(code ...byte) { a.code = append(a.code, code...) }

func (a *Assembler) emit32(n int32) { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }

// address returns a register and an offset, in vectors, that reach an operand in memory.
func (a *Assembler) address(o Operand) (base byte, offset int32) {
	if o.space == inBytes {
		return r15, o.index
	}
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

// prefix emits a VEX or an EVEX prefix. These hold the high bits of register numbers inverted.
func (a *Assembler) prefix(i Instruction, reg, vvvv Register, rm byte) {
	r, v, m := ^byte(reg), ^byte(vvvv), ^rm
	rxb := r>>3&1<<7 | m>>4&1<<6 | m>>3&1<<5
	length, tail := byte(a.size/32), v&15<<3|i.prefix
	switch {
	case a.evex:
		if i.wide {
			tail |= 0x80
		}
		zeroing := min(i.mask, 1) << 7
		a.emit(0x62, rxb|r&16|i.opcodeMap, tail|4, zeroing|length<<5|v>>4&1<<3|i.mask)
	case i.opcodeMap == map0F && rm < 8:
		a.emit(0xc5, rxb&0x80|tail|length<<2)
	default:
		a.emit(0xc4, rxb|i.opcodeMap, tail|length<<2)
	}
}
