package verify_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify"
)

func build(name string) *control.Unit { return must(control.Build(name)) }

// broken returns a unit whose inexact flag is stuck low.
func broken(name string) *control.Unit {
	unit := build(name)
	return must(verify.Plant(unit, fmt.Sprint(unit.Pins().Flags[0], "=0")))
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

func TestRandomChecksJustThatManyCases(t *testing.T) {
	t.Parallel()
	unit := build("binary16:traps=on")
	for _, cases := range []uint64{1, 10_007} {
		if got := must(verify.Random(t.Context(), unit, cases, 1)); !reflect.DeepEqual(got, verify.Report{Cases: cases}) {
			t.Errorf("%d cases give %+v", cases, got)
		}
	}
	_, err := verify.Random(t.Context(), unit, 0, 1)
	wantError(t, err, "say which cases")
}

// The count is found again one case at a time, with the exact reference and none of the campaign's code.
func TestExhaustiveFindsEveryMismatch(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e3m2:ops=div,traps=on", "e4m3:fast,stages=0,ops=mul,traps=on"} {
		unit := broken(name)
		op, width := unit.Spec.Ops()[0], unit.Spec.Format().Width()
		var want verify.Report
		for _, traps := range []format.Flags{0, must(format.ParseFlags("all"))} {
			for i := range uint64(1) << (2 * width) {
				c := format.Case{Op: op, Mode: format.Up, Traps: traps, Operands: [3]format.Word{{i >> width}, {i % (1 << width)}}}
				want.Cases++
				want.Mismatches += uint64(must(verify.Expect(unit.Spec, c)).Flags & format.Inexact)
			}
		}
		got := must(verify.Check(t.Context(), unit, verify.Plan{Exhaustive: true, Modes: []format.Rounding{format.Up}}, verify.Options{}))
		if got.Cases != want.Cases || got.Mismatches != want.Mismatches || len(got.Examples) != 10 {
			t.Errorf("%s: got %d mismatches in %d cases, want %d in %d", name, got.Mismatches, got.Cases, want.Mismatches, want.Cases)
		}
	}
}

func TestAWrongResultBitIsAMismatch(t *testing.T) {
	t.Parallel()
	unit := build("e4m3:fast,stages=0,ops=add")
	for _, net := range unit.Pins().Result {
		for _, plan := range []verify.Plan{{Random: 100}, {Exhaustive: true, Modes: []format.Rounding{format.Down}}} {
			faulty := must(verify.Plant(unit, fmt.Sprint(net, "=1")))
			if must(verify.Check(t.Context(), faulty, plan, verify.Options{})).Mismatches == 0 {
				t.Errorf("%+v misses net %d stuck high", plan, net)
			}
		}
	}
}

func TestThreadsAndBackEndsChangeNothing(t *testing.T) {
	t.Parallel()
	unit, plan := broken("binary16:ops=add+div"), verify.Plan{Random: 30_000, Seed: 7}
	want := must(verify.Check(t.Context(), unit, plan, verify.Options{Threads: 1}))
	if got := must(verify.Check(t.Context(), unit, plan, verify.Options{Threads: 5, Backend: engine.Portable})); !reflect.DeepEqual(got, want) {
		t.Errorf("five threads give %+v, and one gives %+v", got, want)
	}
	plan.Seed++
	if reflect.DeepEqual(must(verify.Check(t.Context(), unit, plan, verify.Options{})), want) {
		t.Error("another seed gives the same report")
	}
}

func TestEndlessSpacesAreRefused(t *testing.T) {
	t.Parallel()
	exhaust := func(name string, shard verify.Shard) error {
		_, err := verify.Check(t.Context(), build(name), verify.Plan{Exhaustive: true, Shard: shard}, verify.Options{})
		return err
	}
	wantError(t, exhaust("binary16:ops=fma", verify.Shard{Index: 1, Count: 1279}), "--shard I/1280")
	wantError(t, exhaust("binary32:small,ops=add", verify.Shard{}), "add has 2^64")
	wantError(t, exhaust("e8m24:small,ops=add", verify.Shard{Index: 1, Count: 1 << 30}), "past the limit")
}

