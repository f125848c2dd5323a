// Package wave runs one kind of request through a design for each row of some
// columns. The rows go in waves: all lanes power up together, take their
// requests at the first edge, and hold their answers until the last has one.
//
// All that the requests share is constant, and so are many flip-flops in
// consequence. The gates that those constants decide are never evaluated.
package wave

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/kernel"
)

// Job says how to drive a design. Inputs that it does not name are low.
type Job struct {
	Netlist *netlist.Netlist
	// High inputs are so throughout, and Offer inputs in the first cycle only.
	High, Offer []netlist.Net
	// In has the inputs that each of the first columns drives in the first cycle.
	// Out has the nets that each further column takes. A column has at most 64.
	In, Out [][]netlist.Net
	// Status has the nets, at most eight, that each row's byte takes.
	Status []netlist.Net
	// Done rises with the answer, and must stay high.
	Done netlist.Net
	// Limit is a number of edges that no request needs.
	Limit int
}

// Program is a compiled job. Goroutines may share one, each with a [Runner] of its own.
type Program struct {
	job    Job
	target kernel.Target

	// start runs the first edges: those before which no lane can be done. If all
	// are sure to be done then, as in a pipeline, it writes the answers too.
	start      *kernel.Kernel
	startEdges int
	// step runs one more edge, and finish writes the answers.
	step, finish *kernel.Kernel

	// fixed has the value, after start, of each input and each flip-flop that never changes.
	fixed map[netlist.Net]gates.Lit
	// flops are the others that matter, in the order of their slots, and states those of FSMs.
	flops, states []netlist.Net
	slots         map[netlist.Net]kernel.Slot
	stateSlots    []kernel.Slot // of the states that a pattern has room for
}

const (
	doneSlot kernel.Slot = iota
	firstFlopSlot
)

// Unrolling pays while constants thin each cycle out. These bound it for a
// design that counts through a long, fixed sequence.
const (
	maxStartEdges  = 64
	maxStartGrowth = 3
)

// Compile prepares a job.
func Compile(job Job, target kernel.Target) (p *Program, err error) {
	p = &Program{job: job, target: target, fixed: map[netlist.Net]gates.Lit{}, slots: map[netlist.Net]kernel.Slot{}}
	for _, input := range gates.OfKind(job.Netlist, netlist.Input) {
		p.fixed[input] = gates.Const(slices.Contains(job.High, input))
	}
	b := p.builder()
	cycle := p.unroll(b)
	if cycle.Net(job.Done) == gates.True {
		p.writeAnswers(b, cycle)
		p.start, err = b.Compile()
		return p, err
	}

	p.findFixedFlops(cycle)
	p.findFlopsThatMatter()
	for _, flop := range p.flops {
		b.Write(p.slots[flop], cycle.Net(flop))
	}
	b.Write(doneSlot, cycle.Net(job.Done))
	if p.start, err = b.Compile(); err != nil {
		return nil, err
	}
	if p.step, err = p.compileStep(nil); err != nil {
		return nil, err
	}
	b = p.builder()
	p.writeAnswers(b, p.stored(b, nil))
	p.finish, err = b.Compile()
	return p, err
}

func (p *Program) builder() *kernel.Builder {
	_, flops := p.job.Netlist.Size()
	return kernel.NewBuilder(p.target, int(firstFlopSlot)+flops)
}

// unroll builds the cycles from power-up to the first in which a lane may be done, and returns that.
func (p *Program) unroll(b *kernel.Builder) *gates.Cycle {
	n := p.job.Netlist
	offered := map[netlist.Net]gates.Lit{}
	for _, input := range p.job.Offer {
		offered[input] = gates.True
	}
	for column, inputs := range p.job.In {
		for i, bit := range b.ReadColumn(column, len(inputs)) {
			offered[inputs[i]] = bit
		}
	}
	cycle := b.Cycle(n, func(net netlist.Net) gates.Lit {
		if n.Gates[net].Kind == netlist.Flop {
			return gates.Const(gates.PowersUpHigh(n, net))
		}
		if lit, ok := offered[net]; ok {
			return lit
		}
		return p.fixed[net]
	})
	mayGoOn := func() bool {
		return p.startEdges < min(maxStartEdges, p.job.Limit-1) && b.Len() < maxStartGrowth*len(n.Gates)
	}
	// The loop that follows offers nothing, so it cannot take the first edge.
	for done := cycle.Net(p.job.Done); done == gates.False && mayGoOn() || done != gates.True && p.startEdges == 0; done = cycle.Net(p.job.Done) {
		cycle = p.after(b, cycle)
		p.startEdges++
	}
	return cycle
}

