package rtl_test

import (
	"testing"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func build(t *testing.T, describe func(m *rtl.Module)) *netlist.Netlist {
	t.Helper()
	n, err := rtl.Build("top", describe)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// bench evaluates a netlist gate by gate.
type bench struct {
	*netlist.Netlist
	values []netlist.Net
}

type ports map[string]int

func newBench(n *netlist.Netlist) *bench {
	b := &bench{n, make([]netlist.Net, len(n.Gates))}
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			b.values[i] = gate.In[1]
		}
	}
	b.values[netlist.One] = netlist.One
	return b
}

// settle drives every input, with zero where none is given.
func (b *bench) settle(inputs ports) *bench {
	for _, port := range b.Inputs {
		for i, net := range port.Nets {
			b.values[net] = netlist.Net(inputs[port.Name] >> i & 1)
		}
	}
	for i, gate := range b.Gates {
		if gate.Kind.IsLogic() {
			b.values[i] = logic.Evaluate(gate.Kind, [3]netlist.Net{b.values[gate.In[0]], b.values[gate.In[1]], b.values[gate.In[2]]})
		}
	}
	return b
}

// cycle runs one clock cycle, and settles again after the edge.
func (b *bench) cycle(inputs ports) *bench {
	before := append([]netlist.Net(nil), b.settle(inputs).values...)
	for i, gate := range b.Gates {
		if gate.Kind == netlist.Flop {
			b.values[i] = before[gate.In[0]]
		}
	}
	return b.settle(inputs)
}

func (b *bench) read(port string) (value int) {
	for i, net := range b.Port(port) {
		value |= int(b.values[net]) << i
	}
	return value
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}
