package timed_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/timed"
	"github.com/fpusim/fpusim/verify"
)

// witness keeps every net's value at each edge, and the times of its changes.
type witness struct {
	edges   [][]bool
	changes [][]timed.Picoseconds // by net
	failure error
}

func (w *witness) Start(n *netlist.Netlist) error {
	w.changes = make([][]timed.Picoseconds, len(n.Gates))
	return nil
}

func (w *witness) Cycle(probe sim.Probe) error {
	values := make([]bool, len(w.changes))
	for net := range values {
		values[net] = probe.Bit(netlist.Net(net))
	}
	w.edges = append(w.edges, values)
	return nil
}

func (w *witness) Change(now timed.Instant) error {
	for _, net := range now.Changed {
		w.changes[net] = append(w.changes[net], now.Time)
		if w.failure != nil {
			return w.failure
		}
	}
	return nil
}

type run struct {
	timed.Report
	engine, timed witness
}

func simulate(t *testing.T, unit *control.Unit, c format.Case, period timed.Picoseconds) (r run) {
	t.Helper()
	simulation := timed.New(period, &r.timed)
	if _, err := sim.Eval(t.Context(), unit, c, &r.engine, simulation); err != nil {
		t.Fatal(err)
	}
	r.Report = simulation.Report()
	return r
}

func build(t *testing.T, name string) *control.Unit {
	t.Helper()
	unit, err := control.Build(name)
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

func TestEveryNetAgreesWithTheCycleEngineAndSettlesWithinTheCriticalPath(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"binary16:small", "binary16:balanced", "binary16:fast", "binary32:fast,stages=0,ops=add+mul+fma"} {
		unit := build(t, name)
		ops := unit.Spec.Ops()
		for i := range 40 {
			c, err := verify.Generate(unit.Spec, ops[i%len(ops)], 1, uint64(i))
			if err != nil {
				t.Fatal(err)
			}
			atSpeed := simulate(t, unit, c, 0)
			if atSpeed.WrongEdges > 0 || !slices.EqualFunc(atSpeed.timed.edges, atSpeed.engine.edges, slices.Equal) {
				t.Fatalf("%s, %v: the values at the edges differ: %+v", name, c, atSpeed.Report)
			}
			// A slow clock, so that the period does not bound what is measured.
			if slow := simulate(t, unit, c, 10*atSpeed.Period); slow.Settling <= 0 || slow.Settling > slow.CriticalPath {
				t.Fatalf("%s, %v: settled after %d ps, with a critical path of %d", name, c, slow.Settling, slow.CriticalPath)
			}
		}
	}
}

// longCarry is 1.999 + 0.001 in binary16, whose carry crosses the whole significand.
var longCarry = format.Case{Op: format.Add, Operands: [3]format.Word{{0x3fff}, {0x1419}}}

func TestACarryRipplesAndGatesGlitch(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=add")
	r, n := simulate(t, unit, longCarry, 0), unit.Netlist
	i := slices.IndexFunc(n.Signals, func(s netlist.Signal) bool { return n.Scoped(s.Module, s.Name) == "significands.adder.carries" })
	if i < 0 {
		t.Fatal("the adder has no carries")
	}
	var firstChanges []timed.Picoseconds
	for _, net := range n.Signals[i].Nets[5:13] {
		times := r.timed.changes[net]
		if len(times) == 0 {
			t.Fatalf("carry net %d never changed", net)
		}
		firstChanges = append(firstChanges, times[0])
	}
	if !slices.IsSorted(firstChanges) || len(slices.Compact(slices.Clone(firstChanges))) != len(firstChanges) {
		t.Errorf("the carries rose at %v, not one after the other", firstChanges)
	}

	toggles, glitches := 0, 0
	for _, times := range r.timed.changes {
		perCycle := map[timed.Picoseconds]int{}
		for _, time := range times {
			perCycle[time/r.Period]++
		}
		for _, count := range perCycle {
			toggles, glitches = toggles+count, glitches+count/2*2
		}
	}
	if glitches == 0 || r.Toggles != toggles || r.Glitches != glitches || r.GlitchEnergy <= 0 || r.GlitchEnergy >= r.Energy {
		t.Errorf("saw %d toggles and %d glitches, but the report is %+v", toggles, glitches, r.Report)
	}
}

func TestAClockFasterThanTheSettlingTimeLatchesWrongBits(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=add")
	settling := simulate(t, unit, longCarry, 0).Settling
	if r := simulate(t, unit, longCarry, settling); r.WrongEdges != 0 {
		t.Errorf("at the settling time: %+v", r.Report)
	}
	for _, period := range []timed.Picoseconds{settling - 1, settling / 2, 1} {
		r := simulate(t, unit, longCarry, period)
		if r.WrongEdges == 0 || len(r.WrongBits) == 0 || slices.Equal(r.timed.edges[r.FirstWrongCycle], r.engine.edges[r.FirstWrongCycle]) {
			t.Errorf("at %d ps: %+v", period, r.Report)
		}
	}
}

func TestErrorsStopTheRun(t *testing.T) {
	t.Parallel()
	unit, full := build(t, "binary16:small,ops=add"), errors.New("the disk is full")
	if _, err := sim.Eval(t.Context(), unit, longCarry, timed.New(0, &witness{failure: full})); !errors.Is(err, full) {
		t.Errorf("a watcher failed, but the run gave %v", err)
	}
	if _, err := sim.Eval(t.Context(), unit, longCarry, timed.New(-1)); err == nil {
		t.Error("a negative period was accepted")
	}
}
