package kernel

import (
	"sync"

	"github.com/fpusim/fpusim/sim/internal/gates"
)

//go:generate go run generate.go

// vector is long enough to hide the cost of dispatching a step, and short enough to stay in cache.
type vector [8]uint64

// step is an op for the interpreter, on indices in the frame's memory.
type step struct {
	// code is a canonical table, which is even, or one of the odd codes below.
	code        uint8
	stage       uint8
	column, row uint8
	d, a, b, c  uint32
}

const (
	stepLoad = 2*iota + 1
	stepStore
	stepMergeLeft
	stepMergeRight
)

type canonical struct {
	table gates.Table
	order [3]int
}

var canonicals = sync.OnceValue(func() (all *[256]canonical) {
	all = new([256]canonical)
	for table := range all {
		all[table].table, all[table].order = gates.Table(table).Canonical()
	}
	return all
})

// stepsOf gives each value a slot.
func stepsOf(p program, spare *temporaries) []step {
	_, next := p.nextReads()
	home := make([]Slot, len(p))
	index := func(slot Slot) uint32 { return uint32(constantSlots + slot) }
	steps := make([]step, 0, len(p))
	for i := range p {
		o := &p[i]
		var in [3]uint32
		for j, v := range o.inputs() {
			in[j] = index(home[v])
		}
		// A step reads each word before it writes that word, so the result may take an input's slot.
		for j, v := range o.inputs() {
			if next[i][j] == never {
				spare.release(home[v])
				home[v] = zeroSlot
			}
		}
		switch {
		case o.kind == read || o.kind == write:
			home[i] = o.slot
		case o.kind == writeColumn:
			home[i] = zeroSlot
		case p[i+1].kind == write && p[i+1].in[0] == value(i):
			home[i] = p[i+1].slot
		default:
			home[i] = spare.take()
		}

		s := step{stage: o.stage, column: o.column, row: o.row, d: index(home[i]), a: in[0], b: in[1]}
		switch o.kind {
		case read:
			continue
		case write:
			if s.a == s.d {
				continue
			}
			s.setLogic(gates.A, in)
		case logic:
			s.setLogic(o.table, in)
		default:
			s.code = [...]uint8{readColumn: stepLoad, writeColumn: stepStore, mergeLeft: stepMergeLeft, mergeRight: stepMergeRight}[o.kind]
		}
		steps = append(steps, s)
	}
	return steps
}

func (s *step) setLogic(table gates.Table, in [3]uint32) {
	c := &canonicals()[table]
	s.code, s.a, s.b, s.c = uint8(c.table), in[c.order[0]], in[c.order[1]], in[c.order[2]]
}

// interpretLane looks each result up in its table, with no branch to mispredict.
func interpretLane(steps []step, memory []uint64) {
	for i := range steps {
		s := &steps[i]
		memory[s.d] = -(uint64(s.code) >> (memory[s.a]&1 | memory[s.b]&2 | memory[s.c]&4) & 1)
	}
}
