package control_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify"
)

func parse(t *testing.T, name string) control.Spec {
	t.Helper()
	spec, err := control.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

var builds sync.Map // by name, a function that builds the unit once

// build returns a unit that tests share, and so must not change.
func build(t *testing.T, name string) *control.Unit {
	t.Helper()
	once, _ := builds.LoadOrStore(name, sync.OnceValues(func() (*control.Unit, error) { return control.Build(name) }))
	unit, err := once.(func() (*control.Unit, error))()
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

func newBatch(t *testing.T, unit *control.Unit) *sim.Batch {
	t.Helper()
	batch, err := sim.NewBatch(unit, engine.Auto)
	if err != nil {
		t.Fatal(err)
	}
	return batch
}

func run(t *testing.T, batch *sim.Batch, cases []format.Case) []sim.Result {
	t.Helper()
	results := make([]sim.Result, len(cases))
	if err := batch.Run(t.Context(), cases, results); err != nil {
		t.Fatal(err)
	}
	return results
}

// caseOf reads an operation and its operands.
func caseOf(t *testing.T, own format.Format, text string) (c format.Case) {
	t.Helper()
	words := strings.Fields(text)
	var err error
	c.Op, err = format.ParseOp(words[0])
	for i := 0; i < len(words)-1 && err == nil; i++ {
		c.Operands[i], err = c.Op.Operand(own).Parse(words[i+1], c.Mode)
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func cornerCases(t *testing.T, spec control.Spec, op format.Op, count int) []format.Case {
	t.Helper()
	cases := make([]format.Case, count)
	for i := range cases {
		var err error
		if cases[i], err = verify.Generate(spec, op, 1, uint64(i)); err != nil {
			t.Fatal(err)
		}
	}
	return cases
}

// agrees reports whether an outcome is the reference's, and fails the test if not.
func agrees(t *testing.T, spec control.Spec, c format.Case, got format.Outcome) bool {
	t.Helper()
	want, err := verify.Expect(spec, c)
	if err != nil {
		t.Fatal(err)
	}
	if want.NoResult {
		want.Result = got.Result
	}
	if got != want {
		t.Errorf("%v: %v %s %s %s, %v, traps %v: got %s %v, want %s %v", spec, c.Op,
			c.Operands[0].Hex(1), c.Operands[1].Hex(1), c.Operands[2].Hex(1), c.Mode, c.Traps,
			got.Result.Hex(1), got.Flags, want.Result.Hex(1), want.Flags)
	}
	return got == want
}

// checkCorners runs generated cases of every operation, each up to its first mismatch.
func checkCorners(t *testing.T, name string, count int) {
	t.Helper()
	unit := build(t, name)
	batch := newBatch(t, unit)
	for _, op := range unit.Spec.Ops() {
		cases := cornerCases(t, unit.Spec, op, count)
		for i, result := range run(t, batch, cases) {
			if !agrees(t, unit.Spec, cases[i], result.Outcome) {
				break
			}
		}
	}
}

func TestEveryOperationAgreesWithTheReference(t *testing.T) {
	t.Parallel()
	for _, f := range []string{"e2m1", "e4m3", "binary16", "binary32"} {
		for _, items := range []string{"small", "balanced", "fast", "small,traps=on,tininess=before", "fast,traps=on"} {
			t.Run(f+":"+items, func(t *testing.T) {
				t.Parallel()
				checkCorners(t, f+":"+items, 100)
			})
		}
	}
}

func TestOptionalOperationsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"e3m4:fast,stages=0,ops=add+sub", "e3m4:fast,stages=1,ops=mul,mul=booth-tree", "e4m3:fast,ops=fma+mul,mul=booth-tree",
		"e2m1:balanced", "e3m4:small,symbols=enhanced", "e3m4:fast,symbols=enhanced,traps=on",
		"binary16:small,traps=on", "binary32:fast,traps=on", "binary32:balanced,symbols=enhanced",
	} {
		checkCorners(t, parse(t, name).Including(format.Ops()...).String(), 100)
	}
	for _, name := range []string{"bfloat16:fast", "binary32:small", "binary64:fast,traps=on", "binary128:balanced"} {
		checkCorners(t, name+",ops=from_f32+from_f64", 300)
	}
}
