package measure

import (
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario"
)

// MaxSamples bounds the cases that are drawn for one operation.
const MaxSamples = 1_000_000

// Workload says what units are measured on. It is that of package reports, with Samples filled in.
type Workload struct {
	Ops       []format.Op
	Operands  Operands
	Rounding  format.Rounding
	Samples   int
	Seed      uint64
	Scenarios []*scenario.Scenario
}

// MainOps are add, mul and div, as far as they are among the operations, or else all of these.
func MainOps(all []format.Op) []format.Op {
	ops := slices.DeleteFunc([]format.Op{format.Add, format.Mul, format.Div}, func(op format.Op) bool { return !slices.Contains(all, op) })
	if len(ops) == 0 {
		return all
	}
	return ops
}

func (w Workload) checkSamples() error {
	if w.Samples < 1 || w.Samples > MaxSamples {
		return fmt.Errorf("cannot take %d samples; choose from 1 to %d", w.Samples, MaxSamples)
	}
	return nil
}

// Measure returns the tally of each operation, and of each scenario. If the
// workload names no operation, they are those that its scenarios run, or else the fallback.
func (b *Bench) Measure(ctx context.Context, w Workload, fallback []format.Op) (operations, scenarios []*Tally, err error) {
	if err := w.checkSamples(); err != nil {
		return nil, nil, err
	}
	if b.NeedsProgram != nil && len(w.Ops)+len(w.Scenarios) == 0 {
		return nil, nil, nil
	}
	counted := tallies{}
	if len(w.Scenarios) > 0 {
		if scenarios, err = w.runScenarios(ctx, b, counted); err != nil {
			return nil, nil, err
		}
		fallback = counted.ops()
	}
	if len(w.Ops) == 0 {
		w.Ops = fallback
	}
	for _, op := range Distinct(w.Ops) {
		operation, err := b.Operation(op)
		if err != nil {
			return nil, nil, err
		}
		if len(w.Scenarios) == 0 {
			cases, err := w.draw(b.Device, operation.Signature)
			if err == nil {
				err = b.count(ctx, cases, counted)
			}
			if err != nil {
				return nil, nil, err
			}
		}
		if counted[op] == nil {
			return nil, nil, fmt.Errorf("no scenario runs %v; they run %v", op, counted.ops())
		}
		operations = append(operations, counted[op])
	}
	return operations, scenarios, nil
}
