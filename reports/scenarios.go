package reports

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario"
)

// sample keeps a fair share of the cases of each operation, however many are run.
type sample struct {
	limit int
	dice  *rand.Rand
	seen  map[format.Op]int
	kept  map[format.Op][]format.Case
}

func (w Workload) newSample() *sample {
	return &sample{limit: w.samples(), dice: rand.New(rand.NewPCG(w.Seed, 0)), seen: map[format.Op]int{}, kept: map[format.Op][]format.Case{}}
}

func (s *sample) add(c format.Case) {
	s.seen[c.Op]++
	if kept := s.kept[c.Op]; len(kept) < s.limit {
		s.kept[c.Op] = append(kept, c)
	} else if i := s.dice.IntN(s.seen[c.Op]); i < s.limit {
		kept[i] = c
	}
}

func (s *sample) ops() []format.Op { return slices.Sorted(maps.Keys(s.seen)) }

func (s *sample) cases(op format.Op) ([]format.Case, error) {
	if s.seen[op] == 0 {
		return nil, fmt.Errorf("no scenario runs %v; they run %v", op, s.ops())
	}
	return s.kept[op], nil
}

func runOn(ctx context.Context, s *scenario.Scenario, spec control.Spec, options scenario.Options) (result scenario.Result, err error) {
	simulation, err := s.Build(spec)
	if err == nil {
		result, err = simulation.Run(ctx, options)
	}
	if err == nil && result.Operations == 0 {
		err = fmt.Errorf("%s runs no operation, so there is nothing to measure", s.Name())
	}
	if err != nil {
		return result, fmt.Errorf("on %s: %w", spec, err)
	}
	return result, nil
}

// runScenarios measures each scenario as a whole, and adds its cases to executed.
func (w Workload) runScenarios(ctx context.Context, b *bench, executed *sample) (works []Work, err error) {
	for _, s := range w.Scenarios {
		if slices.ContainsFunc(works, func(work Work) bool { return work.Name == s.Name() }) {
			continue
		}
		own := w.newSample()
		result, err := runOn(ctx, s, b.unit.Spec, scenario.Options{Exact: true, OnCase: func(c format.Case) {
			own.add(c)
			executed.add(c)
		}})
		if err != nil {
			return nil, err
		}
		work := b.wholeRun(s.Name(), result)
		if err := b.addOperations(ctx, &work, own); err != nil {
			return nil, err
		}
		works = append(works, work)
	}
	return works, nil
}

func (b *bench) wholeRun(name string, result scenario.Result) Work {
	cycles := int(result.Cycles)
	w := Work{
		Name: name, isScenario: true, Operations: int(result.Operations), FailedExpectations: result.Failed,
		CyclesMin: cycles, CyclesMean: float64(cycles), CyclesMax: cycles, TimeNS: rounded(float64(cycles) * b.periodNS),
		States: []Stay{},
	}
	for _, printed := range result.Values {
		w.Error = w.Error.with(printed.RelativeError())
	}
	return w
}

// addOperations fills in the states, latencies and energy of a run, from the sample of its operations.
func (b *bench) addOperations(ctx context.Context, run *Work, executed *sample) error {
	latencies, slowest := map[int]int{}, -1.0
	for _, op := range executed.ops() {
		work, err := b.operation(ctx, executed.kept[op])
		if err != nil {
			return err
		}
		count := float64(executed.seen[op])
		run.Energy = rounded(run.Energy + count*work.Energy)
		run.States = withStays(run.States, work.States, count)
		for _, bin := range work.Histogram {
			latencies[bin.Cycles] += int(math.Round(count * float64(bin.Operations) / float64(work.Operations)))
		}
		if work.CyclesMean > slowest {
			slowest, run.example = work.CyclesMean, work.example
		}
	}
	run.Histogram = binsOf(latencies)
	return nil
}
