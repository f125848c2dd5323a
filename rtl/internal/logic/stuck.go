package logic

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// stuckFlops finds the flip-flops that keep their power-up value whatever the
// inputs do. It supposes that all of them do, and simulates with a third,
// unknown value until no more are found to change.
func stuckFlops(n *netlist.Netlist) map[net]net {
	values := slices.Repeat([]net{Unknown}, len(n.Gates))
	values[zero], values[one] = zero, one
	var flops, open []net // those that may still be stuck, and the logic that may still be known
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			flops, values[i] = append(flops, net(i)), gate.In[1]
		} else if gate.Kind.IsLogic() {
			open = append(open, net(i))
		}
	}
	for before := 0; len(flops) != before; {
		// What is unknown stays so, since each round only knows less.
		open = slices.DeleteFunc(open, func(i net) bool {
			gate := &n.Gates[i]
			values[i] = EvaluateUnknown(gate.Kind, values[gate.In[0]], values[gate.In[1]], values[gate.In[2]])
			return values[i] == Unknown
		})
		before = len(flops)
		flops = slices.DeleteFunc(flops, func(flop net) bool {
			if values[n.Gates[flop].In[0]] != values[flop] {
				values[flop] = Unknown
			}
			return values[flop] == Unknown
		})
	}
	stuck := map[net]net{}
	for _, flop := range flops {
		stuck[flop] = values[flop]
	}
	return stuck
}

// Unknown is the third value, beside Zero and One.
const Unknown netlist.Net = 2

// EvaluateUnknown is [Evaluate] for inputs that may be unknown.
func EvaluateUnknown(kind netlist.Kind, a, b, c netlist.Net) netlist.Net {
	switch {
	case kind == netlist.And && (a == zero || b == zero):
		return zero
	case kind == netlist.Or && (a == one || b == one):
		return one
	case kind == netlist.Mux && (a == zero || b == c):
		return b
	case kind == netlist.Mux && a == one:
		return c
	case a == Unknown || b == Unknown || c == Unknown:
		return Unknown
	}
	return Evaluate(kind, [3]net{a, b, c})
}
