package reports

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// Design is a unit and its hardware.
type Design struct {
	Unit  string `json:"unit"`
	Width int    `json:"width"` // of its format, in bits
	// precision is the bits of its significand.
	precision int
	// imported is true of a design from outside the catalogue, whose name is a path.
	imported bool
	Footprint
}

// measured returns a device's hardware, and the work that it is compared on.
func measured(ctx context.Context, b *measure.Bench, w Workload, fallback []format.Op) (Design, []Work, error) {
	d := Design{Unit: b.Name, Width: b.Format.Width(), precision: precisionOf(b.Format), imported: b.Origin != nil, Footprint: hardwareOf(b.Device).Footprint}
	tallies, err := talliesOf(ctx, b, w.on(b.Device).measured(), fallback)
	if err != nil {
		return d, nil, err
	}
	works, err := worksOf(ctx, b, tallies, d.Footprint, w.Seed)
	return d, works, err
}

// talliesOf measures the product, or else the scenarios as wholes, or else the operations.
func talliesOf(ctx context.Context, b *measure.Bench, w measure.Workload, fallback []format.Op) ([]*measure.Tally, error) {
	if w.Multiplies(b.Device) {
		product, err := b.Multiply(ctx, w)
		return []*measure.Tally{product}, err
	}
	operations, scenarios, err := b.Measure(ctx, w, fallback)
	if len(w.Scenarios) > 0 && len(w.Ops) == 0 {
		return scenarios, err
	}
	return operations, err
}

// Row is one unit on one operation or scenario. Work is nil for a unit that is not handed operations one by one.
type Row struct {
	Design
	*Work
}

// Comparison is units side by side.
type Comparison struct {
	// Operands states the distribution that the rows were measured on.
	Operands string `json:"operands"`
	Rows     []Row  `json:"rows"`
}

// CompareDevices measures devices in parallel; by default on add, mul and div, or on the product of a workload's matrices.
func CompareDevices(ctx context.Context, devices []*device.Device, w Workload) (*Comparison, error) {
	return compare(ctx, len(devices), func(i int) (*measure.Bench, error) { return measure.NewBench(devices[i]), nil }, w)
}

// benches prepares one of the devices of a report, when its turn comes.
type benches func(i int) (*measure.Bench, error)

func compare(ctx context.Context, n int, open benches, w Workload) (*Comparison, error) {
	if n == 0 {
		return nil, errors.New("there is no unit to compare")
	}
	byUnit, exceptions := make([][]Row, n), make([]string, n)
	err := measure.InParallel(ctx, n, func(ctx context.Context, i int) error {
		b, err := open(i)
		if err != nil {
			return err
		}
		exceptions[i] = w.exception(b.Device)
		design, works, err := measured(ctx, b, w, measure.MainOps(b.Ops()))
		byUnit[i] = design.rows(works)
		return err
	})
	c := &Comparison{Operands: w.String() + strings.Join(measure.Distinct(exceptions), "")}
	for _, rs := range byUnit {
		if len(rs) == 0 {
			continue // after an error
		}
		// A unit that is given twice shows once. A name alone does not tell: it may be that of the caller's own adder.
		switch twin := slices.IndexFunc(c.Rows, func(r Row) bool { return r.Unit == rs[0].Unit }); {
		case twin < 0:
			c.Rows = append(c.Rows, rs...)
		case c.Rows[twin].Design != rs[0].Design && err == nil:
			err = fmt.Errorf("two different units are named %s; give each a name of its own", rs[0].Unit)
		}
	}
	return c, err
}

func (d Design) rows(works []Work) []Row {
	if len(works) == 0 {
		return []Row{{Design: d}}
	}
	rs := make([]Row, len(works))
	for i := range works {
		rs[i] = Row{Design: d, Work: &works[i]}
	}
	return rs
}

// precisionOf counts the bits of a significand that is nearly full in either radix.
func precisionOf(f format.Format) int {
	word, _ := f.Parse("9.99999999999999999999999999999999999", format.TowardZero) // every format reads numbers
	return f.Value(word).Coefficient.BitLen()
}
