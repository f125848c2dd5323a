package control_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/engine"
)

// speakingUnits have, among them, every state of every family.
var speakingUnits = []string{
	"e2m1fn:small,subnormals=flush,rounding=odd+stochastic,ops=fma+div+round+from_f32",
	"e4m3:small,ops=default+min_num+fnmsub", "e5m6:balanced,div=srt4,traps=on", "e4m3:small,div=restoring,mul=tree,ops=mul+div+sqrt+rem",
	"e4m3:div=nonperforming,ops=div+sqrt", "e4m6:div=radix64,ops=div+sqrt+rem", "e4m3:fast", "e4m3:fast,stages=0,ops=add+sub+mul",
	"e4m3:fast,stages=1,ops=add+sub", "e4m3:fast,stages=0,ops=mul+fma,mul=booth-tree",
	"e4m3:tiny,ops=add+sub+mul+div+sqrt+lt+min", "e4m4:tiny,symbols=enhanced,traps=on,ops=add+mul", "e2m1:tiny,ops=fma+class",
	"decimal32:small", "decimal32:balanced,div=restoring,traps=on", "decimal32:mul=tree,div=nonperforming,ops=mul+div", "decimal32:fast,traps=on",
	"wehner-m16e8:small", "wehner-m16e8:fast,ops=add+sub+mul+div", "jones64:balanced", "jones64:fast,stages=0,ops=add+mul",
	"e4m4:symbols=enhanced,traps=on", "e4m4:fast,symbols=enhanced,ops=add+mul+div+lt", "decimal32:symbols=enhanced,ops=add+div+le",
	"hawk:ops=add+div+from_i32,symbols=enhanced",
}

// story is what a unit says of an operation, cycle by cycle, and what it gives.
type story struct {
	format.Outcome
	cycles [][]netlist.Told
}

// listen runs operations or instructions one after another.
func listen(t *testing.T, d *device.Device, cases ...format.Case) []story {
	t.Helper()
	circuit, teller := engine.NewCircuitOn(d.Netlist, engine.Auto), netlist.NewTeller(d.Netlist)
	pins := driver.NewOne(d, circuit)
	err := pins.Reset(func() error {
		circuit.Settle()
		teller.Cycle(circuit.Bit)
		return nil
	})
	stories := make([]story, len(cases))
	for i := range cases {
		if err = errors.Join(err, pins.Load(&cases[i])); err != nil {
			t.Fatal(err)
		}
		for accepted, delivered := false, false; !delivered; circuit.Clock() {
			if len(stories[i].cycles) > d.Protocol.Limit {
				t.Fatalf("%v does not end", cases[i])
			}
			pins.Offer(!accepted, true)
			circuit.Settle()
			stories[i].cycles = append(stories[i].cycles, teller.Cycle(circuit.Bit))
			events := pins.Follow()
			if accepted, delivered = accepted || events.Accepted, events.Delivered; delivered {
				pins.Read(&stories[i].Outcome)
			}
		}
	}
	return stories
}

func (s story) String() string {
	var text strings.Builder
	for i, told := range s.cycles {
		for line := range strings.Lines(textOf(netlist.Step, told...)) {
			fmt.Fprintf(&text, "%d  %s", i, line)
		}
	}
	return text.String() + textOf(netlist.Rounding, slices.Concat(s.cycles...)...)
}

// fault says what a story lacks, or where it disagrees with the flags. With symbols, a flag that rose may be withdrawn.
func (s story) fault() string {
	for i, told := range s.cycles {
		if textOf(netlist.Step, told...) == "" {
			return fmt.Sprintf("it says nothing in cycle %d", i)
		}
	}
	all := slices.Concat(s.cycles...)
	conclusion := strings.ToLower(textOf(netlist.Rounding, all...))
	for _, flag := range (^format.Flags(0)).Names() {
		told := strings.LastIndex(conclusion, flag+" rises") > strings.LastIndex(conclusion, flag+" is withdrawn")
		if told != slices.Contains(s.Flags.Names(), flag) {
			return "it tells otherwise of " + flag
		}
	}
	if facts := strings.Count(textOf(netlist.Fact, all...), "\n"); facts != 4 && (facts != 0 || strings.Contains(conclusion, "is dropped")) {
		return fmt.Sprintf("it has %d facts of the rounding", facts)
	}
	return ""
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
		unit, random := build(t, name), rand.New(rand.NewPCG(1, 2))
		d := unit.Device()
		if d.NeedsProgram != nil {
			continue // TestEveryInstructionIsTold has it
		}
		for _, op := range d.Operations {
			cases := cornerCases(t, unit.Spec, op.Op, casesPerOperation)
			for i := range cases {
				cases[i].Mode = d.Modes[random.IntN(len(d.Modes))].Rounding
			}
			for i, told := range listen(t, d, cases...) {
				if fault := told.fault(); fault != "" {
					t.Fatalf("%s: %v %v gives %v, but %s:\n%v", name, op.Op, op.Hex(cases[i]), told.Flags, fault, told)
				}
			}
		}
	}
}

