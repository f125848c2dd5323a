package explain

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

func randomCases(d *device.Device, count int) []format.Case {
	random, cases := rand.New(rand.NewPCG(1, 2)), make([]format.Case, count)
	for i := range cases {
		operation := d.Operations[random.IntN(len(d.Operations))]
		var operands []format.Word
		for _, f := range operation.Operands {
			operands = append(operands, format.Word{random.Uint64()}.Low(f.Width()))
		}
		cases[i] = format.Case{Op: operation.Op, Mode: d.Modes[random.IntN(len(d.Modes))].Rounding}
		cases[i].SetOperands(operands...)
	}
	return cases
}

func narrate(t *testing.T, d *device.Device, sequence sim.Sequence) (told []*Operation) {
	t.Helper()
	must(sim.EvalSequence(t.Context(), d, sequence, NewNarrator(d, func(o *Operation) { told = append(told, o) })))
	if len(told) != len(sequence.Cases) {
		t.Fatalf("%s: %d operations were told of %d", d, len(told), len(sequence.Cases))
	}
	return told
}

// work is all that was told of an operation, but for its waits.
func work(o *Operation) string {
	var lines []string
	for _, step := range o.Steps {
		for sentence := range strings.Lines(step.Says) {
			if sentence = strings.TrimSpace(sentence); !strings.Contains(sentence, "waits") && sentence != pipelineWaits {
				lines = append(lines, step.Phase+": "+sentence)
			}
		}
	}
	return strings.Join(slices.Concat(lines, o.rounding), "\n")
}

func TestAnOperationIsToldAlikeAloneAndAmongOthers(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"e4m3:fast,ops=add+mul+div+lt", "e4m3:fast,stages=1,ops=add+sqrt", "e4m3:small,ops=add+mul",
		"e3m4:fast,symbols=enhanced,ops=add+mul+div", "e2m1fn:fast,stages=2,dot=2,acc=e4m3",
	} {
		d := must(control.Build(name)).Device()
		cases := randomCases(d, 30)
		for i, o := range narrate(t, d, sim.Sequence{Cases: cases, Stalls: 5}) {
			var alone *Operation
			must(sim.EvalDevice(t.Context(), d, cases[i], NewNarrator(d, func(o *Operation) { alone = o })))
			if work(o) != work(alone) || work(o) == "" || !o.IsOf(cases[i]) || o.Outcome != alone.Outcome {
				t.Fatalf("%s, operation %d is told as\n%s\nbut alone as\n%s", name, i, work(o), work(alone))
			}
		}
	}
}

func TestTheErrorAgreesWithTheGatesRounding(t *testing.T) {
	t.Parallel()
	d, measured := must(control.Build("e4m3:ops=add+sub+mul+div+sqrt+fma+rem")).Device(), 0
	for _, o := range narrate(t, d, sim.Sequence{Cases: randomCases(d, 300)}) {
		r := o.Rounding()
		if r.ErrorUlps == nil || o.Outcome.Flags&format.Overflow != 0 {
			continue
		}
		measured++
		size, toNearest := math.Abs(*r.ErrorUlps), o.Case.Mode == format.NearestEven || o.Case.Mode == format.NearestAway
		grew := size > 0 && (*r.ErrorUlps < 0) == strings.HasPrefix(*r.ExactAnswer, "-")
		if size >= 1 || toNearest && size > 0.5 || (size > 0) != (o.Outcome.Flags&format.Inexact != 0) ||
			(size > 0) != (r.Guard+r.Round+r.Sticky > 0) || grew != (r.Increment == 1) {
			t.Errorf("%v %v in %v is %v ulp off, with the flags %v and %+v", o.Op, o.Hex(o.Case), o.Case.Mode, *r.ErrorUlps, o.Outcome.Flags, *r)
		}
	}
	if measured < 150 {
		t.Errorf("only %d errors were measured", measured)
	}
}