// after returns the cycle that follows another.
func (p *Program) after(b *kernel.Builder, cycle *gates.Cycle) *gates.Cycle {
	return b.Cycle(p.job.Netlist, func(net netlist.Net) gates.Lit {
		if lit, ok := p.fixed[net]; ok {
			return lit
		}
		return cycle.Next(net)
	})
}

// findFixedFlops supposes that each flip-flop which is constant in a cycle stays
// so, and gives up those that may change until the rest hold one another.
func (p *Program) findFixedFlops(first *gates.Cycle) {
	n := p.job.Netlist
	flops := slices.DeleteFunc(gates.OfKind(n, netlist.Flop), func(flop netlist.Net) bool { return !first.Net(flop).IsConst() })
	for _, flop := range flops {
		p.fixed[flop] = first.Net(flop)
	}
	for before := -1; before != len(flops); {
		before = len(flops)
		g := gates.NewGraph()
		cycle := g.Cycle(n, func(net netlist.Net) gates.Lit {
			if lit, ok := p.fixed[net]; ok {
				return lit
			}
			return g.Source()
		})
		flops = slices.DeleteFunc(flops, func(flop netlist.Net) bool {
			changes := cycle.Next(flop) != p.fixed[flop]
			if changes {
				delete(p.fixed, flop)
			}
			return changes
		})
	}
}

// findFlopsThatMatter gives a slot to each flip-flop that an answer or an FSM depends on.
func (p *Program) findFlopsThatMatter() {
	g := gates.NewGraph()
	flopOf := map[gates.Node]netlist.Net{}
	cycle := g.Cycle(p.job.Netlist, func(net netlist.Net) gates.Lit {
		if lit, ok := p.fixed[net]; ok {
			return lit
		}
		lit := g.Source()
		flopOf[lit.Node()] = net
		return lit
	})
	roots := cycle.Nets(slices.Concat(slices.Concat(p.job.Out...), p.job.Status, []netlist.Net{p.job.Done}))
	for _, fsm := range p.job.Netlist.FSMs {
		for _, state := range fsm.States {
			if lit := cycle.Net(state.Active); p.job.Netlist.Gates[state.Active].Kind == netlist.Flop && !lit.IsConst() {
				roots, p.states = append(roots, lit), append(p.states, state.Active)
			}
		}
	}
	g.Reach(roots, func(source gates.Node) gates.Lit {
		flop := flopOf[source]
		p.slots[flop], p.flops = firstFlopSlot+kernel.Slot(len(p.flops)), append(p.flops, flop)
		return cycle.Next(flop)
	})
	for _, state := range p.states[:min(len(p.states), 64)] {
		p.stateSlots = append(p.stateSlots, p.slots[state])
	}
}

// stored returns the cycle whose flip-flops are in their slots. Some may be known to be the same in every lane.
func (p *Program) stored(b *kernel.Builder, known map[netlist.Net]gates.Lit) *gates.Cycle {
	return b.Cycle(p.job.Netlist, func(net netlist.Net) gates.Lit {
		if lit, ok := known[net]; ok {
			return lit
		}
		if slot, ok := p.slots[net]; ok {
			return b.Read(slot)
		}
		return p.fixed[net] // low, for one that does not matter
	})
}

func (p *Program) compileStep(known map[netlist.Net]gates.Lit) (*kernel.Kernel, error) {
	b := p.builder()
	cycle := p.stored(b, known)
	for _, flop := range p.flops {
		if next := cycle.Next(flop); next != cycle.Net(flop) {
			b.Write(p.slots[flop], next)
		}
	}
	b.Write(doneSlot, p.after(b, cycle).Net(p.job.Done))
	return b.Compile()
}

func (p *Program) writeAnswers(b *kernel.Builder, cycle *gates.Cycle) {
	for i, nets := range p.job.Out {
		b.WriteColumn(len(p.job.In)+i, cycle.Nets(nets))
	}
	b.WriteBytes(cycle.Nets(p.job.Status))
}
