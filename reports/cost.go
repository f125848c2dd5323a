package reports

import (
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// Cost is a unit's hardware, and what each of its operations takes.
type Cost struct {
	Hardware
	// Operands states the distribution that Ops were measured on.
	Operands string `json:"operands"`
	// Ops is keyed by name. It is empty for a unit that is not handed operations one by one.
	Ops map[string]Work `json:"ops"`
	// Scenarios has a whole run of each that the workload held.
	Scenarios []Work `json:"scenarios,omitempty"`
	// Product is that of the workload's matrices, if it has them. A unit that is no
	// dot product also runs each of its Ops on their values.
	Product *Product `json:"product,omitempty"`
	// FPGA is nil until it is set to what [PlaceAndRoute] returns.
	FPGA *FPGA `json:"fpga,omitempty"`

	imported bool
}

// CostOfDevice measures a device; by default, all of its operations.
func CostOfDevice(ctx context.Context, d *device.Device, w Workload) (*Cost, error) {
	b, w := measure.NewBench(d), w.on(d)
	c := &Cost{Hardware: hardwareOf(d), Operands: w.String(), Ops: map[string]Work{}, imported: d.Origin != nil}
	if w.IsProduct() && !w.measured().Multiplies(d) && d.NeedsProgram == nil {
		w.Ops = d.Ops()
		c.Operands = w.String()
	}
	tallies, scenarios, err := c.measure(ctx, b, w.measured())
	if err != nil {
		return c, err
	}
	works, err := worksOf(ctx, b, slices.Concat(tallies, scenarios), c.Footprint, w.Seed)
	for _, work := range works {
		if work.isScenario {
			c.Scenarios = append(c.Scenarios, work)
		} else {
			c.Ops[work.Name] = work
		}
	}
	return c, err
}

func (c *Cost) measure(ctx context.Context, b *measure.Bench, w measure.Workload) (operations, scenarios []*measure.Tally, err error) {
	if w.Multiplies(b.Device) {
		product, err := b.Multiply(ctx, w)
		if err != nil {
			return nil, nil, err
		}
		if c.Product = productOf(product, c.Footprint); b.Dot.Terms > 0 {
			return []*measure.Tally{product}, nil, nil
		}
		c.Operands += fmt.Sprintf("; and %d cases of each operation on such values", w.Samples)
	}
	return b.Measure(ctx, w, b.Ops())
}
