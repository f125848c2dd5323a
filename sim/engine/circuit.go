package engine

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Circuit is one running copy of a netlist, whose every net can be read.
type Circuit struct {
	gates  []netlist.Gate
	values []uint8
	flops  []netlist.Net
	next   []uint8
}

// NewCircuit powers a netlist up, with its inputs low.
func NewCircuit(n *netlist.Netlist) *Circuit {
	c := &Circuit{gates: n.Gates, values: make([]uint8, len(n.Gates))}
	c.values[netlist.One] = 1
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			c.flops, c.values[i] = append(c.flops, netlist.Net(i)), uint8(gate.In[1])
		}
	}
	c.next = make([]uint8, len(c.flops))
	return c
}

// Set drives inputs or flip-flops, low bit first.
func (c *Circuit) Set(nets []netlist.Net, word format.Word) {
	for i, net := range nets {
		c.values[net] = uint8(word[i/64] >> (i % 64) & 1)
	}
}

// Get reads nets, low bit first, as the last Settle left them.
func (c *Circuit) Get(nets []netlist.Net) (word format.Word) {
	for i, net := range nets {
		word[i/64] |= uint64(c.values[net]) << (i % 64)
	}
	return word
}

// Bit reads one net, as the last Settle left it.
func (c *Circuit) Bit(net netlist.Net) bool { return c.values[net] != 0 }

// Settle evaluates every gate.
func (c *Circuit) Settle() {
	v := c.values
	for i := range c.gates {
		switch g := &c.gates[i]; g.Kind {
		case netlist.Not:
			v[i] = v[g.In[0]] ^ 1
		case netlist.And:
			v[i] = v[g.In[0]] & v[g.In[1]]
		case netlist.Or:
			v[i] = v[g.In[0]] | v[g.In[1]]
		case netlist.Xor:
			v[i] = v[g.In[0]] ^ v[g.In[1]]
		case netlist.Mux:
			v[i] = v[g.In[1+v[g.In[0]]]]
		}
	}
}

// Clock is a rising edge: each flip-flop takes the value that the last Settle left at its input.
func (c *Circuit) Clock() {
	for i, flop := range c.flops {
		c.next[i] = c.values[c.gates[flop].In[0]]
	}
	for i, flop := range c.flops {
		c.values[flop] = c.next[i]
	}
}
