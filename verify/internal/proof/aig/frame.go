package aig

import (
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Circuit is a netlist that is ready to be copied into graphs. Many goroutines may share one.
type Circuit struct {
	*netlist.Netlist
	depth []int32
}

// NewCircuit prepares a netlist.
func NewCircuit(n *netlist.Netlist) *Circuit {
	c := &Circuit{n, make([]int32, len(n.Gates))}
	for net := range n.Gates {
		if gate := &n.Gates[net]; gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				c.depth[net] = max(c.depth[net], c.depth[in]+1)
			}
		}
	}
	return c
}

// Frame is one cycle of a circuit in a graph. It builds a gate only when that is asked for,
// and so builds nothing behind a multiplexer or an AND that is shut.
type Frame struct {
	graph   *Graph
	circuit *Circuit
	values  []Lit // one more than the literal, and 0 before it is built
}

// Frame starts a cycle. Inputs and flip-flops that are not set are low.
func (g *Graph) Frame(c *Circuit) *Frame {
	f := &Frame{g, c, make([]Lit, len(c.Gates))}
	f.Set(netlist.One, True)
	return f
}

// Set gives a net its value, before anything reads it. For a gate, that cuts off what drives it.
func (f *Frame) Set(net netlist.Net, value Lit) { f.values[net] = value + 1 }

// SetWord is Set for several nets.
func (f *Frame) SetWord(nets []netlist.Net, value Word) {
	for i, net := range nets {
		f.Set(net, value.Bit(i))
	}
}

// Word is Of for several nets.
func (f *Frame) Word(nets []netlist.Net) Word {
	return WordOf(len(nets), func(i int) Lit { return f.Of(nets[i]) })
}

// Of returns a net's value.
func (f *Frame) Of(net netlist.Net) Lit {
	if f.values[net] == 0 {
		f.Set(net, f.build(&f.circuit.Gates[net]))
	}
	return f.values[net] - 1
}

func (f *Frame) build(gate *netlist.Gate) Lit {
	g, a, b := f.graph, gate.In[0], gate.In[1]
	switch gate.Kind {
	case netlist.Not:
		return f.Of(a).Not()
	case netlist.Xor:
		return g.Xor(f.Of(a), f.Of(b))
	case netlist.And, netlist.Or:
		if f.circuit.depth[b] < f.circuit.depth[a] {
			a, b = b, a
		}
		isOr := gate.Kind == netlist.Or
		if f.Of(a) == Bool(isOr) {
			return Bool(isOr)
		}
		return g.And(f.Of(a).NotIf(isOr), f.Of(b).NotIf(isOr)).NotIf(isOr)
	case netlist.Mux:
		condition := f.Of(a)
		if condition.IsConstant() {
			return f.Of(gate.In[1+condition])
		}
		return g.Mux(condition, f.Of(gate.In[2]), f.Of(b))
	}
	return False
}