func TestTheLastShardOfTheLargestSpaceEndsAtItsLastCase(t *testing.T) {
	t.Parallel()
	var size uint64
	plan := verify.Plan{Exhaustive: true, Modes: []format.Rounding{format.Up}, Shard: verify.Shard{Index: 1 << 30, Count: 1 << 30}}
	_, err := verify.Check(t.Context(), build("binary32:fast,stages=0,ops=eq"), plan, verify.Options{Save: func(c verify.Checkpoint) error {
		size = c.Size
		return fmt.Errorf("enough")
	}})
	if wantError(t, err, "enough"); size != 1<<34 {
		t.Errorf("the shard has %d cases, want 2^34", size)
	}
}

// Each fault is planted in a unit of its own, and the same cases run on that.
func TestFaultsAgreeWithPlantingEach(t *testing.T) {
	t.Parallel()
	const cases = 12
	for _, name := range []string{"e3m2:fast,stages=0,ops=add", "e2m1:small,ops=div"} {
		unit := build(name)
		count := map[bool]uint64{true: cases, false: 1}[unit.Spec.Combinational()] // one case meets no registers of an earlier one
		faults := must(verify.Check(t.Context(), unit, verify.Plan{Random: count, Seed: 3}, verify.Options{Faults: true})).Faults
		missed := map[string]bool{}
		for _, net := range faults.Missed {
			missed[fmt.Sprint(net.Index, "=", net.Value)] = true
		}
		injected := 0
		for i := range 2 * len(unit.Netlist.Gates) {
			fault := fmt.Sprint(i/2, "=", i%2)
			if faulty, err := verify.Plant(unit, fault); err == nil {
				injected++
				if passes := passesOneByOne(t, faulty, count); passes != missed[fault] {
					t.Errorf("%s: with the fault %s the cases pass: %v, but it is listed as missed: %v", name, fault, passes, missed[fault])
				}
			}
		}
		if faults.Injected != injected || faults.Caught != injected-len(missed) || faults.Caught == 0 || len(missed) == 0 {
			t.Errorf("%s: %d caught of %d, with %d missed of %d", name, faults.Caught, faults.Injected, len(missed), injected)
		}
	}
}

// accepting watches for an operation that is answered before it is taken.
type accepting struct {
	ready []netlist.Net
	seen  bool
}

func (*accepting) Start(*netlist.Netlist) error { return nil }

func (a *accepting) Cycle(probe sim.Probe) error {
	if len(a.ready) > 0 && !a.seen && !probe.Bit(a.ready[0]) {
		return fmt.Errorf("not ready")
	}
	a.seen = true
	return nil
}

func passesOneByOne(t *testing.T, unit *control.Unit, cases uint64) bool {
	t.Helper()
	for i := range cases {
		c := must(verify.Generate(unit.Spec, unit.Spec.Ops()[0], 3, i))
		got, err := sim.Eval(t.Context(), unit, c, &accepting{ready: unit.Pins().InReady})
		if err != nil || got.Outcome != must(verify.Expect(unit.Spec, c)) || got.Cycles == 0 && !unit.Spec.Combinational() {
			return false
		}
	}
	return true
}

func BenchmarkCheck(b *testing.B) {
	shard := verify.Plan{Exhaustive: true, Modes: []format.Rounding{format.NearestEven}, Shard: verify.Shard{Index: 70, Count: 256}}
	for _, run := range []struct {
		unit string
		plan verify.Plan
	}{
		{"binary16:fast,stages=0,ops=add", shard},
		{"binary16:fast,stages=0,ops=mul", shard},
		{"binary16:ops=div", shard},
		{"binary32:ops=sqrt", shard},
		{"e4m3:ops=fma", verify.Plan{Exhaustive: true, Modes: shard.Modes}},
		{"binary32", verify.Plan{Random: 1_000_000}},
	} {
		b.Run(run.unit, func(b *testing.B) {
			unit, cases := build(run.unit), uint64(0)
			for b.Loop() {
				cases += must(verify.Check(b.Context(), unit, run.plan, verify.Options{Threads: 1})).Cases
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(cases), "ns/case")
		})
	}
}
