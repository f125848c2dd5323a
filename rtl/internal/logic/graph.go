// Package logic builds and simplifies graphs of gates.
package logic

import "github.com/fpusim/fpusim/rtl/netlist"

type net = netlist.Net

const (
	zero = netlist.Zero
	one  = netlist.One
)

// Graph collects gates. It folds constants as it goes, and never makes the same gate twice.
type Graph struct {
	Gates []netlist.Gate
	// Module is given to each new gate.
	Module netlist.ModuleID
	// Private keeps new gates from being shared with later ones.
	Private bool

	made index
}

// NewGraph returns a graph that holds only the two constants.
func NewGraph() *Graph { return newGraphFor(0) }

func newGraphFor(gates int) *Graph {
	return &Graph{Gates: make([]netlist.Gate, 2, 2+gates), made: newIndex(gates)}
}

// Add appends a gate as it is, for inputs and flip-flops, which are never shared.
func (g *Graph) Add(kind netlist.Kind, in [3]netlist.Net) netlist.Net {
	g.Gates = append(g.Gates, netlist.Gate{Kind: kind, In: in, Module: g.Module})
	return net(len(g.Gates) - 1)
}

// Make returns a net that computes a logic gate's function of the inputs.
func (g *Graph) Make(kind netlist.Kind, in [3]netlist.Net) netlist.Net {
	if in[0] <= one && in[1] <= one && in[2] <= one {
		return Evaluate(kind, in)
	}
	switch kind {
	case netlist.Not:
		return g.not(in[0])
	case netlist.And:
		return g.andOr(kind, zero, in[0], in[1])
	case netlist.Or:
		return g.andOr(kind, one, in[0], in[1])
	case netlist.Xor:
		return g.xor(in[0], in[1])
	default:
		return g.mux(in[0], in[1], in[2])
	}
}

// Evaluate returns a logic gate's output for inputs that are all constants.
func Evaluate(kind netlist.Kind, in [3]netlist.Net) netlist.Net {
	switch kind {
	case netlist.Not:
		return in[0] ^ one
	case netlist.And:
		return in[0] & in[1]
	case netlist.Or:
		return in[0] | in[1]
	case netlist.Xor:
		return in[0] ^ in[1]
	default:
		return in[1+in[0]]
	}
}

func (g *Graph) shared(kind netlist.Kind, in [3]net) net {
	slot := g.made.find(g.Gates, kind, in)
	if *slot != zero {
		return *slot
	}
	made := g.Add(kind, in)
	if !g.Private {
		*slot = made
		g.made.filled(g.Gates)
	}
	return made
}

// inverted returns x if a is Not(x).
func (g *Graph) inverted(a net) (x net, ok bool) {
	return g.Gates[a].In[0], g.Gates[a].Kind == netlist.Not
}

func (g *Graph) opposite(a, b net) bool {
	x, ok := g.inverted(max(a, b))
	return ok && x == min(a, b)
}

func (g *Graph) not(a net) net {
	if a <= one {
		return a ^ one
	}
	if x, ok := g.inverted(a); ok {
		return x
	}
	return g.shared(netlist.Not, [3]net{a})
}

// andOr makes an And or an Or; dominant is the constant that decides it alone.
func (g *Graph) andOr(kind netlist.Kind, dominant, a, b net) net {
	a, b = min(a, b), max(a, b)
	switch {
	case a == dominant || b == dominant || g.opposite(a, b):
		return dominant
	case a == dominant^one || a == b:
		return b
	}
	return g.shared(kind, [3]net{a, b})
}

func (g *Graph) xor(a, b net) net {
	a, b = min(a, b), max(a, b)
	switch {
	case a == b:
		return zero
	case a == zero:
		return b
	case a == one:
		return g.not(b)
	case g.opposite(a, b):
		return one
	}
	return g.shared(netlist.Xor, [3]net{a, b})
}

func (g *Graph) mux(selector, low, high net) net {
	if x, ok := g.inverted(selector); ok {
		return g.mux(x, high, low)
	}
	switch {
	case selector == zero || low == high:
		return low
	case selector == one:
		return high
	case low == zero || low == selector:
		return g.andOr(netlist.And, zero, selector, high)
	case high == one || high == selector:
		return g.andOr(netlist.Or, one, selector, low)
	case high == zero:
		return g.andOr(netlist.And, zero, g.not(selector), low)
	case low == one:
		return g.andOr(netlist.Or, one, g.not(selector), high)
	case g.opposite(low, high):
		return g.xor(selector, low)
	}
	return g.shared(netlist.Mux, [3]net{selector, low, high})
}
