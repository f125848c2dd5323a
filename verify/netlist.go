package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Net is a net of a unit, and its constant value: one that it never left, or one that it is stuck at.
type Net struct {
	Index netlist.Net `json:"net"`
	Value int         `json:"value"`
	// Name is a signal's bit where the net is one, else the gate and its module.
	Name   string `json:"name"`
	Module string `json:"module"`
}

// netNamer returns what describes the nets of a netlist.
func netNamer(n *netlist.Netlist) func(net netlist.Net, value int) Net {
	names := map[netlist.Net]string{}
	nameBits := func(name string, low int, nets []netlist.Net) {
		for i, net := range nets {
			if names[net] = name; len(nets) > 1 || low > 0 {
				names[net] = fmt.Sprintf("%s[%d]", name, low+i)
			}
		}
	}
	for _, signal := range n.Signals {
		nameBits(n.Scoped(signal.Module, signal.Name), signal.Low, signal.Nets)
	}
	for _, fsm := range n.FSMs {
		for _, state := range fsm.States {
			names[state.Active] = n.Scoped(fsm.Module, fsm.Name) + "." + state.Name
		}
	}
	for _, port := range slices.Concat(n.Outputs, n.Inputs) {
		nameBits(port.Name, 0, port.Nets)
	}
	return func(net netlist.Net, value int) Net {
		gate := n.Gates[net]
		described := Net{Index: net, Value: value, Name: names[net], Module: n.Path(gate.Module)}
		if described.Module == "" {
			described.Module = n.Name()
		}
		if described.Name == "" {
			described.Name = fmt.Sprintf("%v in %s", gate.Kind, described.Module)
		}
		return described
	}
}

// gateOutputs lists the nets that logic gates and flip-flops drive.
func gateOutputs(n *netlist.Netlist) (nets []netlist.Net) {
	for i, gate := range n.Gates {
		if gate.Kind.IsLogic() || gate.Kind == netlist.Flop {
			nets = append(nets, netlist.Net(i))
		}
	}
	return nets
}

// Plant returns a copy of a unit with a stuck-at fault, written NET=0 or NET=1
// with the index of a [Net].
func Plant(unit *control.Unit, fault string) (*control.Unit, error) {
	index, value, _ := strings.Cut(fault, "=")
	net, err := strconv.ParseInt(index, 10, 32)
	stuck := slices.Index([]string{"0", "1"}, value)
	if sites := gateOutputs(unit.Netlist); err != nil || stuck < 0 || !slices.Contains(sites, netlist.Net(net)) {
		return nil, fmt.Errorf("fault %q is not NET=0 or NET=1, with the number of a gate's net (below %d) as verify --faults lists it",
			fault, len(unit.Netlist.Gates))
	}
	faulty := *unit.Netlist
	faulty.Gates = slices.Clone(faulty.Gates)
	gate := &faulty.Gates[net]
	constant, opposite := netlist.Net(stuck), netlist.Net(1-stuck)
	if gate.Kind == netlist.Flop {
		gate.In = [3]netlist.Net{constant, constant}
	} else {
		gate.Kind, gate.In = netlist.Not, [3]netlist.Net{opposite}
	}
	return &control.Unit{Spec: unit.Spec, Netlist: &faulty}, nil
}
