package logic

import "github.com/fpusim/fpusim/rtl/netlist"

// stuckFlops finds the flip-flops that keep their power-up value whatever the
// inputs do. It supposes that all of them do, and simulates with a third,
// unknown value until no more are found to change.
func stuckFlops(n *netlist.Netlist) map[net]net {
	stuck := map[net]net{}
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			stuck[net(i)] = gate.In[1]
		}
	}
	values := make([]net, len(n.Gates))
	values[one] = one
	for changed := true; changed; {
		for i := 2; i < len(n.Gates); i++ {
			gate := &n.Gates[i]
			if gate.Kind.IsLogic() {
				values[i] = EvaluateUnknown(gate.Kind, values[gate.In[0]], values[gate.In[1]], values[gate.In[2]])
			} else if value, ok := stuck[net(i)]; ok {
				values[i] = value
			} else {
				values[i] = Unknown
			}
		}
		changed = false
		for flop, value := range stuck {
			if values[n.Gates[flop].In[0]] != value {
				delete(stuck, flop)
				changed = true
			}
		}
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
