package sim

import (
	"context"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/engine"
)

// Batch runs many independent operations on a unit. It serves one goroutine at a time.
type Batch struct {
	unit    *control.Unit
	pins    control.Pins
	circuit *engine.Circuit
}

// NewBatch prepares a unit for a back end.
func NewBatch(unit *control.Unit, _ engine.Backend) (*Batch, error) {
	return &Batch{unit: unit, pins: unit.Pins(), circuit: engine.NewCircuit(unit.Netlist)}, nil
}

// Run puts the result of each case in the same place of results.
func (b *Batch) Run(ctx context.Context, cases []format.Case, results []Result) (err error) {
	for i, c := range cases {
		if results[i], err = operate(ctx, b.unit, b.pins, b.circuit, c, nil); err != nil {
			return err
		}
	}
	return nil
}
