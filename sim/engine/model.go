package engine

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/kernel"
)

const noSlot kernel.Slot = -1

// model is a netlist compiled for a frame that holds, in order: the inputs, the
// flip-flops, what those take at the next edge, two masks for each net that can
// be stuck, and the gates that can be read.
type model struct {
	netlist        *netlist.Netlist
	target         kernel.Target
	sources, flops []netlist.Net // the sources are the inputs and the flip-flops
	slots          []kernel.Slot // by net
	faultSlots     map[netlist.Net]kernel.Slot
	size           int
	settle         *kernel.Kernel
}

func compile(n *netlist.Netlist, target kernel.Target, watched, faulty []netlist.Net) (*model, error) {
	m := &model{
		netlist: n, target: target, flops: gates.OfKind(n, netlist.Flop),
		slots: slices.Repeat([]kernel.Slot{noSlot}, len(n.Gates)), faultSlots: map[netlist.Net]kernel.Slot{},
	}
	m.sources = append(gates.OfKind(n, netlist.Input), m.flops...)
	for _, net := range m.sources {
		m.slots[net] = m.reserve(1)
	}
	next := m.reserve(len(m.flops))

	for _, net := range faulty {
		m.faultSlots[net] = m.reserve(2)
	}
	shown := []netlist.Net{netlist.Zero, netlist.One}
	for _, port := range n.Outputs {
		shown = append(shown, port.Nets...)
	}
	shown = slices.DeleteFunc(append(shown, watched...), func(net netlist.Net) bool {
		hasSlot := m.slots[net] != noSlot
		if !hasSlot {
			m.slots[net] = m.reserve(1)
		}
		return hasSlot
	})

	b := kernel.NewBuilder(target, m.size)
	cycle := b.Cycle(n, func(net netlist.Net) gates.Lit { return b.Read(m.slots[net]) })
	if len(faulty) > 0 {
		cycle.Alter = func(net netlist.Net, lit gates.Lit) gates.Lit {
			if slot, ok := m.faultSlots[net]; ok {
				return b.Or(b.And(lit, b.Read(slot).Not()), b.Read(slot+1))
			}
			return lit
		}
	}
	for _, net := range shown {
		b.Write(m.slots[net], cycle.Net(net))
	}
	for i, flop := range m.flops {
		b.Write(next+kernel.Slot(i), cycle.Next(flop))
	}
	// A stuck flip-flop or input must read as stuck from outside too, as when it drives an output.
	for _, net := range m.sources {
		if _, ok := m.faultSlots[net]; ok {
			b.Write(m.slots[net], cycle.Net(net))
		}
	}
	var err error
	m.settle, err = b.Compile()
	return m, err
}

func (m *model) reserve(count int) kernel.Slot {
	m.size += count
	return kernel.Slot(m.size - count)
}

func (m *model) clock(frame *kernel.Frame) {
	next, flops := kernel.Slot(len(m.sources)), len(m.flops)
	copy(frame.Slots(next-kernel.Slot(flops), flops), frame.Slots(next, flops))
}