const casesPerOperation = 6

func TestEveryInstructionIsTold(t *testing.T) {
	t.Parallel()
	var program []format.Case
	random := rand.New(rand.NewPCG(1, 2))
	for _, status := range []uint64{0, hawkOn, hawkOn | format.FPLONG} {
		program = append(program, instruction(format.CoSet, status, format.COSTAT))
		for x := range uint64(16) {
			program = append(program, instruction(format.CoGet, 0, x), instruction(format.CoSet, random.Uint64()>>32, max(x, format.FPLOW)))
		}
	}
	for i, told := range listen(t, build(t, "hawk:fast,symbols=enhanced,ops=add+mul+div+from_i32").Device(), program...) {
		if fault := told.fault(); fault != "" {
			t.Fatalf("instruction %d gives %v, but %s:\n%v", i, told.Flags, fault, told)
		}
	}
}

const hawkOn = format.FPENAB | format.FPSEL

func instruction(op format.Op, word, x uint64) format.Case {
	c := format.Case{Op: op}
	c.SetOperands(format.Word{word}, format.Word{x})
	return c
}

// TestWorkedExamples keeps what each algorithm says. After a deliberate change, run it with -update.
func TestWorkedExamples(t *testing.T) {
	t.Parallel()
	var got strings.Builder
	for _, example := range workedExamples {
		d := build(t, example.unit).Device()
		fmt.Fprintf(&got, "# %s on %s\n%v\n", example.operation, example.unit, listen(t, d, caseOf(t, d.Format, example.operation))[0])
	}
	got.WriteString("# 1.5 + 2^-24, in short numbers, on hawk\n")
	for _, told := range listen(t, build(t, "hawk:ops=add").Device(), instruction(format.CoSet, hawkOn, format.COSTAT), instruction(format.CoSet, 0x3fc00000, format.FPA0),
		instruction(format.CoSet, 0x33800000, format.FPA0+format.FPADD), instruction(format.CoGet, 0, format.FPA0)) {
		got.WriteString(told.String())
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
	{"e4m3:tiny,ops=add+sub", "sub 30 3.25"},
	{"e4m3:tiny,ops=mul", "mul 0x03 0.75"},
	{"e4m3:tiny,ops=div", "div 5 7"},
	{"e4m3:tiny,ops=sqrt", "sqrt 2"},
	{"binary16:ops=div,div=radix64", "div 5 7"},
	{"e5m5:ops=sqrt,div=radix64", "sqrt 3"},
	{"e4m3:balanced", "mul 0x03 0.75"},
	{"e4m3:balanced", "fma 1.5 1.375 -2"},
	{"e4m3:balanced", "to_i32 2.5"},
	{"e4m3:balanced", "round -3.75"},
	{"e4m3:balanced", "lt 1 2"},
	{"e4m3:fast", "div 5 7"},
	{"e4m3:fast", "add 30 3.25"},
	{"e4m3:fast,stages=0,ops=add+mul", "add 30 3.25"},
	{"e4m3:fast,stages=2,ops=add+mul", "mul 240 1.25"},
	{"decimal32:small", "add 12345.67 0.125"},
	{"decimal32:balanced", "sub 1.20 1.3"},
	{"decimal32:balanced", "mul 18 1.3"},
	{"decimal32:balanced", "div 1.560 1.3"},
	{"decimal32:fast", "div 1 8"},
	{"decimal32:fast,stages=0,ops=add+mul", "add 9999999 0.55"},
	{"decimal32:fast,stages=0,ops=add+mul", "mul 1234567e90 25"},
	{"wehner-m16e8:balanced", "sub 1 0.1"},
	{"wehner-m16e8:balanced", "times_ten 0.1"},
	{"wehner-m16e8:balanced", "irem 14 3"},
	{"jones64:balanced", "add 1 -0.1"},
	{"jones64:fast,stages=0,ops=add+mul", "mul -0.1 3"},
	{"e4m4:fast,stages=0,ops=add+mul,symbols=enhanced", "mul OV 2"},
	{"e4m4:fast,stages=0,ops=add+mul,symbols=enhanced", "mul OV 0.5"},
	{"e4m4:balanced,symbols=enhanced", "add 240 240"},
}

func TestRegistersReadAsTheSentencesDo(t *testing.T) {
	t.Parallel()
	d := build(t, "e4m3:small,ops=div").Device()
	cycles := listen(t, d, caseOf(t, d.Format, "div 5 7"))[0].cycles
	for cycle, want := range map[int]string{
		1: "1.010, the remainder\n1.110 × 2^2\nno bit of the quotient yet\n",
		2: "-1.000, the remainder\n1.110 × 2^2\n0, the quotient so far\n",
		4: "-0.100, the remainder\n1.110 × 2^2\n0.10, the quotient so far\n",
	} {
		if got := textOf(netlist.Register, cycles[cycle]...); got != want {
			t.Errorf("in cycle %d X, Y and MQ read\n%swant\n%s", cycle, got, want)
		}
	}
}
