package kernel

import (
	"slices"

	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/x86"
)

const (
	and = gates.A & gates.B
	or  = gates.A | gates.B
	xor = gates.A ^ gates.B

	// prefetchEvery is how many cells pass between two fetches of the next run's operands.
	prefetchEvery = 6
)

// assemble turns a program into machine code.
func assemble(p program, target Target, spare *temporaries) (*x86.Code, error) {
	asm := x86.NewAssembler(target.ISA == AVX512, 8*target.Words)
	first, next := p.nextReads()
	r := newRegisters(asm, first, spare)
	ahead, lastRead := p.linesAhead(target)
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
		case writeBytes:
			asm.Store(x86.Bytes(o.row), r.load(o.in[0]))
		case shiftLeft, shiftRight:
			from := r.load(o.in[0])
			asm.Shift(o.kind == shiftLeft, r.result(), from, o.places)
		case instruction:
			r.emit(o.instruction, o.inputs()...)
		case logic:
			if o.arity == 3 {
				r.ternary(o)
			} else {
				r.binary(o)
			}
		}
		r.end()
		if v > lastRead && len(ahead) > 0 && i%prefetchEvery == 0 {
			asm.Prefetch(ahead[0])
			ahead = ahead[1:]
		}
	}
	return x86.Seal(asm.Finish())
}

// linesAhead lists the cache lines that follow those read from columns, and tells which op reads the last of these.
func (p program) linesAhead(target Target) (lines []x86.Operand, lastRead value) {
	for i, o := range p {
		if o.kind == readColumn {
			if lastRead = value(i); 8*target.Words*int(o.row)%cacheLine == 0 {
				lines = append(lines, x86.Column(o.column, o.row+uint8(len(matrix{}))))
			}
		}
	}
	return lines, lastRead
}

// emit gives an instruction a first input in a register, a second that may be in memory, and perhaps a third to overwrite.
func (r *registers) emit(i x86.Instruction, in ...value) {
	first, second := r.load(in[0]), r.operand(in[1])
	if len(in) == 2 {
		r.asm.Emit(i, r.result(), first, second)
		return
	}
	d := r.overwritable(in[2])
	r.asm.Emit(i, d, first, second)
	r.bind(r.now, d)
}

// binary emits a function of one or two inputs.
func (r *registers) binary(o *op) {
	x, y, table := o.in[0], o.in[o.arity-1], o.table
	if r.loadsSooner(y, x) {
		x, y, table = y, x, table.Of(gates.B, gates.A, gates.C)
	}
	switch table {
	case 0:
		r.emit(x86.Xor, x, x)
	case gates.A:
		r.emit(x86.Or, x, x)
	case gates.B:
		r.emit(x86.Or, y, y)
	case and:
		r.emit(x86.And, x, y)
	case or:
		r.emit(x86.Or, x, y)
	case xor:
		r.emit(x86.Xor, x, y)
	case gates.B &^ gates.A:
		r.emit(x86.AndNot, x, y)
	case gates.A &^ gates.B:
		r.emit(x86.AndNot, y, x)
	default: // gives 1 for zeros, which only AVX-512 is asked for
		r.emit(x86.Ternary(uint8(table.Of(gates.B, gates.A, 0))), x, y)
	}
}

// ternary emits a function of three inputs, with each in the part that costs the fewest moves.
func (r *registers) ternary(o *op) {
	order := [3]int{0, 1, 2} // in memory, in a register, overwritten
	slices.SortFunc(order[:], func(i, j int) int { return r.costToOverwrite(o.in[j]) - r.costToOverwrite(o.in[i]) })
	if r.loadsSooner(o.in[order[0]], o.in[order[1]]) {
		order[0], order[1] = order[1], order[0]
	}
	r.emit(x86.Ternary(uint8(o.table.Reordered(order))), o.in[order[1]], o.in[order[0]], o.in[order[2]])
}

func frameVector(slot Slot) x86.Operand { return x86.Frame(int(constantSlots + slot)) }
