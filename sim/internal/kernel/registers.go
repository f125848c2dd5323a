package kernel

import "github.com/fpusim/fpusim/sim/internal/x86"

const (
	vacant value = -1
	// soon is how many ops ahead a value must be read again to be worth a load of its own.
	soon = 8
)

// place is where a value is: in a register, in memory, or both.
type place struct {
	register            x86.Register
	home                x86.Operand
	slot                Slot // of its home, if that is in the frame
	inRegister, hasHome bool
	nextRead            value
}

// registers allocates vector registers in one pass. When none is free, it
// spills the value that is read furthest ahead.
type registers struct {
	asm    *x86.Assembler
	spare  *temporaries
	values []place
	holds  []value // by register

	now    value
	inputs []value // of the present op, which must not be spilled
}

func newRegisters(asm *x86.Assembler, firstReads []value, spare *temporaries) *registers {
	r := &registers{asm: asm, spare: spare, values: make([]place, len(firstReads)), holds: make([]value, asm.Registers())}
	for v, first := range firstReads {
		r.values[v] = place{nextRead: first, slot: zeroSlot}
	}
	for i := range r.holds {
		r.holds[i] = vacant
	}
	return r
}

func (r *registers) begin(now value, inputs []value, nextReads [3]value) {
	r.now, r.inputs = now, inputs
	for i, v := range inputs {
		r.values[v].nextRead = nextReads[i]
	}
}

// end frees what the present op was the last to read.
func (r *registers) end() {
	for _, v := range r.inputs {
		if p := &r.values[v]; p.nextRead == never {
			r.unbind(v)
			r.spare.release(p.slot)
			p.slot = zeroSlot
		}
	}
	r.inputs = nil
}

func (r *registers) setHome(v value, slot Slot) {
	p := &r.values[v]
	r.spare.release(p.slot)
	p.home, p.slot, p.hasHome = frameVector(slot), slot, true
}

func (r *registers) bind(v value, register x86.Register) {
	r.holds[register] = v
	r.values[v].register, r.values[v].inRegister = register, true
}

func (r *registers) unbind(v value) {
	if p := &r.values[v]; p.inRegister {
		r.holds[p.register], p.inRegister = vacant, false
	}
}

// staleness is how little is lost by spilling a value. One with a home needs no store.
func (r *registers) staleness(v value) int64 {
	distance := int64(r.values[v].nextRead - r.now)
	if r.values[v].hasHome {
		return 4 * distance
	}
	return distance
}

// victim returns a vacant register, or else the one that is best spilled.
func (r *registers) victim() (best x86.Register) {
	stalest := int64(-1)
search:
	for register, v := range r.holds {
		if v == vacant {
			return x86.Register(register)
		}
		if staleness := r.staleness(v); staleness > stalest {
			for _, in := range r.inputs {
				if in == v {
					continue search
				}
			}
			best, stalest = x86.Register(register), staleness
		}
	}
	return best
}

// fresh vacates a register that holds no input of the present op.
func (r *registers) fresh() x86.Register {
	register := r.victim()
	if v := r.holds[register]; v != vacant {
		r.spill(v)
	}
	return register
}

func (r *registers) spill(v value) {
	if p := &r.values[v]; !p.hasHome && p.nextRead != never {
		r.setHome(v, r.spare.take())
		r.asm.Store(p.home, p.register)
	}
	r.unbind(v)
}

// result returns the register for an instruction that reads its inputs before it writes.
func (r *registers) result() x86.Register {
	// The slots of dead inputs are freed only afterwards, so no spill lands on one that is still to be read.
	for _, v := range r.inputs {
		if r.values[v].nextRead == never {
			r.unbind(v)
		}
	}
	inputs := r.inputs
	r.inputs = nil
	register := r.fresh()
	r.inputs = inputs
	r.bind(r.now, register)
	return register
}

// load returns a register that holds a value.
func (r *registers) load(v value) x86.Register {
	p := &r.values[v]
	if !p.inRegister {
		register := r.fresh()
		r.asm.Load(register, p.home)
		r.bind(v, register)
	}
	return p.register
}

// operand returns a value where an instruction may read it from memory.
func (r *registers) operand(v value) x86.Operand {
	if p := &r.values[v]; !p.inRegister && p.nextRead-r.now > soon {
		return p.home
	}
	return r.load(v).Operand()
}

// loadsSooner reports whether x has a better claim to a register than y.
func (r *registers) loadsSooner(x, y value) bool {
	p, q := &r.values[x], &r.values[y]
	if p.inRegister != q.inRegister {
		return p.inRegister
	}
	return p.nextRead < q.nextRead
}

// costToOverwrite ranks inputs by the moves that it takes to overwrite them.
func (r *registers) costToOverwrite(v value) int {
	p := &r.values[v]
	switch dead := p.nextRead == never; {
	case p.inRegister && dead:
		return 0
	case dead:
		return 1
	case !p.inRegister:
		return 2
	case p.hasHome && p.nextRead-r.now > soon:
		return 3
	}
	return 4
}

// overwritable returns a register with a value that nothing will read from there again.
func (r *registers) overwritable(v value) x86.Register {
	p := &r.values[v]
	if p.inRegister {
		other := r.holds[r.victim()]
		if p.nextRead == never || other != vacant && r.staleness(v) >= r.staleness(other) {
			r.spill(v)
			return p.register
		}
	}
	register := r.fresh()
	if p.inRegister {
		r.asm.Load(register, p.register.Operand())
	} else {
		r.asm.Load(register, p.home)
	}
	return register
}
