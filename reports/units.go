package reports

import (
	"context"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// CostOf is [CostOfDevice] for a unit of the catalogue.
func CostOf(ctx context.Context, unit *control.Unit, w Workload) (*Cost, error) {
	return CostOfDevice(ctx, unit.Device(), w)
}

// Compare is [CompareDevices] for units of the catalogue, which it builds with the workload's operations.
func Compare(ctx context.Context, specs []control.Spec, w Workload) (*Comparison, error) {
	return compare(ctx, len(specs), func(i int) (*measure.Bench, error) {
		wanted := slices.Clone(w.Ops)
		for _, s := range w.Scenarios {
			wanted = append(wanted, s.OptionalOps(specs[i])...)
		}
		return benchOf(specs[i].Including(wanted...))
	}, w)
}

// Explore tries each preset with every adder, shifter, multiplier, divider and
// several pipeline depths, but keeps what the name of base sets. Designs hold only
// the workload's operations, by default add, mul and div, unless base sets ops.
func Explore(ctx context.Context, base control.Spec, w Workload, search Search) (*Exploration, error) {
	specs, ops, err := measure.Variants(ctx, base, w.measured())
	if err != nil {
		return nil, err
	}
	if w.IsProduct() {
		w.Ops = ops
	}
	e, err := search.tryAll(ctx, base.String(), len(specs), func(i int) (*measure.Bench, error) { return benchOf(specs[i]) }, w, ops)
	if err != nil {
		return nil, err
	}
	search.judge(e.Designs)
	return e, nil
}

// benchOf builds a unit. Its examples build it again, so that a report on many need not hold their netlists.
func benchOf(spec control.Spec) (*measure.Bench, error) {
	build := func() (*device.Device, error) {
		unit, err := spec.Build()
		if err != nil {
			return nil, err
		}
		return unit.Device(), nil
	}
	d, err := build()
	return &measure.Bench{Device: d, Again: sync.OnceValues(build)}, err
}
