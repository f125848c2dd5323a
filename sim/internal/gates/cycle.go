package gates

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

const unbuilt Lit = -1

// Cycle is a netlist in one clock cycle. It copies a net into the graph only
// when asked for it, so logic that is unread or masked by a constant costs nothing.
type Cycle struct {
	// Alter, if set, stands between each net and its readers.
	Alter func(netlist.Net, Lit) Lit

	graph  *Graph
	gates  []netlist.Gate
	source func(netlist.Net) Lit
	built  []Lit
}

// Cycle starts a copy of a netlist. Source is asked at most once for each input and flip-flop.
func (g *Graph) Cycle(n *netlist.Netlist, source func(netlist.Net) Lit) *Cycle {
	return &Cycle{graph: g, gates: n.Gates, source: source, built: slices.Repeat([]Lit{unbuilt}, len(n.Gates))}
}

// Net returns a net's settled value.
func (c *Cycle) Net(net netlist.Net) Lit {
	if c.built[net] == unbuilt {
		lit := c.build(net)
		if c.Alter != nil {
			lit = c.Alter(net, lit)
		}
		c.built[net] = lit
	}
	return c.built[net]
}

// Nets returns the settled values of a bus.
func (c *Cycle) Nets(nets []netlist.Net) []Lit {
	lits := make([]Lit, len(nets))
	for i, net := range nets {
		lits[i] = c.Net(net)
	}
	return lits
}

// Next returns what a flip-flop takes at the edge that ends the cycle.
func (c *Cycle) Next(flop netlist.Net) Lit { return c.Net(c.gates[flop].In[0]) }

func (c *Cycle) build(net netlist.Net) Lit {
	gate := &c.gates[net]
	switch gate.Kind {
	case netlist.Constant:
		return Const(net == netlist.One)
	case netlist.Input, netlist.Flop:
		return c.source(net)
	}
	first := c.Net(gate.In[0])
	switch gate.Kind {
	case netlist.Not:
		return first.Not()
	case netlist.And:
		if first == False {
			return False
		}
		return c.graph.And(first, c.Net(gate.In[1]))
	case netlist.Or:
		if first == True {
			return True
		}
		return c.graph.Or(first, c.Net(gate.In[1]))
	case netlist.Xor:
		return c.graph.Xor(first, c.Net(gate.In[1]))
	}
	if first.IsConst() {
		return c.Net(gate.In[1+first])
	}
	return c.graph.Mux(first, c.Net(gate.In[1]), c.Net(gate.In[2]))
}

// OfKind lists a netlist's inputs, or its flip-flops.
func OfKind(n *netlist.Netlist, kind netlist.Kind) []netlist.Net {
	var nets []netlist.Net
	for i := range n.Gates {
		if n.Gates[i].Kind == kind {
			nets = append(nets, netlist.Net(i))
		}
	}
	return nets
}

// PowersUpHigh reports whether a flip-flop starts as 1.
func PowersUpHigh(n *netlist.Netlist, flop netlist.Net) bool {
	return n.Gates[flop].In[1] == netlist.One
}
