// Package plain serves the engine's tests: it draws random netlists, and
// evaluates them gate by gate, sharing no code with the engine.
package plain

import (
	"flag"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Main runs a package's tests with a fixed seed, unless -rapid.seed gives another.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// Draw returns a netlist with one input port and one output port, and random
// numbers to go on with. Nothing in it is simplified: gates may read constants,
// or one net twice, and flip-flops may feed each other.
func Draw(t *rapid.T) (*netlist.Netlist, *rand.Rand) {
	inputs, flops := rapid.IntRange(1, 64).Draw(t, "inputs"), rapid.IntRange(0, 40).Draw(t, "flops")
	logic := rapid.SampledFrom([]int{0, 3, 20, 100, 400, 2500}).Draw(t, "gates")
	// A short reach makes deep logic, and a long one spills registers.
	reach := rapid.SampledFrom([]int{4, 30, 3000}).Draw(t, "reach")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))

	n := &netlist.Netlist{Gates: make([]netlist.Gate, 2), Inputs: make([]netlist.Port, 1), Outputs: make([]netlist.Port, 1)}
	size := len(n.Gates) + inputs + flops + logic
	for range inputs {
		n.Inputs[0].Nets = append(n.Inputs[0].Nets, netlist.Net(len(n.Gates)))
		n.Gates = append(n.Gates, netlist.Gate{Kind: netlist.Input})
	}
	for range flops {
		n.Gates = append(n.Gates, netlist.Gate{Kind: netlist.Flop, In: [3]netlist.Net{netlist.Net(random.IntN(size)), netlist.Net(random.IntN(2))}})
	}
	for range logic {
		gate := netlist.Gate{Kind: netlist.Not + netlist.Kind(random.IntN(5))}
		for i := range gate.Fanin() {
			back := len(n.Gates)
			if random.IntN(4) > 0 {
				back = min(back, reach)
			}
			gate.In[i] = netlist.Net(len(n.Gates) - 1 - random.IntN(back))
		}
		n.Gates = append(n.Gates, gate)
	}
	for range rapid.IntRange(1, 64).Draw(t, "outputs") {
		n.Outputs[0].Nets = append(n.Outputs[0].Nets, netlist.Net(random.IntN(size)))
	}
	return n, random
}

// Flops lists a netlist's flip-flops.
func Flops(n *netlist.Netlist) (flops []netlist.Net) {
	for net, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			flops = append(flops, netlist.Net(net))
		}
	}
	return flops
}

// Model is 64 copies of a netlist.
type Model struct {
	Nets                  []uint64
	gates                 []netlist.Gate
	next, stuck, stuckAt1 []uint64
}

// New powers a netlist up.
func New(n *netlist.Netlist) *Model {
	words := func() []uint64 { return make([]uint64, len(n.Gates)) }
	m := &Model{gates: n.Gates, Nets: words(), next: words(), stuck: words(), stuckAt1: words()}
	m.Nets[netlist.One] = ^uint64(0)
	for _, flop := range Flops(n) {
		m.next[flop] = m.Nets[n.Gates[flop].In[1]]
	}
	m.Clock()
	return m
}

// Stick holds a net high or low in one copy.
func (m *Model) Stick(net netlist.Net, lane int, high bool) {
	if m.stuck[net] |= 1 << lane; high {
		m.stuckAt1[net] |= 1 << lane
	}
}

// Settle evaluates each gate in turn.
func (m *Model) Settle() {
	for net, gate := range m.gates {
		a, b, c, out := m.Nets[gate.In[0]], m.Nets[gate.In[1]], m.Nets[gate.In[2]], m.Nets[net]
		switch gate.Kind {
		case netlist.Not:
			out = ^a
		case netlist.And:
			out = a & b
		case netlist.Or:
			out = a | b
		case netlist.Xor:
			out = a ^ b
		case netlist.Mux:
			out = a&c | b&^a
		}
		m.Nets[net] = out&^m.stuck[net] | m.stuckAt1[net]
	}
	for net, gate := range m.gates {
		m.next[net] = m.Nets[gate.In[0]]
	}
}

// Clock gives each flip-flop what the last Settle left at its input.
func (m *Model) Clock() {
	for net, gate := range m.gates {
		if gate.Kind == netlist.Flop {
			m.Nets[net] = m.next[net]
		}
	}
}

// Number reads at most 64 nets of one copy, low bit first.
func (m *Model) Number(nets []netlist.Net, lane int) (number uint64) {
	for i, net := range nets {
		number |= m.Nets[net] >> lane & 1 << i
	}
	return number
}
