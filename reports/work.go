package reports

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
)

// Work is what one operation takes, on average over its cases, or one run of a scenario.
type Work struct {
	// Name is that of the operation or the scenario.
	Name string `json:"workload"`
	// Operations is the number of cases measured, or of operations that the scenario ran.
	Operations int     `json:"operations"`
	CyclesMin  int     `json:"cycles_min"`
	CyclesMean float64 `json:"cycles_mean"`
	CyclesMax  int     `json:"cycles_max"`
	// Histogram counts the operations by their latency.
	Histogram []Bin `json:"histogram"`
	// States says where the cycles go. It sums to the mean latency or, for a
	// scenario, to the latencies of all its operations.
	States []Stay `json:"states"`
	// Interval is the mean number of cycles from accepting an operation to
	// accepting the next, when there is always one on offer. A scenario has none.
	Interval float64 `json:"interval,omitempty"`
	// TimeNS is the mean cycles at the unit's clock rate; a combinational unit takes one period.
	TimeNS float64 `json:"time_ns"`
	// Energy is a relative estimate, in the unit of package cell.
	Energy float64 `json:"energy"`
	// Error is nil where there is no exact answer to compare with.
	Error *Accuracy `json:"error,omitempty"`
	// FailedExpectations counts those of a scenario that did not hold on this unit.
	FailedExpectations int `json:"failed_expectations,omitempty"`

	isScenario bool
	example    *format.Case // for the stepper
}

// perOperation returns the mean cycles and energy of one operation.
func (w Work) perOperation(throughput bool) (cycles, energy float64) {
	switch {
	case w.isScenario:
		return w.CyclesMean / float64(w.Operations), w.Energy / float64(w.Operations)
	case throughput:
		return w.Interval, w.Energy
	}
	return w.CyclesMean, w.Energy
}

// Bin is the number of operations that took some number of cycles.
type Bin struct {
	Cycles     int `json:"cycles"`
	Operations int `json:"operations"`
}

// Stay is the cycles spent in a state. The cycle that accepts an operation is
// called accept, and those in which no state machine works, pipeline.
type Stay struct {
	State  string  `json:"state"`
	Cycles float64 `json:"cycles"`
}

// Accuracy is the relative error of results against the exact answers.
type Accuracy struct {
	Values int     `json:"values"` // the finite results that were compared
	Lost   int     `json:"lost"`   // those that are no number though the exact answer is, or miss an exact zero
	Mean   float64 `json:"mean"`
	Max    float64 `json:"max"`
}

// with adds an error, if it is known, to the tally, which it starts if a is nil.
func (a *Accuracy) with(e float64, known bool) *Accuracy {
	if !known {
		return a
	}
	if a == nil {
		a = &Accuracy{}
	}
	if math.IsInf(e, 0) {
		a.Lost++
		return a
	}
	a.Values++
	a.Mean, a.Max = a.Mean+(e-a.Mean)/float64(a.Values), max(a.Max, e)
	return a
}

// bench measures work on one unit. It serves one goroutine at a time.
type bench struct {
	unit     *control.Unit
	periodNS float64
	batch    *sim.Batch
	meter    *measure.Meter
}

func newBench(unit *control.Unit, footprint Footprint) *bench {
	return &bench{unit: unit, periodNS: footprint.DelayPS / 1000}
}

// operation measures cases, of which there is at least one, of one operation.
func (b *bench) operation(ctx context.Context, cases []format.Case) (w Work, err error) {
	if b.batch == nil {
		if b.batch, err = sim.NewBatch(b.unit, engine.Auto); err != nil {
			return Work{}, err
		}
		if b.meter, err = measure.NewMeter(b.unit); err != nil {
			return Work{}, err
		}
	}
	results := make([]sim.Result, len(cases))
	if err := b.batch.Run(ctx, cases, results); err != nil {
		return Work{}, err
	}
	activity, err := b.meter.Stream(ctx, cases)
	if err != nil {
		return Work{}, err
	}

	w = Work{Name: cases[0].Op.String(), Operations: len(cases), example: new(cases[0])}
	latencies, total, f := map[int]int{}, 0, b.unit.Spec.Format()
	for i, result := range results {
		latencies[result.Cycles]++
		total += result.Cycles
		w.Error = w.Error.with(measure.RelativeError(f, cases[i], result.Result))
	}
	mean := func(sum float64) float64 { return rounded(sum / float64(len(cases))) }
	w.Histogram = binsOf(latencies)
	w.CyclesMin, w.CyclesMean, w.CyclesMax = w.Histogram[0].Cycles, mean(float64(total)), w.Histogram[len(w.Histogram)-1].Cycles
	w.Interval, w.Energy, w.TimeNS = mean(float64(activity.Occupied)), mean(activity.Energy), rounded(max(1, w.CyclesMean)*b.periodNS)

	w.States = []Stay{}
	stay := func(state string, cycles int) {
		if total -= cycles; cycles > 0 {
			w.States = withStays(w.States, []Stay{{state, mean(float64(cycles))}}, 1)
		}
	}
	stay("accept", min(total, len(cases)))
	for _, state := range activity.States {
		stay(state.Name, state.Cycles)
	}
	stay("pipeline", total)
	return w, nil
}

func binsOf(counts map[int]int) []Bin {
	bins := []Bin{}
	for _, cycles := range slices.Sorted(maps.Keys(counts)) {
		bins = append(bins, Bin{Cycles: cycles, Operations: counts[cycles]})
	}
	return bins
}

// withStays adds more stays, a number of times over. A new state goes in front of the one that it precedes among them.
func withStays(stays, more []Stay, times float64) []Stay {
	next := len(stays)
	for _, stay := range slices.Backward(more) {
		if i := slices.IndexFunc(stays, func(s Stay) bool { return s.State == stay.State }); i >= 0 {
			next = i
		} else {
			stays = slices.Insert(stays, next, Stay{State: stay.State})
		}
		stays[next].Cycles = rounded(stays[next].Cycles + times*stay.Cycles)
	}
	return stays
}

func busiestFirst(stays []Stay) []Stay {
	return slices.SortedStableFunc(slices.Values(stays), func(a, b Stay) int { return cmp.Compare(b.Cycles, a.Cycles) })
}
