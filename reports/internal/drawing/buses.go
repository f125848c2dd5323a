package drawing

import (
	"slices"
	"strings"
	"sync"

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

// joins reports whether a bus runs between two blocks, either way.
func (b bus) joins(x, y *block) bool { return b.from == x && b.to == y || b.from == y && b.to == x }

func sorted(nets []netlist.Net) []netlist.Net {
	return slices.Compact(slices.Sorted(slices.Values(nets)))
}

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

// outputsOf returns the nets of a block that are read outside it.
func (p *partition) outputsOf(b *block) (nets []netlist.Net) {
	var escapes func(net netlist.Net) bool
	escapes = func(net netlist.Net) bool {
		return len(p.readers[net]) == 0 || slices.ContainsFunc(p.readers[net], func(reader netlist.Net) bool {
			switch gate := &p.Gates[reader]; {
			case p.owner[reader] == b, gate.Kind == netlist.Mux && p.isBar[net] && p.Gates[net].In[0] == reader:
				return false
			case gate.Kind == netlist.Not, p.isBar[reader], len(p.bars) > 0 && gate.Module == p.bars[0].module:
				return escapes(reader)
			}
			return true
		})
	}
	for _, net := range b.nets {
		if escapes(net) {
			nets = append(nets, net)
		}
	}
	return nets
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

// coneOf traces nets back to other blocks, through glue and through the gates of one block, if that is not nil.
// It stops at selects: nets that much of the glue reads.
func (p *partition) coneOf(nets []netlist.Net, through *block) *cone {
	const selectFanout = 8
	c, index, readers := &cone{}, map[netlist.Net]int{}, []int(nil)
	visit := func(net netlist.Net, delayed bool) int {
		i, seen := index[net]
		if !seen {
			i, index[net] = len(c.nets), len(c.nets)
			c.nets, c.delayed, readers = append(c.nets, net), append(c.delayed, delayed), append(readers, 0)
		}
		return i
	}
	for _, net := range nets {
		visit(net, false)
	}
	c.entries = len(c.nets)
	for i := 0; i < len(c.nets); i++ { //nolint:intrange // the cone grows
		var fanin []int
		net := c.nets[i]
		isGlue, ins := through == nil || p.owner[net] != through, p.Gates[net].Fanin()
		if isGlue {
			ins = p.dataInto(net)
		}
		for _, in := range ins {
			j := visit(in, c.delayed[i] || p.isBar[net])
			if fanin = append(fanin, j); isGlue {
				readers[j]++
			}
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
	c, found := p.coneOf(p.inputsOf(to), nil), map[*block]*bus{}
	whole := sync.OnceValue(func() *cone { return p.coneOf(p.outputsOf(to), to) })
	for i, net := range c.nets {
		if from := p.owner[net]; from != nil && from != to {
			if found[from] == nil {
				found[from] = &bus{from: from, to: to}
			}
			found[from].nets, found[from].delayed = append(found[from].nets, net), found[from].delayed || c.delayed[i]
		}
	}
	for _, from := range p.blocks {
		if b := found[from]; b != nil && len(b.nets) >= p.minBus && !p.repeats(to, from) {
			isEnd := func(net netlist.Net) bool { return p.owner[net] == from }
			b.nets, b.width = sorted(b.nets), c.width(isEnd)
			// Nameless bits that a group only tests are gates that it happens to share, such as those of a comparison.
			if b.width >= p.minBus && (len(from.value) > 0 || to.kind != Logic || to.isClosed || whole().width(isEnd) >= p.minBus) {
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
	for _, b := range in {
		if b.from.isInput || b.from.kind == Multiplexer {
			taken := b.nets
			if b.from.isInput {
				taken = b.from.nets
			}
			for _, net := range taken {
				p.owner[net], unpacker.passes = unpacker, append(unpacker.passes, net)
			}
			buses = append(buses, b)
		}
	}
	return buses
}

// connect finds the buses, and dissolves the blocks that turn out to have no part in the flow of data.
func (p *partition) connect() []bus {
	operands := p.unpack()
	for {
		buses := slices.Clone(operands)
		for _, b := range p.blocks {
			buses = append(buses, slices.DeleteFunc(p.busesInto(b), func(found bus) bool {
				return slices.ContainsFunc(operands, func(known bus) bool { return known.joins(found.from, b) })
			})...)
		}
		idle := p.idle(buses)
		if len(idle) == 0 {
			return buses
		}
		p.dissolve(idle)
		for _, b := range operands {
			for _, net := range b.from.nets {
				if p.owner[net] == nil && !slices.Contains(idle, b.from) {
					p.owner[net] = b.from // its unpacker is gone
				}
			}
		}
		operands = slices.DeleteFunc(operands, func(b bus) bool { return slices.Contains(idle, b.from) || slices.Contains(idle, b.to) })
	}
}

// idle returns blocks that are not worth a shape: groups of gates that lack a bus in or out, and when
// none of those is left, registers that no bus leaves, or that are short and take none.
func (p *partition) idle(buses []bus) []*block {
	var groups, registers []*block
	for _, b := range p.blocks {
		in, out := into(buses, b), leaves(buses, b)
		switch {
		case b.kind == Port:
		case b.kind == Register:
			if isShort := 2*len(b.value) < p.device.Format.Width(); isShort && (!out || len(in) == 0) || !out && len(in) == 0 {
				registers = append(registers, b)
			}
		case !out || len(in) == 0:
			groups = append(groups, b)
		case len(in) == 1 && !in[0].from.isInput && (len(b.nets) < in[0].width || 2*len(b.value) > in[0].width && p.makeUp(b.nets).onlySteers(len(b.value))):
			groups = append(groups, b)
		}
	}
	if len(groups) > 0 {
		return groups
	}
	return registers
}

func leaves(buses []bus, b *block) bool {
	return slices.ContainsFunc(buses, func(bus bus) bool { return bus.from == b })
}

func into(buses []bus, b *block) (in []bus) {
	for _, bus := range buses {
		if bus.to == b {
			in = append(in, bus)
		}
	}
	return in
}
