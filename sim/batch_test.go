package sim_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify"
)

var backends = []engine.Backend{engine.Portable, engine.AVX2, engine.Native}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// mixedCases go round the unit's operations.
func mixedCases(unit *control.Unit, n int) []format.Case {
	cases, ops := make([]format.Case, n), unit.Spec.Ops()
	for i := range cases {
		cases[i] = must(verify.Generate(unit.Spec, ops[i%len(ops)], 1, uint64(i)))
	}
	return cases
}

// columnsOf gives the cases the setting of the first, and returns them as columns.
func columnsOf(cases []format.Case) *sim.Columns {
	n, first, limbs := len(cases), cases[0], len(format.Word{})
	c := &sim.Columns{
		Op: first.Op, Mode: first.Mode, Traps: first.Traps,
		Results: make([]uint64, limbs*n), Flags: make([]format.Flags, n), Cycles: make([]uint64, n),
	}
	for i := range cases {
		cases[i].Op, cases[i].Mode, cases[i].Traps = c.Op, c.Mode, c.Traps
	}
	for operand := range c.Operands {
		for i := range limbs * n {
			c.Operands[operand] = append(c.Operands[operand], cases[i%n].Operands[operand][i/n])
		}
	}
	return c
}

func resultAt(c *sim.Columns, i int) sim.Result {
	result := sim.Result{Cycles: int(c.Cycles[i])}
	result.Flags, result.NoResult = c.Flags[i]&^sim.NoResult, c.Flags[i]&sim.NoResult != 0
	for limb := range result.Result {
		result.Result[limb] = c.Results[limb*len(c.Flags)+i]
	}
	return result
}

var units = []string{
	"binary16:small,ops=add+div+rem+lt",
	"binary16:traps=on,ops=sub+mul+sqrt+fma+to_i32",
	"binary16:fast,ops=add+mul+div",
	"binary32:fast,stages=0,ops=add+mul",
	"binary128:ops=add+from_i32",
}

func TestRunAgreesWithEval(t *testing.T) {
	for _, name := range units {
		unit := must(control.Build(name))
		cases := mixedCases(unit, 1300)
		var want []sim.Result
		for _, backend := range backends {
			batch, got := must(sim.NewBatch(unit, backend)), make([]sim.Result, len(cases))
			// Several calls, of no, few and many cases.
			for _, part := range [][2]int{{0, 0}, {0, 3}, {3, len(cases)}} {
				if err := batch.Run(t.Context(), cases[part[0]:part[1]], got[part[0]:part[1]]); err != nil {
					t.Fatal(err)
				}
			}
			if want == nil {
				want = got
			} else if !slices.Equal(got, want) {
				t.Errorf("%s: %v differs from %v", name, backend, backends[0])
			}
		}
		for i := 0; i < len(cases); i += 13 {
			if alone := must(sim.Eval(t.Context(), unit, cases[i])); alone != want[i] {
				t.Fatalf("%s: %x gives %v alone, but %v in a batch", name, cases[i], alone, want[i])
			}
		}
	}
}

func checkColumns(t *testing.T, batch *sim.Batch, cases []format.Case, rounds int) {
	t.Helper()
	columns, want := columnsOf(cases), make([]sim.Result, len(cases))
	if err := batch.Run(t.Context(), cases, want); err != nil {
		t.Error(err)
	}
	for range rounds {
		total := must(batch.RunColumns(t.Context(), columns))
		for i := range cases {
			if got := resultAt(columns, i); got != want[i] {
				t.Errorf("%x gives %v in columns, but %v in Run", cases[i], got, want[i])
				return
			}
			total -= columns.Cycles[i]
		}
		if total != 0 {
			t.Errorf("the sum of the cycles is off by %d", int64(total))
		}
	}
}

func casesOf(unit *control.Unit, op format.Op, n int) []format.Case {
	cases := make([]format.Case, n)
	for i := range cases {
		cases[i] = must(verify.Generate(unit.Spec, op, 2, uint64(i)))
	}
	return cases
}

