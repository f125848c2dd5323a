package kernel

import (
	"slices"

	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/x86"
)

// assemble turns a program into machine code.
func assemble(p program, target Target, spare *temporaries) (*x86.Code, error) {
	asm := x86.NewAssembler(target.ISA == AVX512, 8*target.Words)
	first, next := p.nextReads()
	r := newRegisters(asm, first, spare)
	for i := range p {
		o, v := &p[i], value(i)
		r.begin(v, o.inputs(), next[i])
		switch o.kind {
		case read:
			r.setHome(v, o.slot)
		case readColumn:
			r.values[v].home, r.values[v].hasHome = x86.Column(o.column, o.row), true
		case write:
			asm.Store(frameVector(o.slot), r.load(o.in[0]))
			r.setHome(o.in[0], o.slot)
		case writeColumn:
			asm.Store(x86.Column(o.column, o.row), r.load(o.in[0]))
		case shiftLeft, shiftRight:
			from := r.load(o.in[0])
			asm.Shift(o.kind == shiftLeft, r.result(), from, 1<<o.stage)
		case mergeLeft, mergeRight:
			r.merge(o)
		case logic:
			if o.arity == 3 {
				r.ternary(o)
			} else {
				r.binary(o, target.ISA)
			}
		}
		r.end()
	}
	return x86.Seal(asm.Finish())
}

func (r *registers) merge(o *op) {
	moved, kept := r.load(o.in[1]), r.operand(o.in[0])
	d := r.fresh()
	r.asm.Shift(o.kind == mergeLeft, d, moved, 1<<o.stage)
	r.asm.Blend(d, d, kept, 1<<o.stage, o.kind == mergeLeft)
	r.bind(r.now, d)
}

// binary emits a function of one or two inputs. Only the second may be in memory.
func (r *registers) binary(o *op, isa ISA) {
	x, y, table := o.in[0], o.in[o.arity-1], o.table
	swap := func() { x, y, table = y, x, table.Of(gates.B, gates.A, gates.C) }
	if r.loadsSooner(y, x) {
		swap()
	}
	if table == gates.A&^gates.B && isa == AVX2 {
		swap()
	}
	switch table {
	case 0:
		y, table = x, gates.A^gates.B
	case gates.A:
		y, table = x, gates.A|gates.B
	case gates.B:
		x, table = y, gates.A|gates.B
	}
	first, second := r.load(x), r.operand(y)
	d := r.result()
	switch table {
	case gates.A & gates.B:
		r.asm.Logic(x86.And, d, first, second)
	case gates.A | gates.B:
		r.asm.Logic(x86.Or, d, first, second)
	case gates.A ^ gates.B:
		r.asm.Logic(x86.Xor, d, first, second)
	case gates.B &^ gates.A:
		r.asm.Logic(x86.AndNot, d, first, second)
	default:
		r.asm.Ternary(uint8(table.Of(gates.B, gates.A, 0)), d, first, second)
	}
}

// ternary emits vpternlog, which overwrites one input and may have another in memory.
func (r *registers) ternary(o *op) {
	order := [3]int{0, 1, 2} // in memory, in a register, overwritten
	slices.SortFunc(order[:], func(i, j int) int { return r.costToOverwrite(o.in[j]) - r.costToOverwrite(o.in[i]) })
	if r.loadsSooner(o.in[order[0]], o.in[order[1]]) {
		order[0], order[1] = order[1], order[0]
	}
	second, third := r.load(o.in[order[1]]), r.operand(o.in[order[0]])
	d := r.overwritable(o.in[order[2]])
	r.asm.Ternary(uint8(o.table.Reordered(order)), d, second, third)
	r.bind(r.now, d)
}

func frameVector(slot Slot) x86.Operand { return x86.Frame(int(constantSlots + slot)) }
