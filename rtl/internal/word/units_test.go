package word_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// compareWithGates gives both forms of a design the same random inputs, stalls and resets. It returns how many results it compared.
func compareWithGates(t *testing.T, d *word.Design, cycles int) (results int) {
	t.Helper()
	n, words, random := d.Gates, word.NewSimulator(d), rand.New(rand.NewPCG(1, 2))
	levels := make(word.Bus, len(n.Gates))
	levels[netlist.One] = netlist.One
	for net, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			levels[net] = gate.In[1]
		}
	}
	for cycle := range cycles {
		inputs := map[string]word.Bus{}
		for _, port := range n.Inputs {
			// Words of mostly zeros or mostly ones reach the corners.
			chance := []float64{0.1, 0.5, 0.5, 0.9}[random.IntN(4)]
			if port.Name == netlist.ResetPort {
				chance = 0.005
			}
			for _, net := range port.Nets {
				if levels[net] = netlist.Zero; random.Float64() < chance {
					levels[net] = netlist.One
				}
				inputs[port.Name] = append(inputs[port.Name], levels[net])
			}
		}
		for net, gate := range n.Gates {
			if gate.Kind.IsLogic() {
				levels[net] = logic.Evaluate(gate.Kind, [3]netlist.Net{levels[gate.In[0]], levels[gate.In[1]], levels[gate.In[2]]})
			}
		}
		outputs := words.Cycle(inputs)
		valid := !slices.Equal(outputs["out_valid"], word.Bus{netlist.Zero})
		for _, port := range n.Outputs {
			if !valid && port.Name != "out_valid" && port.Name != "in_ready" {
				continue
			}
			for i, net := range port.Nets {
				if outputs[port.Name][i] != levels[net] {
					t.Fatalf("in cycle %d, %s[%d] is %d, and %d in the gates", cycle, port.Name, i, outputs[port.Name][i], levels[net])
				}
			}
		}
		if valid {
			results++
		}
		before := slices.Clone(levels)
		for net, gate := range n.Gates {
			if gate.Kind == netlist.Flop {
				levels[net] = before[gate.In[0]]
			}
		}
	}
	return results
}

func record(t *testing.T, spec control.Spec) *word.Design {
	t.Helper()
	recording, err := spec.Record()
	if err != nil {
		t.Fatal(err)
	}
	return word.Open(recording)
}

func parse(t *testing.T, name string) control.Spec {
	t.Helper()
	spec, err := control.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestUnitsBehaveAsTheirGates(t *testing.T) {
	for _, name := range []string{
		"e4m3:small,ops=add+mul+div+sqrt", "e4m3:balanced,ops=mul+fma+rem,traps=on", "e4m3:fast,stages=3,ops=add+fma+div",
		"binary16:fast,stages=0,ops=mul", "binary16:fast,stages=2,ops=add+sub", "e4m3fn:fast,dot=2,acc=binary16", "wehner-m7e4:small",
	} {
		t.Run(name, func(t *testing.T) {
			if results := compareWithGates(t, record(t, parse(t, name)), 400); results < 20 {
				t.Errorf("only %d results were compared", results)
			}
		})
	}
}

func count(d *word.Design, kind word.Kind) (n int) {
	for _, node := range d.Nodes {
		if node.Kind == kind {
			n++
		}
	}
	return n
}

func TestOnlyLiveOperationsAndStatesRemain(t *testing.T) {
	d := record(t, parse(t, "binary16:balanced,mul=tree,ops=add"))
	if n := count(d, word.Multiply); n != 0 {
		t.Errorf("a unit that only adds has %d multipliers", n)
	}
	var recorded, built []string
	for _, node := range d.Nodes {
		recorded = append(recorded, node.States...)
	}
	for _, state := range d.Gates.FSMs[0].States {
		built = append(built, state.Name)
	}
	if !slices.Equal(recorded, built) {
		t.Errorf("the states are %v, and %v in the gates", recorded, built)
	}
	if n := count(record(t, parse(t, "binary16:fast,ops=mul")), word.Multiply); n != 1 {
		t.Errorf("a pipelined multiplier has %d of *, want 1", n)
	}
}

func TestAnAdderOfOnesOwnStaysLogic(t *testing.T) {
	own := func(a, b rtl.Bus, carry rtl.Bit) datapath.Sum {
		value := rtl.BusOf(a.Width(), func(i int) rtl.Bit {
			differ := a.Bit(i).Xor(b.Bit(i))
			sum := differ.Xor(carry)
			carry = rtl.Choose(differ, carry, a.Bit(i))
			return sum
		})
		return datapath.Sum{Value: value, Carry: carry}
	}
	d := record(t, parse(t, "e4m3:fast,stages=0,ops=add").WithAdder("own", own))
	if n := count(d, word.Add) + count(d, word.Subtract); n != 0 {
		t.Errorf("%d operators took the adder's place", n)
	}
	compareWithGates(t, d, 200)
}

func TestAnInstanceIsRecordedAsItsGates(t *testing.T) {
	unit, err := control.Build("e3m2:small,ops=add")
	if err != nil {
		t.Fatal(err)
	}
	recording, err := rtl.Record("outer", func(m *rtl.Module) {
		inputs := map[string]rtl.Bus{}
		for _, port := range unit.Netlist.Inputs {
			inputs[port.Name] = m.Input(port.Name, len(port.Nets))
		}
		leave := m.Enter("inner")
		valueOf := m.Instance(unit.Netlist, func(port netlist.Port) rtl.Bus { return inputs[port.Name] })
		leave()
		for _, port := range unit.Netlist.Outputs {
			m.Output(port.Name, valueOf(port.Nets))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if results := compareWithGates(t, word.Open(recording), 300); results < 20 {
		t.Errorf("only %d results were compared", results)
	}
}
