package cell

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Fanouts returns, by net, the number of gate inputs and output port bits that it drives.
func Fanouts(n *netlist.Netlist) []int {
	fanouts := make([]int, len(n.Gates))
	for _, gate := range n.Gates {
		for _, in := range gate.Fanin() {
			fanouts[in]++
		}
	}
	for _, port := range n.Outputs {
		for _, net := range port.Nets {
			fanouts[net]++
		}
	}
	return fanouts
}

// Delays returns, by net, the ps that it takes to follow its gate's inputs or,
// for a flip-flop or an input, the clock edge.
func Delays(n *netlist.Netlist) []float64 {
	loads := Fanouts(n)
	for _, gate := range n.Gates {
		if gate.Kind == netlist.Xor { // it needs each input in both polarities
			loads[gate.In[0]]++
			loads[gate.In[1]]++
		}
	}
	delays := make([]float64, len(n.Gates))
	for net, gate := range n.Gates {
		if gate.Kind != netlist.Constant {
			delays[net] = Of(gate.Kind).Delay(loads[net])
		}
		if !isAndOr(gate.Kind) {
			continue
		}
		for _, in := range gate.Fanin() {
			if kind := n.Gates[in].Kind; loads[in] == 1 && kind == gate.Kind {
				delays[in] = inWiderGate
			} else if loads[in] == 1 && isAndOr(kind) {
				delays[in] = inAndOr
			}
		}
	}
	return delays
}

func isAndOr(kind netlist.Kind) bool { return kind == netlist.And || kind == netlist.Or }

// Path is a chain of gates from an input or a flip-flop to an output or a flip-flop.
type Path struct {
	// Delay is the time in ps from the clock edge until the last net has settled.
	Delay float64
	Steps []Step
	// Flop is the flip-flop that takes the last net; it is Zero if an output does.
	Flop netlist.Net
}

// Step is a net on a path, and the ps after the clock edge at which it has settled.
type Step struct {
	Net     netlist.Net
	Arrival float64
}

// arrivals returns, by net, the ps after the clock edge by which it has settled.
func arrivals(n *netlist.Netlist, delays []float64) []float64 {
	arrival := slices.Clone(delays)
	for net, gate := range n.Gates {
		if gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				arrival[net] = max(arrival[net], arrival[in]+delays[net])
			}
		}
	}
	return arrival
}

// CriticalPath returns the slowest path under [Delays]. It does not ask whether
// any input can exercise that path, so no output or flip-flop settles later.
func CriticalPath(n *netlist.Netlist) Path {
	arrival := arrivals(n, Delays(n))
	latest := func(nets []netlist.Net) netlist.Net {
		last := nets[0]
		for _, net := range nets {
			if arrival[net] > arrival[last] {
				last = net
			}
		}
		return last
	}
	ends := []netlist.Net{netlist.Zero}
	for _, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			ends = append(ends, gate.In[0])
		}
	}
	for _, port := range n.Outputs {
		ends = append(ends, port.Nets...)
	}

	end := latest(ends)
	path := Path{Delay: arrival[end]}
	if flop := slices.IndexFunc(n.Gates, func(g netlist.Gate) bool { return g.Kind == netlist.Flop && g.In[0] == end }); flop >= 0 {
		path.Flop = netlist.Net(flop)
	}
	for net := end; net > netlist.One; net = latest(n.Gates[net].Fanin()) {
		path.Steps = append(path.Steps, Step{Net: net, Arrival: arrival[net]})
		if !n.Gates[net].Kind.IsLogic() {
			break
		}
	}
	slices.Reverse(path.Steps)
	return path
}
