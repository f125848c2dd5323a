package sim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

// Testbench drives any netlist by the names of its ports, a cycle at a time.
// It keeps its first error for [Testbench.Err], and does nothing after one.
// Ports of more than 64 bits need an [engine.Circuit].
type Testbench struct {
	netlist   *netlist.Netlist
	circuit   *engine.Circuit
	observers []Observer
	err       error
}

const testbenchBits = 64

// NewTestbench powers a netlist up, with its inputs low. The observers see every cycle.
func NewTestbench(n *netlist.Netlist, observers ...Observer) *Testbench {
	t := &Testbench{netlist: n, circuit: engine.NewCircuit(n), observers: observers}
	for _, observer := range observers {
		if t.err == nil {
			t.err = observer.Start(n)
		}
	}
	return t
}

// Set drives an input from now on.
func (t *Testbench) Set(input string, value uint64) {
	nets := t.find("input", input, t.netlist.Inputs)
	if value>>len(nets) != 0 {
		t.err = cmp.Or(t.err, fmt.Errorf("%d does not fit the %d bits of input %s", value, len(nets), input))
	}
	if t.err == nil {
		t.circuit.Set(nets, format.Word{value})
	}
}

// Get returns what an output settles to in this cycle.
func (t *Testbench) Get(output string) uint64 {
	nets := t.find("output", output, t.netlist.Outputs)
	t.circuit.Settle()
	return t.circuit.Get(nets)[0]
}

// Step ends the cycle with a rising edge, and reports whether all is well so far.
func (t *Testbench) Step() bool {
	if t.err == nil {
		t.err = observe(t.circuit, t.observers)
		t.circuit.Clock()
	}
	return t.err == nil
}

// Err returns the first error: a wrong name or value, or an observer's.
func (t *Testbench) Err() error { return t.err }

func (t *Testbench) find(kind, name string, ports []netlist.Port) []netlist.Net {
	switch i := slices.IndexFunc(ports, func(p netlist.Port) bool { return p.Name == name }); {
	case t.err != nil:
	case i < 0:
		var names []string
		for _, port := range ports {
			names = append(names, port.Name)
		}
		t.err = fmt.Errorf("%s has no %s %q; it has %s", t.netlist.Name(), kind, name, strings.Join(names, ", "))
	case len(ports[i].Nets) > testbenchBits:
		t.err = fmt.Errorf("%s %s has %d bits, and a testbench takes %d", kind, name, len(ports[i].Nets), testbenchBits)
	default:
		return ports[i].Nets
	}
	return nil
}
