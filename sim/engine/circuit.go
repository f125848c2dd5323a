package engine

import (
	"unsafe"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/gates"
	"github.com/fpusim/fpusim/sim/internal/kernel"
)

// firstWarmUp is about how many plain cycles take as long as compiling.
const firstWarmUp = 200

// Circuit is one running copy of a netlist, whose every net can be read.
//
// It starts at once, gate by gate, and notes which nets are read. A run that
// goes on is then compiled, keeping only those. Reading another net goes back
// to the gates for a while; nothing but the speed tells the two apart.
type Circuit struct {
	netlist *netlist.Netlist
	backend Backend

	values     []uint8 // by net
	flops      []netlist.Net
	next       []uint8 // by flip-flop
	read       []bool  // by net
	age, grown int     // plain cycles so far, and the number at which to compile

	// These stand in for values and next while model is set.
	model   *model
	frame   *kernel.Frame
	cells   []cell
	pending []*Port // set, but not yet in their cells
	// settled has the inputs and flip-flops as the last Settle saw them, if the cells no longer do.
	settled []cell
}

// cell is a slot of a narrow frame. Only its lowest bit counts.
type cell [kernel.NarrowWords]uint64

// NewCircuit powers a netlist up, with its inputs low.
func NewCircuit(n *netlist.Netlist) *Circuit { return NewCircuitOn(n, Auto) }

// NewCircuitOn is NewCircuit with a choice of back end.
func NewCircuitOn(n *netlist.Netlist, backend Backend) *Circuit {
	c := &Circuit{
		netlist: n, backend: backend, flops: gates.OfKind(n, netlist.Flop), grown: firstWarmUp,
		values: make([]uint8, len(n.Gates)), read: make([]bool, len(n.Gates)),
	}
	c.values[netlist.One] = 1
	for _, flop := range c.flops {
		c.next = append(c.next, uint8(n.Gates[flop].In[1]))
	}
	c.Clock()
	return c
}

// Set drives inputs or flip-flops, low bit first.
func (c *Circuit) Set(nets []netlist.Net, word format.Word) {
	if c.model == nil {
		for i, net := range nets {
			c.values[net] = uint8(word[i/64] >> (i % 64) & 1)
		}
		return
	}
	c.catchUp()
	for limb := 0; len(nets) > 0; limb++ {
		some := nets[:min(64, len(nets))]
		scatter(c.cells, c.model.slots, some, word[limb])
		nets = nets[len(some):]
	}
}

// scatter's loop keeps its variables in registers only in a function of its own.
//
//go:noinline
func scatter(cells []cell, slots []kernel.Slot, nets []netlist.Net, bits uint64) {
	for _, net := range nets {
		cells[slots[net]][0], bits = bits, bits>>1
	}
}

// gather fails if a net has no slot.
func (c *Circuit) gather(nets []netlist.Net) (bits uint64, ok bool) {
	if len(c.pending) > 0 {
		c.catchUp()
	}
	cells, slots := c.cells, c.model.slots
	for i := len(nets) - 1; i >= 0; i-- {
		slot := slots[nets[i]]
		if slot < 0 {
			return 0, false
		}
		bits += bits + cells[slot][0]&1
	}
	return bits, true
}

// Get reads nets, low bit first, as the last Settle left them.
func (c *Circuit) Get(nets []netlist.Net) (word format.Word) {
	for limb := 0; len(nets) > 0; limb++ {
		some := nets[:min(64, len(nets))]
		word[limb], nets = c.limb(some), nets[len(some):]
	}
	return word
}

// Bit reads one net, as the last Settle left it.
func (c *Circuit) Bit(net netlist.Net) bool { return c.limb([]netlist.Net{net}) != 0 }

func (c *Circuit) limb(nets []netlist.Net) (bits uint64) {
	if c.model != nil {
		if bits, ok := c.gather(nets); ok {
			return bits
		}
		c.decompile()
	}
	for i, net := range nets {
		c.read[net] = true
		bits |= uint64(c.values[net]) << i
	}
	return bits
}

// Settle evaluates every gate.
func (c *Circuit) Settle() {
	if c.model == nil {
		if c.age++; c.age >= c.grown {
			c.compile()
		}
	}
	if c.model == nil {
		c.settlePlainly()
		return
	}
	c.scatterPending()
	c.model.settle.Run(c.frame)
	c.settled = c.settled[:0]
}

// Clock is a rising edge: each flip-flop takes the value that the last Settle left at its input.
func (c *Circuit) Clock() {
	if c.model == nil {
		for i, flop := range c.flops {
			c.values[flop] = c.next[i]
		}
		return
	}
	if len(c.flops) > 0 {
		c.catchUp()
		c.model.clock(c.frame)
	}
}

var truthTables = [8]gates.Table{
	netlist.Not: ^gates.A,
	netlist.And: gates.A & gates.B,
	netlist.Or:  gates.A | gates.B,
	netlist.Xor: gates.A ^ gates.B,
	netlist.Mux: gates.A&gates.C | gates.B&^gates.A,
}

func (c *Circuit) settlePlainly() {
	v, all := c.values, c.netlist.Gates
	for i := range all {
		if g := &all[i]; g.Kind.IsLogic() {
			v[i] = uint8(truthTables[g.Kind]) >> ((v[g.In[0]] | v[g.In[1]]<<1 | v[g.In[2]]<<2) & 7) & 1
		}
	}
	for i, flop := range c.flops {
		c.next[i] = v[all[flop].In[0]]
	}
}

func (c *Circuit) compile() {
	// Each wait is longer, so a reader that keeps finding new nets causes few compilations.
	c.grown = 2 * c.age
	var watched []netlist.Net
	for net, read := range c.read {
		if read {
			watched = append(watched, netlist.Net(net))
		}
	}
	model, err := compile(c.netlist, c.backend.isa().Narrow(), watched, nil)
	if err != nil {
		return // the gates give the same results
	}
	c.model, c.frame = model, kernel.NewFrame(model.settle)
	c.cells = unsafe.Slice((*cell)(c.frame.Slots(0, model.size)), model.size)
	for slot, net := range model.sources {
		c.cells[slot][0] = uint64(c.values[net])
	}
}

// catchUp comes before any use of the inputs' and flip-flops' cells between two Settles.
func (c *Circuit) catchUp() {
	if len(c.settled) == 0 {
		c.settled = append(c.settled, c.cells[:len(c.model.sources)]...)
	}
	c.scatterPending()
}

func (c *Circuit) scatterPending() {
	for _, port := range c.pending {
		port.scatter()
	}
	c.pending = c.pending[:0]
}

// decompile repeats the last Settle gate by gate, and then what has been set or clocked since.
func (c *Circuit) decompile() {
	restore := func(cells []cell) {
		for slot, net := range c.model.sources {
			c.values[net] = uint8(cells[slot][0] & 1)
		}
	}
	c.catchUp()
	restore(c.settled)
	c.settlePlainly()
	restore(c.cells)
	c.model, c.frame, c.cells = nil, nil, nil
}
