package control_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// speakingUnits have, among them, every state of every family.
var speakingUnits = []string{
	"e4m3:small,ops=default+min_num+fnmsub", "e5m6:balanced,div=srt4,traps=on", "e4m3:small,div=restoring,mul=tree,ops=mul+div+sqrt+rem",
	"e4m3:div=nonperforming,ops=div+sqrt", "e4m3:fast", "e4m3:fast,stages=0,ops=add+sub+mul",
}

// listener keeps what a unit says.
type listener struct {
	teller *netlist.Teller
	cycles [][]netlist.Told
}

func (l *listener) Start(n *netlist.Netlist) error {
	l.teller = netlist.NewTeller(n)
	return nil
}

func (l *listener) Cycle(probe sim.Probe) error {
	l.cycles = append(l.cycles, l.teller.Cycle(probe.Bit))
	return nil
}

func listen(t *testing.T, d *device.Device, c format.Case) (sim.Result, [][]netlist.Told) {
	t.Helper()
	var l listener
	result, err := sim.EvalDevice(t.Context(), d, c, &l)
	if err != nil {
		t.Fatal(err)
	}
	return result, l.cycles[len(l.cycles)-result.Cycles-1:]
}

func textOf(topic netlist.Topic, told ...netlist.Told) string {
	var text strings.Builder
	for _, sentence := range told {
		if sentence.Topic == topic {
			text.WriteString(sentence.Text + "\n")
		}
	}
	return text.String()
}

func TestEveryStateHasWords(t *testing.T) {
	t.Parallel()
	for _, name := range speakingUnits {
		n := build(t, name).Netlist
		gates := slices.Concat(n.Gates, n.Story.Gates)
		required := map[netlist.Net]bool{} // by some sentence, to be high
		var note func(net netlist.Net)
		note = func(net netlist.Net) {
			if required[net] = true; gates[net].Kind == netlist.And {
				note(gates[net].In[0])
				note(gates[net].In[1])
			}
		}
		for _, sentence := range n.Story.Sentences {
			if sentence.Topic == netlist.Step {
				note(sentence.When)
			}
		}
		for _, fsm := range n.FSMs {
			for _, state := range fsm.States {
				if !required[state.Active] {
					t.Errorf("%s: state %s has no words; give it some with Say", name, state.Name)
				}
			}
		}
	}
}

func TestEveryCycleAndFlagIsTold(t *testing.T) {
	t.Parallel()
	for _, name := range speakingUnits {
		d, random := build(t, name).Device(), rand.New(rand.NewPCG(1, 2))
		if d.NeedsProgram != nil {
			continue
		}
		for _, op := range d.Operations {
			for range 6 {
				c := format.Case{Op: op.Op, Mode: d.Modes[random.IntN(len(d.Modes))].Rounding}
				operands := make([]format.Word, len(op.Operands))
				for i, f := range op.Operands {
					operands[i] = format.Word{random.Uint64(), random.Uint64()}.Low(f.Width())
				}
				c.SetOperands(operands...)
				result, cycles := listen(t, d, c)
				for i, told := range cycles {
					if textOf(netlist.Step, told...) == "" {
						t.Fatalf("%s: %v %v says nothing in cycle %d", name, op.Op, op.Hex(c), i)
					}
				}
				conclusion := strings.ToLower(textOf(netlist.Rounding, slices.Concat(cycles...)...))
				for _, flag := range (^format.Flags(0)).Names() {
					if rose := slices.Contains(result.Flags.Names(), flag); rose != strings.Contains(conclusion, flag+" rises") {
						t.Fatalf("%s: %v %v raises %v, but concludes:\n%s", name, op.Op, op.Hex(c), result.Flags, conclusion)
					}
				}
			}
		}
	}
}

// TestWorkedExamples keeps what each algorithm says. After a deliberate change, run it with -update.
func TestWorkedExamples(t *testing.T) {
	t.Parallel()
	var got strings.Builder
	for _, example := range workedExamples {
		d := build(t, example.unit).Device()
		_, cycles := listen(t, d, caseOf(t, d.Format, example.operation))
		got.WriteString("# " + example.operation + " on " + example.unit + "\n")
		for i, told := range cycles {
			for line := range strings.Lines(textOf(netlist.Step, told...)) {
				fmt.Fprintf(&got, "%d  %s", i, line)
			}
		}
		got.WriteString(textOf(netlist.Rounding, slices.Concat(cycles...)...) + "\n")
	}
	holdTo(t, "testdata/words.txt", []byte(got.String()))
}

var workedExamples = []struct{ unit, operation string }{
	{"e4m3:small", "add 30 3.25"},
	{"e4m3:small", "sub 1.5 1.25"},
	{"e4m3:small", "mul 1.625 1.25"},
	{"e4m3:small", "div 5 7"},
	{"e4m3:small", "sqrt 2"},
	{"e4m3:small", "rem 14 3"},
	{"e4m3:small", "div 1 0"},
	{"e4m3:small,ops=div,div=restoring", "div 5 3"},
	{"e4m3:balanced", "mul 0x03 0.75"},
	{"e4m3:balanced", "fma 1.5 1.375 -2"},
	{"e4m3:balanced", "to_i32 2.5"},
	{"e4m3:balanced", "round -3.75"},
	{"e4m3:balanced", "lt 1 2"},
	{"e4m3:fast", "div 5 7"},
	{"e4m3:fast", "add 30 3.25"},
	{"e4m3:fast,stages=0,ops=add+mul", "add 30 3.25"},
	{"e4m3:fast,stages=2,ops=add+mul", "mul 240 1.25"},
}
