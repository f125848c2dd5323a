package engine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/internal/plain"
)

func TestMain(m *testing.M) { plain.Main(m) }

var backends = []engine.Backend{engine.Portable, engine.AVX2, engine.Native}

func someNets(random *rand.Rand, n *netlist.Netlist, oneIn int) (nets []netlist.Net) {
	for net := range n.Gates {
		if random.IntN(oneIn) == 0 {
			nets = append(nets, netlist.Net(net))
		}
	}
	return nets
}

func TestMachinesKeepStepWithPlainGates(t *testing.T) {
	for _, backend := range backends {
		t.Run(backend.String(), rapid.MakeCheck(func(t *rapid.T) {
			n, random := plain.Draw(t)
			options := engine.Options{Backend: backend, Watch: someNets(random, n, 10), WatchAll: rapid.Bool().Draw(t, "watch all")}
			if rapid.Bool().Draw(t, "faults") {
				options.Faulty = someNets(random, n, 5)
			}
			machine, err := engine.NewMachine(n, options)
			if err != nil {
				t.Fatal(err)
			}
			readable := slices.Concat(options.Watch, n.Outputs[0].Nets, plain.Flops(n))
			if options.WatchAll {
				readable = someNets(random, n, 1)
			}
			for range 2 {
				keepStep(t, random, n, machine, readable, options.Faulty)
				machine.PowerUp()
			}
		}))
	}
}

func keepStep(t *rapid.T, random *rand.Rand, n *netlist.Netlist, machine *engine.Machine, readable, faulty []netlist.Net) {
	models := make([]*plain.Model, machine.Lanes()/64)
	for word := range models {
		models[word] = plain.New(n)
	}
	for _, net := range faulty {
		lane, high := random.IntN(machine.Lanes()), random.IntN(2) == 1
		machine.Stick(net, lane, high)
		models[lane/64].Stick(net, lane%64, high)
	}
	for cycle := range 4 {
		for _, input := range n.Inputs[0].Nets {
			for word, model := range models {
				model.Nets[input] = random.Uint64()
				machine.Net(input)[word] = model.Nets[input]
			}
		}
		machine.Settle()
		for word, model := range models {
			model.Settle()
			for _, net := range readable {
				if got := machine.Net(net)[word]; got != model.Nets[net] {
					t.Fatalf("cycle %d, net %d, word %d: got %x, want %x", cycle, net, word, got, model.Nets[net])
				}
			}
			model.Clock()
		}
		machine.Clock()
	}
}

// A circuit is compiled after some hundreds of cycles, and goes back to its
// gates whenever a new net is read, even between Clock and Settle.
func TestCircuitsKeepStepWithPlainGates(t *testing.T) {
	for _, backend := range backends {
		t.Run(backend.String(), rapid.MakeCheck(func(t *rapid.T) {
			n, random := plain.Draw(t)
			circuit, model := engine.NewCircuitOn(n, backend), plain.New(n)
			inputs, outputs := n.Inputs[0].Nets, n.Outputs[0].Nets
			inputPort, outputPort := circuit.PortsOf(inputs)[0], circuit.PortsOf(outputs)[0]
			peek := func(cycle int) {
				if net := netlist.Net(random.IntN(len(n.Gates))); cycle > 0 && random.IntN(150) == 0 && circuit.Bit(net) != (model.Nets[net]&1 != 0) {
					t.Fatalf("cycle %d: net %d differs", cycle, net)
				}
			}
			for cycle := range min(500, 600_000/len(n.Gates)) {
				word := random.Uint64()
				if inputPort.Set(word ^ uint64(cycle%2)); cycle%2 == 1 {
					circuit.Set(inputs, format.Word{word})
				}
				for i, input := range inputs {
					model.Nets[input] = word >> i & 1
				}
				if cycle%3 == 0 && inputPort.Get() != model.Number(inputs, 0) {
					t.Fatalf("cycle %d: the inputs do not read as they were set", cycle)
				}
				peek(cycle)
				circuit.Settle()
				model.Settle()
				if got, want := circuit.Get(outputs)[0], model.Number(outputs, 0); got != want || outputPort.Get() != want {
					t.Fatalf("cycle %d: got %x, and %x from a port, want %x", cycle, got, outputPort.Get(), want)
				}
				peek(cycle)
				circuit.Clock()
				model.Clock()
				peek(cycle)
			}
		}))
	}
}

func TestSetAndGetTranspose(t *testing.T) {
	n := &netlist.Netlist{Gates: make([]netlist.Gate, 2)}
	var inputs []netlist.Net
	for range 64 {
		inputs, n.Gates = append(inputs, netlist.Net(len(n.Gates))), append(n.Gates, netlist.Gate{Kind: netlist.Input})
	}
	machine, err := engine.NewMachine(n, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		nets := inputs[:rapid.IntRange(0, 64).Draw(t, "width")]
		values := rapid.SliceOfN(rapid.Uint64(), 0, machine.Lanes()).Draw(t, "values")
		machine.Set(nets, values)
		got, want := make([]uint64, machine.Lanes()), make([]uint64, machine.Lanes())
		machine.Get(nets, got)
		for lane, value := range values {
			want[lane] = value & (1<<len(nets) - 1)
			for bit, net := range nets {
				if machine.Net(net)[lane/64]>>(lane%64)&1 != value>>bit&1 {
					t.Fatalf("lane %d lacks bit %d of %x", lane, bit, value)
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %x, want %x", got, want)
		}
	})
}
