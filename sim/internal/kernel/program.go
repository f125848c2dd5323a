package kernel

import (
	"slices"

	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/x86"
)

// value is the result of an op: its index in the program.
type value int32

type opKind uint8

const (
	read       opKind = iota // names what a slot holds as the kernel starts
	readColumn               // a vector of a column
	logic                    // table(in[0], in[1], in[2])
	shiftLeft                // of each word, by some places
	shiftRight
	instruction // of the target
	write       // in[0] to a slot
	writeColumn // in[0] to a vector of a column
	writeBytes  // in[0] to a vector of the bytes
)

type op struct {
	kind   opKind
	arity  uint8
	table  gates.Table
	places uint8
	in     [3]value
	slot   Slot
	column uint8
	row    uint8

	instruction x86.Instruction
}

func (o *op) inputs() []value { return o.in[:o.arity] }

// program is straight-line code in which each value is set once.
type program []op

// swept returns the program without the ops that no write depends on.
func (p program) swept() program {
	needed := make([]bool, len(p))
	for i := len(p) - 1; i >= 0; i-- {
		if needed[i] = needed[i] || p[i].kind >= write; needed[i] {
			for _, in := range p[i].inputs() {
				needed[in] = true
			}
		}
	}
	order := make([]value, 0, len(p))
	for i := range p {
		if needed[i] {
			order = append(order, value(i))
		}
	}
	return p.arranged(order)
}

// withEarlyWrites moves each write up to where its value is made, or, if that
// is later, to where the slot's old value is read for the last time.
func (p program) withEarlyWrites() program {
	lastRead := map[Slot]value{}
	for i := range p {
		for _, in := range p[i].inputs() {
			if p[in].kind == read {
				lastRead[p[in].slot] = value(i)
			}
		}
	}
	writesAfter := make([][]value, len(p))
	for i := range p {
		if p[i].kind == write {
			place := max(p[i].in[0], lastRead[p[i].slot])
			writesAfter[place] = append(writesAfter[place], value(i))
		}
	}
	order := make([]value, 0, len(p))
	for i := range p {
		if p[i].kind != write {
			order = append(order, value(i))
		}
		order = append(order, writesAfter[i]...)
	}
	return p.arranged(order)
}

func (p program) arranged(order []value) program {
	moved, arranged := make([]value, len(p)), make(program, len(order))
	for to, from := range order {
		moved[from], arranged[to] = value(to), p[from]
		for i, in := range p[from].inputs() {
			arranged[to].in[i] = moved[in]
		}
	}
	return arranged
}

// never is when a dead value is next read.
const never value = 1<<31 - 1

// nextReads returns where each value is first read, and where each input of each op is read next.
func (p program) nextReads() (first []value, next [][3]value) {
	first, next = make([]value, len(p)), make([][3]value, len(p))
	for i := range first {
		first[i] = never
	}
	for i := len(p) - 1; i >= 0; i-- {
		for j, in := range p[i].inputs() {
			next[i][j] = first[in]
		}
		for _, in := range p[i].inputs() {
			first[in] = value(i)
		}
	}
	return first, next
}

// temporaries hands out slots after the user's. The slot freed last is used first, being in cache.
type temporaries struct {
	first, end Slot
	free       []Slot
	// staged are slots before first that are as good as temporaries once they have been read.
	staged []transfer
}

func (t *temporaries) take() (slot Slot) {
	if len(t.free) == 0 {
		t.end++
		return t.end - 1
	}
	slot, t.free = t.free[len(t.free)-1], t.free[:len(t.free)-1]
	return slot
}

// release frees a slot, if it is a temporary.
func (t *temporaries) release(slot Slot) {
	isStaged := func(load transfer) bool { return slot >= load.first && slot < load.first+Slot(load.bits) }
	if slot >= t.first || slices.ContainsFunc(t.staged, isStaged) {
		t.free = append(t.free, slot)
	}
}
