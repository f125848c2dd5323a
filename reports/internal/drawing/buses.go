package drawing

import (
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// bus is the bits that one block takes from another.
type bus struct {
	from, to *block
	width    int
	// nets are those of from that reach to, in order.
	nets []netlist.Net
	// delayed says that the bus passes through pipeline registers.
	delayed bool
}

func sorted(nets []netlist.Net) []netlist.Net { return slices.Compact(slices.Sorted(slices.Values(nets))) }

// inputsOf returns the nets from outside that a block reads.
func (p *partition) inputsOf(b *block) []netlist.Net {
	nets := slices.Clone(b.reads)
	for _, net := range b.nets {
		for _, in := range p.Gates[net].Fanin() {
			if p.owner[in] != b {
				nets = append(nets, in)
			}
		}
	}
	return sorted(nets)
}

// dataInto returns the nets whose values a net of glue passes on.
func (p *partition) dataInto(net netlist.Net) []netlist.Net {
	switch gate := &p.Gates[net]; {
	case p.owner[net] != nil, gate.Kind == netlist.Flop && !p.isBar[net]:
		return nil
	case gate.Kind == netlist.Mux:
		return gate.In[1:]
	default:
		return gate.Fanin()
	}
}

// coneOf traces a block's inputs back to other blocks. It stops at selects: nets of glue that many of its gates read.
func (p *partition) coneOf(b *block) *cone {
	const selectFanout = 8
	c, index, readers := &cone{}, map[netlist.Net]int{}, []int(nil)
	visit := func(net netlist.Net, delayed bool) int {
		i, seen := index[net]
		if !seen {
			i, index[net] = len(c.nets), len(c.nets)
			c.nets, c.delayed, readers = append(c.nets, net), append(c.delayed, delayed), append(readers, 0)
		}
		readers[i]++
		return i
	}
	for _, net := range p.inputsOf(b) {
		visit(net, false)
	}
	c.entries = len(c.nets)
	for i := 0; i < len(c.nets); i++ { //nolint:intrange // the cone grows
		var fanin []int
		for _, in := range p.dataInto(c.nets[i]) {
			fanin = append(fanin, visit(in, c.delayed[i] || p.isBar[c.nets[i]]))
		}
		c.fanin = append(c.fanin, fanin)
	}
	for i, count := range readers {
		if count >= selectFanout {
			c.fanin[i] = nil
		}
	}
	return c
}

// busesInto returns the buses that end at a block, but for any from itself.
func (p *partition) busesInto(to *block) (buses []bus) {
	c, found := p.coneOf(to), map[*block]*bus{}
	for i, net := range c.nets {
		if from := p.owner[net]; from != nil && from != to {
			if found[from] == nil {
				found[from] = &bus{from: from, to: to}
			}
			found[from].nets, found[from].delayed = append(found[from].nets, net), found[from].delayed || c.delayed[i]
		}
	}
	for _, from := range p.blocks {
		if b := found[from]; b != nil && len(b.nets) >= p.minBus {
			b.nets, b.width = sorted(b.nets), c.width(func(net netlist.Net) bool { return p.owner[net] == from })
			if b.width >= p.minBus {
				buses = append(buses, *b)
			}
		}
	}
	return buses
}

// unpack routes the operands through the module that unpacks them. Most of their bits pass it as plain
// wires, so without this every block that takes a number would also have a bus from each port.
func (p *partition) unpack() (buses []bus) {
	i := slices.IndexFunc(p.blocks, func(b *block) bool { return strings.Contains(b.name, "unpack") && len(b.value) == 0 })
	if i < 0 {
		return nil
	}
	unpacker := p.blocks[i]
	in := p.busesInto(unpacker)
	if slices.ContainsFunc(in, func(b bus) bool { return !b.from.isInput }) {
		return nil
	}
	for _, b := range in {
		for _, net := range b.from.nets {
			p.owner[net], unpacker.nets = unpacker, append(unpacker.nets, net)
		}
		b.from.nets = nil
	}
	return in
}

// connect finds the buses, and dissolves the blocks that turn out to have no part in the flow of data.
func (p *partition) connect() []bus {
	operands := p.unpack()
	for {
		buses := slices.Clone(operands)
		for _, b := range p.blocks {
			buses = append(buses, p.busesInto(b)...)
		}
		idle := p.idle(buses)
		if len(idle) == 0 {
			return buses
		}
		p.dissolve(idle)
		operands = slices.DeleteFunc(operands, func(b bus) bool { return slices.Contains(idle, b.to) })
	}
}

// idle returns blocks that are not worth a shape: groups of gates that lack a bus in or out, and when
// none of those is left, registers that no bus leaves, or that are short and take none.
func (p *partition) idle(buses []bus) []*block {
	var groups, registers []*block
	for _, b := range p.blocks {
		in, out := into(buses, b), slices.ContainsFunc(buses, func(bus bus) bool { return bus.from == b })
		switch {
		case b.kind == Port:
		case b.kind == Register:
			if isShort := 2*len(b.value) < p.device.Format.Width(); isShort && (!out || len(in) == 0) || !out && len(in) == 0 {
				registers = append(registers, b)
			}
		case !out || len(in) == 0 || len(in) == 1 && len(b.nets) < in[0].width && !isUnpacker(b, in):
			groups = append(groups, b)
		}
	}
	if len(groups) > 0 {
		return groups
	}
	return registers
}

func isUnpacker(b *block, in []bus) bool { return in[0].from.isInput && len(in[0].from.nets) == 0 && b.kind == Logic }

func into(buses []bus, b *block) (in []bus) {
	for _, bus := range buses {
		if bus.to == b {
			in = append(in, bus)
		}
	}
	return in
}
