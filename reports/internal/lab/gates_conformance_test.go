//go:build conformance

package lab_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify"
)

// listedCycles is how many the page lists at once.
const listedCycles = 400

// listener keeps what a unit tells, cycle by cycle.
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

// expected runs a case as eval does, and returns what the page should show in the given cycle.
func expected(t *testing.T, d *device.Device, c format.Case, current int) shown {
	t.Helper()
	var l listener
	result, err := sim.EvalDevice(t.Context(), d, c, &l)
	if err != nil {
		t.Fatal(err)
	}
	operation, _ := d.Operation(c.Op)
	want := shown{Result: "none", Flags: "none", Cycles: strconv.Itoa(result.Cycles), Facts: map[string]string{}}
	if !result.NoResult {
		want.Result = d.Trim(result.Result, operation.Result).Hex(operation.Result.Width())
	}
	if flags := result.Flags.Names(); len(flags) > 0 {
		for i, name := range flags {
			if slices.Contains(c.Traps.Names(), name) {
				flags[i] += " (trapped)"
			}
		}
		want.Flags = strings.Join(flags, " ")
	}
	cycles := l.cycles[d.Protocol.ResetCycles:]
	for cycle, told := range cycles {
		var says []string
		for _, sentence := range told {
			switch {
			case sentence.Topic == netlist.Step:
				says = append(says, sentence.Text)
			case sentence.Topic == netlist.Fact:
				want.Facts[sentence.Label] = sentence.Text
			case sentence.Topic == netlist.Rounding && !slices.Contains(want.Rounding, sentence.Text):
				want.Rounding = append(want.Rounding, sentence.Text)
			case sentence.Topic == netlist.Register && cycle == min(current, len(cycles)-1):
				want.Registers = append(want.Registers, sentence.Label+" "+sentence.Text)
			}
		}
		want.Says = append(want.Says, strings.Join(says, "\n"))
	}
	return want
}

func addressOf(d *device.Device, c format.Case, cycle int) string {
	operation, _ := d.Operation(c.Op)
	address := fmt.Sprintf("op=%v&round=%v&trap=%v&random=%d&cycle=%d&steps=all", c.Op, c.Mode, c.Traps, c.Random, cycle)
	for i, bits := range operation.Hex(c) {
		address += "&" + d.OperandName(i) + "=" + bits
	}
	return address
}

// compare holds the open page to the engine, and returns how many sentences that took in.
func (b browser) compare(t *testing.T, d *device.Device, cases []format.Case) (sentences int) {
	t.Helper()
	const cyclesLookedAt = 7
	var addresses []string
	for i, c := range cases {
		addresses = append(addresses, addressOf(d, c, i%cyclesLookedAt))
	}
	pages := b.visit(t, addresses...)
	for i, c := range cases {
		got, want := pages[i], expected(t, d, c, i%cyclesLookedAt)
		if len(want.Says) > listedCycles {
			got.Says = append(got.Says[:listedCycles], got.Says[len(got.Says)-1])
			want.Says = append(want.Says[:listedCycles], want.Says[len(want.Says)-1])
		}
		if got.Result != want.Result || got.Flags != want.Flags || got.Cycles != want.Cycles || !maps.Equal(got.Facts, want.Facts) ||
			!slices.Equal(got.Says, want.Says) || !slices.Equal(got.Rounding, want.Rounding) || !slices.Equal(got.Registers, want.Registers) {
			t.Fatalf("#%s\nthe page: %q\neval:     %q", addresses[i], got, want)
		}
		sentences += len(strings.FieldsFunc(strings.Join(want.Says, "\n"), func(r rune) bool { return r == '\n' }))
	}
	return sentences
}

// casesOf draws cases as verify does, from each operation in turn.
func casesOf(t *testing.T, d *device.Device, count int) (cases []format.Case) {
	t.Helper()
	reference, err := verify.NewReference(d)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range count {
		c, err := reference.Generate(d.Operations[i%len(d.Operations)].Op, 1, uint64(i))
		if err != nil {
			t.Fatal(err)
		}
		c.Mode, c.Random = d.Modes[random.IntN(len(d.Modes))].Rounding, uint32(random.Uint64N(1<<len(d.Ports.Random.Nets)))
		cases = append(cases, c)
	}
	return cases
}

func TestConformanceThePageRunsAsEvalDoes(t *testing.T) {
	b := newBrowser(t)
	for name, count := range map[string]int{
		"binary32:small": 200, "binary32:balanced": 200, "binary32:fast": 200,
		"binary16:fast,stages=0,ops=add+mul+fma": 20, "e4m3:small,traps=on": 40, "binary16:symbols=enhanced,ops=add+mul+div": 20,
		"decimal32": 30, "wehner48": 30, "jones64": 20,
	} {
		t.Run(name, func(t *testing.T) {
			d := built(t, name)
			b.open(t, d, "")
			if sentences := b.compare(t, d, casesOf(t, d, count)); sentences < count && len(d.Netlist.Story.Sentences) > 0 {
				t.Errorf("only %d sentences were compared", sentences)
			}
		})
	}
	t.Run("a remainder of thousands of cycles", func(t *testing.T) {
		d := built(t, "e12m4:small,ops=rem")
		b.open(t, d, "")
		b.compare(t, d, []format.Case{{Op: format.Rem, Operands: [3]format.Word{{0xffe7}, {0x0013}}}})
	})
}
