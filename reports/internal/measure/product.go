package measure

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/matmul"
)

// IsProduct reports whether the workload is to multiply two matrices: it has them, and names no other work.
func (w Workload) IsProduct() bool {
	namesOthers := slices.ContainsFunc(w.Ops, func(op format.Op) bool { return op != format.Dot })
	return w.Operands.matrices != nil && len(w.Scenarios) == 0 && !namesOthers
}

// Multiplies reports whether the workload is a product, and the device can work it out.
func (w Workload) Multiplies(d *device.Device) bool {
	_, can := matmul.RecipeOf(d)
	return can && w.IsProduct()
}

// Product describes that of a workload which [Workload.IsProduct].
func (w Workload) Product() string {
	m := w.Operands.matrices
	if len(m.files) > 0 {
		return fmt.Sprintf("the product of %v", m.factors)
	}
	return fmt.Sprintf("a matrix product of %v; %v", m.normal.Shape, m.normal)
}

// Multiply runs the whole product on a device that [Workload.Multiplies]. The sums of the tally are those of a sample of its operations.
func (b *Bench) Multiply(ctx context.Context, w Workload) (*Tally, error) {
	if err := w.checkSamples(); err != nil {
		return nil, err
	}
	recipe, _ := matmul.RecipeOf(b.Device)
	p, err := recipe.Run(ctx, b.Device, w.Operands.matrices.of(w.Seed), matmul.Options{Rounding: w.Rounding, Samples: w.Samples, Runs: lanes, Seed: w.Seed})
	if err != nil {
		return nil, err
	}
	t := &Tally{Latencies: map[int]int{}, Product: p}
	if p.Compared+p.Lost > 0 {
		t.Accuracy = &Accuracy{Values: p.Compared - p.Missed, Lost: p.Lost + p.Missed, Mean: p.Mean, Max: p.Max}
	}
	var names []string
	for _, cases := range p.Samples {
		some, err := b.tally(ctx, cases)
		if err != nil {
			return nil, err
		}
		t.add(&some.Tally)
		t.Ops, names = append(t.Ops, cases[0].Op), append(names, cases[0].Op.String())
	}
	t.Name, p.Samples = strings.Join(names, "+"), nil
	return t, nil
}
