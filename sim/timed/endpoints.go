package timed

import (
	"cmp"
	"fmt"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// endpoint is a net that must have settled by the edge, and the name of the bit that takes it.
type endpoint struct {
	net  netlist.Net
	name string
}

func endpointsOf(n *netlist.Netlist) (endpoints []endpoint) {
	names := map[netlist.Net]string{}
	for _, signal := range n.Signals {
		for i, net := range signal.Nets {
			if signal.Register && names[net] == "" {
				names[net] = bitName(n.Scoped(signal.Module, signal.Name), signal.Low+i, signal.Low+len(signal.Nets))
			}
		}
	}
	for _, fsm := range n.FSMs {
		for _, state := range fsm.States {
			names[state.Active] = n.Scoped(fsm.Module, fsm.Name+"."+state.Name)
		}
	}
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			endpoints = append(endpoints, endpoint{gate.In[0], cmp.Or(names[netlist.Net(i)], fmt.Sprintf("flop_%d", i))})
		}
	}
	for _, port := range n.Outputs {
		for i, net := range port.Nets {
			endpoints = append(endpoints, endpoint{net, bitName(port.Name, i, len(port.Nets))})
		}
	}
	return endpoints
}

func bitName(name string, bit, width int) string {
	if width == 1 {
		return name
	}
	return fmt.Sprintf("%s[%d]", name, bit)
}
