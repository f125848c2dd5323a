//go:build conformance

package labtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify"
)

// listedCycles is how many the page lists at once.
const listedCycles = 400

var errorSentence = regexp.MustCompile(`The exact answer is .*`)

// registerListener keeps the registers that have words, in one cycle.
type registerListener struct {
	teller     *netlist.Teller
	cyclesLeft int
	registers  []string
}

func (l *registerListener) Start(n *netlist.Netlist) error {
	l.teller = netlist.NewTeller(n)
	return nil
}

func (l *registerListener) Cycle(probe sim.Probe) error {
	if l.cyclesLeft--; l.cyclesLeft < -1 {
		return nil
	}
	l.registers = nil
	for _, told := range l.teller.Cycle(probe.Bit) {
		if told.Topic == netlist.Register {
			l.registers = append(l.registers, told.Label+" "+told.Text)
		}
	}
	return nil
}

// expected runs a case as eval --explain does, and returns what the page should show in the given cycle.
func expected(t *testing.T, d *device.Device, c format.Case, current int) shown {
	t.Helper()
	told, l := new(explain.Operation), &registerListener{cyclesLeft: current}
	result, err := sim.EvalDevice(t.Context(), d, c, l, explain.NewNarrator(d, func(o *explain.Operation) { told = o }))
	if err != nil {
		t.Fatal(err)
	}
	operation, _ := d.Operation(c.Op)
	want := shown{Result: "none", Flags: "none", Cycles: strconv.Itoa(result.Cycles)}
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
	if !explain.HasWords(d) {
		return want
	}
	for _, step := range told.Steps {
		want.Steps = append(want.Steps, step.Phase+": "+step.Says)
	}
	if len(d.Netlist.FSMs) == 0 || told.Steps[0].Phase != "stage 1" {
		want.Registers = l.registers
	}
	r := told.Rounding()
	want.Rounding, want.Facts = r.Says, fmt.Sprint(r.Guard, r.Round, r.Sticky, r.Increment)
	var text strings.Builder
	if err := told.Write(&text, explain.Layout{Width: math.MaxInt, Cycles: 1}); err != nil {
		t.Fatal(err)
	}
	want.Error = errorSentence.FindString(text.String())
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

// compare holds the open page to eval. Of a design with no words, eval tells only the outcome.
func (b browser) compare(t *testing.T, d *device.Device, cases []format.Case) {
	t.Helper()
	const cyclesLookedAt = 7
	var addresses []string
	for i, c := range cases {
		addresses = append(addresses, addressOf(d, c, i%cyclesLookedAt))
	}
	pages := b.visit(t, addresses...)
	for i, c := range cases {
		got, want := pages[i], expected(t, d, c, i%cyclesLookedAt)
		if !explain.HasWords(d) {
			got = shown{Result: got.Result, Flags: got.Flags, Cycles: got.Cycles}
		}
		if len(want.Steps) > listedCycles {
			got.Steps = append(got.Steps[:listedCycles], got.Steps[len(got.Steps)-1])
			want.Steps = append(want.Steps[:listedCycles], want.Steps[len(want.Steps)-1])
		}
		gotLines, wantLines := got.lines(), want.lines()
		for line := range max(len(gotLines), len(wantLines)) {
			if gotLines[line] != wantLines[line] {
				t.Fatalf("#%s\nthe page: %s\neval:     %s", addresses[i], gotLines[line], wantLines[line])
			}
		}
	}
}

// lines ends in a mark, so that two of different lengths differ before either runs out.
func (s shown) lines() []string {
	return slices.Concat([]string{s.Result, s.Flags, s.Cycles, s.Facts, s.Rounding, s.Error}, s.Steps, s.Registers, []string{"(no more)"})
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
		if d.Traps() {
			c.Traps = format.Flags(random.IntN(int(2 * format.Invalid)))
		}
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
		"e4m3fn:small,ops=add+mul+from_f32,rounding=odd+stochastic": 24, "e2m1fn:dot=32,scale=mx": 6,
	} {
		t.Run(name, func(t *testing.T) {
			d := built(t, name)
			b.open(t, d, "")
			if !explain.HasWords(d) {
				t.Error("it has no sentences to compare")
			}
			b.compare(t, d, casesOf(t, d, count))
		})
	}
	t.Run("a remainder of thousands of cycles", func(t *testing.T) {
		d := built(t, "e12m4:small,ops=rem")
		b.open(t, d, "")
		b.compare(t, d, []format.Case{{Op: format.Rem, Operands: [3]format.Word{{0xffe7}, {0x0013}}}})
	})
}
