package reports

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

// DefaultSamples and MaxSamples are numbers of cases of each operation.
const (
	DefaultSamples = 1024
	MaxSamples     = 1_000_000
)

// Workload says what units are measured on. The zero value is ready to use.
type Workload struct {
	// Ops are the operations to measure; each report has its own default.
	Ops      []format.Op
	Operands Operands
	Rounding format.Rounding
	Samples  int // of each operation; 0 stands for DefaultSamples
	Seed     uint64
}

func (w Workload) samples() int { return cmp.Or(w.Samples, DefaultSamples) }

// String states the operands.
func (w Workload) String() string {
	text := fmt.Sprintf("%d cases of each operation; %v", w.samples(), w.Operands)
	if w.Operands.kind != corners {
		text += fmt.Sprintf("; rounding %v", w.Rounding)
	}
	return text
}

// mainOps are add, mul and div, as far as the unit has them, or else all that it has.
func mainOps(spec control.Spec) []format.Op {
	ops := slices.DeleteFunc([]format.Op{format.Add, format.Mul, format.Div}, func(op format.Op) bool { return !spec.Has(op) })
	if len(ops) == 0 {
		return spec.Ops()
	}
	return ops
}

// takesOperations is false of a unit, such as a coprocessor, that is not handed operands and an operation.
func takesOperations(unit *control.Unit) bool {
	pins := unit.Pins()
	return len(pins.Op) > 0 && len(pins.Operands[0]) > 0 && len(pins.Result) > 0
}

// measure returns the work of each operation; fallback stands in if the workload names none.
func (w Workload) measure(ctx context.Context, b *bench, fallback []format.Op) ([]Work, error) {
	if w.Samples < 0 || w.Samples > MaxSamples {
		return nil, fmt.Errorf("cannot take %d samples; choose from 1 to %d", w.Samples, MaxSamples)
	}
	if !takesOperations(b.unit) {
		return nil, nil
	}
	if len(w.Ops) == 0 {
		w.Ops = fallback
	}
	var works []Work
	for _, op := range distinct(w.Ops) {
		if err := b.unit.Spec.Require(op); err != nil {
			return nil, err
		}
		cases, err := w.draw(b.unit.Spec, op)
		if err != nil {
			return nil, err
		}
		work, err := b.operation(ctx, cases)
		if err != nil {
			return nil, err
		}
		works = append(works, work)
	}
	return works, nil
}

// needs lists the operations that a unit must have to run the workload.
func (w Workload) needs(_ context.Context, spec control.Spec) ([]format.Op, error) {
	for _, op := range w.Ops {
		if err := spec.Require(op); err != nil {
			return nil, err
		}
	}
	if len(w.Ops) == 0 {
		return mainOps(spec), nil
	}
	return w.Ops, nil
}
