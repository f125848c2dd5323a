package datapath

import (
	"fmt"
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// RegisterFile is an array of registers that power up as zero.
// Each call of Read or Write builds a port. A write shows in the next cycle.
type RegisterFile struct {
	m         *rtl.Module
	registers []rtl.Reg[rtl.Bus]
}

// NewRegisterFile adds count registers, at least one, of a width. Those that
// are given no name, or an empty one, are named r and their address.
func NewRegisterFile(m *rtl.Module, count, width int, names ...string) RegisterFile {
	file := RegisterFile{m: m}
	for i := range max(count, 1) {
		name := fmt.Sprintf("r%d", i)
		if i < len(names) && names[i] != "" {
			name = names[i]
		}
		file.registers = append(file.registers, m.Reg(name, width))
	}
	return file
}

// AddressBits returns the width of an address in a file of count registers.
func AddressBits(count int) int { return bits.Len(uint(max(count-1, 1))) }

// Read returns the addressed register, or zero if the address is past the last.
func (f RegisterFile) Read(address rtl.Bus) rtl.Bus {
	selected := make([]rtl.Bus, len(f.registers))
	for i, register := range f.registers {
		selected[i] = rtl.When(address.Is(i), register.Q)
	}
	return rtl.Merge(selected...)
}

// Write stores a value at the next edge, if the enclosing conditions hold.
// An address past the last register stores nothing.
func (f RegisterFile) Write(address, value rtl.Bus) {
	for i, register := range f.registers {
		f.m.If(address.Is(i), func() { register.Set(value) })
	}
}