func TestColumnsAgreeWithRun(t *testing.T) {
	for _, name := range units {
		unit := must(control.Build(name))
		for _, backend := range backends {
			t.Run(name+"/"+backend.String(), func(t *testing.T) {
				batch := must(sim.NewBatch(unit, backend))
				for _, op := range unit.Spec.Ops() {
					cases := casesOf(unit, op, 601)
					checkColumns(t, batch, cases, 1)
					checkColumns(t, batch, cases[:3], 1)
				}
			})
		}
	}
}

// Patterns of states get code of their own only after hundreds of waves.
func TestWarmColumnsAgreeAndAllocateNothing(t *testing.T) {
	unit := must(control.Build("e4m3:ops=div"))
	cases := casesOf(unit, format.Div, 530)
	for _, backend := range backends {
		batch := must(sim.NewBatch(unit, backend))
		checkColumns(t, batch, cases, 600)
		columns := columnsOf(cases)
		if allocations := testing.AllocsPerRun(5, func() { must(batch.RunColumns(t.Context(), columns)) }); allocations != 0 {
			t.Errorf("%v: %v allocations a call", backend, allocations)
		}
	}
}

func TestForksRunSideBySide(t *testing.T) {
	unit := must(control.Build("binary16:ops=add+mul"))
	batch := must(sim.NewBatch(unit, engine.Auto))
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() { checkColumns(t, batch.Fork(), casesOf(unit, unit.Spec.Ops()[i%2], 1000), 3) })
	}
	group.Wait()
}

// everyWay runs cases of one operation through each entry, and returns the errors.
func everyWay(ctx context.Context, unit *control.Unit, cases []format.Case) (errs []error) {
	for _, backend := range backends {
		batch := must(sim.NewBatch(unit, backend))
		_, err := batch.RunColumns(ctx, columnsOf(cases))
		errs = append(errs, err, batch.Run(ctx, cases, make([]sim.Result, len(cases))))
	}
	_, err := sim.Eval(ctx, unit, cases[len(cases)-1])
	return append(errs, err)
}

func TestStuckOperationNamesItsState(t *testing.T) {
	unit := must(control.Build("binary16:ops=add+div"))
	// The fault: a bit of the step counter sticks high, so the divider never sees zero.
	for _, signal := range unit.Netlist.Signals {
		if signal.Name == "count" {
			unit.Netlist.Gates[signal.Nets[0]].In[0] = netlist.One
		}
	}
	// A NaN skips the divider, so only the last case hangs.
	cases := slices.Repeat([]format.Case{{Op: format.Div, Operands: [3]format.Word{{0x7e00}, {0x4000}}}}, 700)
	cases[len(cases)-1].Operands[0] = format.Word{0x3c00}
	for i, err := range everyWay(t.Context(), unit, cases) {
		if err == nil || !strings.HasPrefix(err.Error(), "div 0x3c00 0x4000 did not finish") || !strings.HasSuffix(err.Error(), "is stuck in state divide_by_addition") {
			t.Errorf("way %d: %v", i, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	unit := must(control.Build("binary16:ops=add"))
	for i, err := range everyWay(t.Context(), unit, []format.Case{{Op: format.Mul}}) {
		if err == nil || !strings.Contains(err.Error(), "has no mul; it has add") {
			t.Errorf("way %d, with a missing operation: %v", i, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for i, err := range everyWay(ctx, unit, []format.Case{{}}) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("way %d, when cancelled: %v", i, err)
		}
	}
	batch, columns := must(sim.NewBatch(unit, engine.Auto)), columnsOf(make([]format.Case, 5))
	columns.Operands[1] = columns.Operands[1][:4]
	if _, err := batch.RunColumns(t.Context(), columns); err == nil {
		t.Error("a short column is accepted")
	}
	if batch.Run(t.Context(), make([]format.Case, 2), make([]sim.Result, 1)) == nil {
		t.Error("too few results are accepted")
	}
}
