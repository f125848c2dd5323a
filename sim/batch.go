package sim

import (
	"context"
	"fmt"
	"sync"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/internal/kernel"
	"github.com/fpusim/fpusim/sim/internal/wave"
)

// Batch runs many independent operations on a unit. It serves one goroutine at
// a time; [Batch.Fork] gives one for another.
type Batch struct {
	*compiled
	lanes   *lanes
	runners map[setting]*columnRunner
	columns [][]uint64
}

// compiled is what a batch shares with its forks. Each part is made when first needed.
type compiled struct {
	unit    *control.Unit
	pins    control.Pins
	target  kernel.Target
	machine func() (*engine.Machine, error)

	mutex    sync.Mutex
	programs map[setting]*wave.Program
}

// NewBatch prepares a unit for a back end. [engine.Backend.Choose] tells what that comes to.
func NewBatch(unit *control.Unit, backend engine.Backend) (*Batch, error) {
	shared := &compiled{
		unit: unit, pins: unit.Pins(), target: kernel.ISA(backend.Choose().Instructions).Wide(),
		programs: map[setting]*wave.Program{},
		machine: sync.OnceValues(func() (*engine.Machine, error) {
			return engine.NewMachine(unit.Netlist, engine.Options{Backend: backend, Watch: stateNets(unit.Netlist)})
		}),
	}
	return (&Batch{compiled: shared}).Fork(), nil
}

// Fork returns a batch that shares this one's compiled code. Any goroutine may call it at any time.
func (b *Batch) Fork() *Batch {
	return &Batch{compiled: b.compiled, runners: map[setting]*columnRunner{}}
}

// Run puts the result of each case in the same place of results. The cases may
// mix operations and modes. Each lane is the whole unit, and takes one case
// after another through the handshake, so a case meets the registers that an earlier one left.
func (b *Batch) Run(ctx context.Context, cases []format.Case, results []Result) error {
	if len(results) < len(cases) {
		return fmt.Errorf("%d cases, but room for %d results", len(cases), len(results))
	}
	var checked [256]bool
	for i := range cases {
		if op := cases[i].Op; !checked[op] {
			if err := b.unit.Spec.Require(op); err != nil {
				return err
			}
			checked[op] = true
		}
	}
	if b.lanes == nil {
		machine, err := b.machine()
		if err != nil {
			return err
		}
		b.lanes = newLanes(b.unit, b.pins, machine.Fork())
	}
	err := b.lanes.run(ctx, cases, results)
	if err != nil {
		b.lanes = nil // some are in the middle of an operation
	}
	return err
}
