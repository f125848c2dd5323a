package reports

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/fpusim/fpusim/reports/internal/measure"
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
	// Product is nil but for a product of matrices. Error is then of its results, against the exact
	// product of the original values, and the other figures are of a sample of its operations.
	Product *Product `json:"product,omitempty"`
	// FailedExpectations counts those of a scenario that did not hold on this unit.
	FailedExpectations int `json:"failed_expectations,omitempty"`
	// Hung counts the cases that never finished. They are in no other figure, and if no case finished there is none.
	Hung int `json:"hung,omitempty"`
	// Stalls says that the design stops when operations follow each other at once. It then has no Interval.
	Stalls bool `json:"stalls,omitempty"`
	// A design from outside the catalogue is also Checked against the reference, on cases biased toward corners.
	Checked    uint64 `json:"checked,omitempty"`
	Mismatches uint64 `json:"mismatches,omitempty"`
	// CheckError is why that check could not be finished.
	CheckError string `json:"check_error,omitempty"`

	isScenario bool
	example    *measure.Example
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
// called accept, and those in which no state machine works, pipeline; or busy,
// in a design with a handshake from outside the catalogue.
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

// importedChecks is the number of corner-biased cases on which each work of a design from outside the catalogue is verified.
const importedChecks = 10_000

// worksOf verifies a design from outside the catalogue too: being small or fast means little if it is wrong.
func worksOf(ctx context.Context, b *measure.Bench, tallies []*measure.Tally, footprint Footprint, seed uint64) (works []Work, err error) {
	for _, t := range tallies {
		w := workOf(t, footprint)
		if b.Origin != nil {
			if w.Checked, w.Mismatches, err = b.Check(ctx, importedChecks, seed, t.Ops...); err != nil {
				w.CheckError = err.Error()
			}
		}
		works = append(works, w)
	}
	return works, ctx.Err()
}

// workOf turns sums into the means of an operation, or the totals of a run.
func workOf(t *measure.Tally, footprint Footprint) Work {
	w := Work{
		Name: t.Name, Operations: t.Cases, Histogram: binsOf(t.Latencies), States: []Stay{}, Error: (*Accuracy)(t.Accuracy),
		Hung: t.Hung, Stalls: t.Stalls, isScenario: t.Run != nil, example: t.Example, Product: productOf(t, footprint),
	}
	per := float64(t.Cases)
	switch {
	case t.Cases == 0:
		return w
	case w.isScenario:
		per, w.FailedExpectations = 1, t.Run.Failed
		w.CyclesMin, w.CyclesMean, w.CyclesMax = t.Run.Cycles, float64(t.Run.Cycles), t.Run.Cycles
	default:
		w.CyclesMin, w.CyclesMean, w.CyclesMax = w.Histogram[0].Cycles, rounded(float64(t.Cycles)/per), w.Histogram[len(w.Histogram)-1].Cycles
		if !t.Stalls {
			w.Interval = rounded(float64(t.Occupied) / per)
		}
	}
	w.Energy, w.TimeNS = rounded(t.Energy/per), rounded(max(1, w.CyclesMean)*(footprint.DelayPS/1000))
	for _, stay := range t.States {
		w.States = append(w.States, Stay{stay.State, rounded(stay.Cycles / per)})
	}
	return w
}

func binsOf(counts map[int]int) []Bin {
	bins := []Bin{}
	for _, cycles := range slices.Sorted(maps.Keys(counts)) {
		bins = append(bins, Bin{Cycles: cycles, Operations: counts[cycles]})
	}
	return bins
}

func busiestFirst(stays []Stay) []Stay {
	return slices.SortedStableFunc(slices.Values(stays), func(a, b Stay) int { return cmp.Compare(b.Cycles, a.Cycles) })
}
