package control_test

import (
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

// bench drives a unit's ports a cycle at a time.
type bench struct {
	*engine.Circuit
	pins     control.Pins
	operands []device.Port
}

func newBench(unit *control.Unit) bench {
	return bench{engine.NewCircuit(unit.Netlist), unit.Pins(), unit.Device().Ports.Operands}
}

func (b bench) drive(pin []netlist.Net, high bool) { b.Set(pin, format.Word{}.WithBit(0, high)) }

func (b bench) offer(c format.Case) {
	b.Set(b.pins.Op, format.Word{uint64(c.Op)})
	b.Set(b.pins.Mode, format.Word{uint64(c.Mode)})
	b.Set(b.pins.Traps, format.Word{uint64(c.Traps)})
	for i, operand := range b.operands {
		b.Set(operand.Nets, c.Operand(i))
	}
}

func (b bench) outcome() format.Outcome {
	return format.Outcome{Result: b.Get(b.pins.Result), Flags: format.Flags(b.Get(b.pins.Flags)[0]), NoResult: b.Get(b.pins.NoResult)[0] != 0}
}

// scramble fills every flip-flop at random, as real ones power up.
func (b bench) scramble(n *netlist.Netlist, random *rand.Rand) {
	for net, gate := range n.Gates {
		if gate.Kind == netlist.Flop {
			b.drive([]netlist.Net{netlist.Net(net)}, random.IntN(2) == 0)
		}
	}
}

// checkHandshake offers new inputs in every cycle, takes results at random, and resets now and then.
func checkHandshake(t *testing.T, name string) {
	t.Helper()
	unit, random := build(t, name), rand.New(rand.NewPCG(3, 4))
	var cases, owed []format.Case
	for _, op := range unit.Spec.Ops() {
		cases = append(cases, cornerCases(t, unit.Spec, op, 50)...)
	}
	b := newBench(unit)
	var held *format.Outcome
	results, waited := 0, 0
	for cycle := range 20_000 {
		c, reset := cases[random.IntN(len(cases))], cycle%1000 == 0 || random.IntN(300) == 0
		offered, taken := random.IntN(4) <= cycle/500%4, random.IntN(3) <= cycle/700%3
		if cycle%1000 == 0 {
			b.scramble(unit.Netlist, random)
		}
		b.offer(c)
		b.drive(b.pins.Reset, reset)
		b.drive(b.pins.InValid, offered)
		b.drive(b.pins.OutReady, taken)
		b.Settle()

		got, valid := b.outcome(), b.Bit(b.pins.OutValid[0])
		switch {
		case reset:
			owed, held, waited = nil, nil, 0
		case held != nil && (!valid || got != *held):
			t.Fatalf("cycle %d: a result changed before it was taken", cycle)
		case valid && len(owed) == 0:
			t.Fatalf("cycle %d: a result that nobody asked for", cycle)
		case valid && !agrees(t, unit.Spec, owed[0], got):
			t.FailNow()
		case valid && taken:
			owed, held, waited, results = owed[1:], nil, 0, results+1
		case valid:
			held = &got
		case len(owed) > 0:
			if waited++; waited > unit.Spec.CycleLimit() {
				t.Fatalf("cycle %d: the result of %v never came", cycle, owed[0].Op)
			}
		}
		if offered && !reset && b.Bit(b.pins.InReady[0]) {
			owed = append(owed, c)
		}
		b.Clock()
	}
	if results < 100 {
		t.Errorf("only %d results came", results)
	}
}

func TestEachAcceptedOperationGivesOneResultInOrder(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"e4m3:small", "e4m3:small,div=restoring,traps=on", "e4m3:balanced,div=srt4", "e4m3:fast,traps=on",
		"e4m3:fast,stages=1,ops=add+div", "e4m3:fast,stages=7,ops=mul+fma+sqrt", "e4m3:fast,ops=div", "e4m3:fast,div=radix64,ops=add+div+sqrt",
		"e4m3:tiny", "e4m3:tiny,ops=add+sub+mul+div+sqrt+min+lt+class", "e3m4:tiny,symbols=enhanced,traps=on,ops=add+mul+div+le",
		"e3m4:small,symbols=enhanced", "e3m4:fast,symbols=enhanced,traps=on", "wehner-m8e4:small", "wehner-m8e4:fast", "jones64:fast",
		"e2m1:dot=3,acc=e4m3,small", "e2m1:dot=2,acc=e4m3,sum=chain,small", "e2m1:dot=3,acc=e4m3,sum=aligned,block=2,scale=mx,small",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkHandshake(t, name)
		})
	}
}

func TestPipelineAcceptsAnOperationEveryCycle(t *testing.T) {
	t.Parallel()
	const stages = 5
	unit := build(t, "binary16:fast,stages=5")
	var cases []format.Case
	for i, c := range cornerCases(t, unit.Spec, format.FMA, 300) {
		c.Op = []format.Op{format.Add, format.Mul, format.FMA}[i%3]
		cases = append(cases, c)
	}
	b := newBench(unit)
	b.drive(b.pins.InValid, true)
	b.drive(b.pins.OutReady, true)
	for cycle, c := range cases {
		b.offer(c)
		b.Settle()
		if !b.Bit(b.pins.InReady[0]) || b.Bit(b.pins.OutValid[0]) != (cycle >= stages) {
			t.Fatalf("cycle %d: the pipeline has a bubble", cycle)
		}
		if cycle >= stages && !agrees(t, unit.Spec, cases[cycle-stages], b.outcome()) {
			t.FailNow()
		}
		b.Clock()
	}
}
