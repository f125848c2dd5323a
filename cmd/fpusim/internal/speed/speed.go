// Package speed measures how fast the engine runs a unit. Its benchmarks
// compare that with Verilator, on the same gates and the same operands.
package speed

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
)

// Cases is how many different cases a thread runs, over and over.
const Cases = 8192

// Trial says what to measure.
type Trial struct {
	Unit    *control.Unit
	Op      format.Op
	Mode    format.Rounding
	Backend engine.Backend
	// OneLane runs each operation after the last, instead of many side by side.
	OneLane bool
	Threads int
}

// Tally is some work and the time that it took. Cycles are those of all lanes
// together, and an operation of a combinational unit counts as one.
type Tally struct {
	Operations, Cycles uint64
	Time               time.Duration
}

// OpsPerSecond returns the rate of operations.
func (t Tally) OpsPerSecond() float64 { return float64(t.Operations) / t.Time.Seconds() }

// CyclesPerSecond returns the rate of cycles.
func (t Tally) CyclesPerSecond() float64 { return float64(t.Cycles) / t.Time.Seconds() }

// worker does a little more work, and adds it to a tally.
type worker func(context.Context, *Tally) error

// Meter runs a trial.
type Meter struct{ workers []worker }

// NewMeter prepares a trial. Code is compiled as it runs, so a first run should only warm it up.
func NewMeter(t Trial) (*Meter, error) {
	if err := t.Unit.Spec.Require(t.Op); err != nil {
		return nil, err
	}
	batch, err := sim.NewBatch(t.Unit, t.Backend)
	if err != nil {
		return nil, err
	}
	m := &Meter{}
	for range max(t.Threads, 1) {
		if t.OneLane {
			m.workers = append(m.workers, laneWorker(sim.NewLane(t.Unit, t.Backend), t.columns()))
		} else {
			m.workers = append(m.workers, batchWorker(batch.Fork(), t.columns()))
		}
	}
	return m, nil
}

// Run works on every thread for at least a while.
func (m *Meter) Run(ctx context.Context, while time.Duration) (total Tally, err error) {
	var group sync.WaitGroup
	var mutex sync.Mutex
	start := time.Now()
	for _, work := range m.workers {
		group.Go(func() {
			var tally Tally
			failure := work(ctx, &tally)
			for failure == nil && time.Since(start) < while {
				failure = work(ctx, &tally)
			}
			mutex.Lock()
			defer mutex.Unlock()
			total.Operations, total.Cycles, err = total.Operations+tally.Operations, total.Cycles+tally.Cycles, cmp.Or(err, failure)
		})
	}
	group.Wait()
	total.Time = max(time.Since(start), time.Nanosecond)
	return total, err
}

// columns returns the trial's cases, the same each time. Operands are random bits.
func (t Trial) columns() *sim.Columns {
	own, random := t.Unit.Spec.Format(), rand.NewPCG(1, 1)
	c := &sim.Columns{Op: t.Op, Mode: t.Mode, Flags: make([]format.Flags, Cases), Results: make([]uint64, (t.Op.Result(own).Width()+63)/64*Cases)}
	for i := range t.Op.Arity() {
		for bits := t.Op.Operand(own).Width(); bits > 0; bits -= 64 {
			for range Cases {
				c.Operands[i] = append(c.Operands[i], random.Uint64()>>max(64-bits, 0))
			}
		}
	}
	return c
}

func batchWorker(batch *sim.Batch, c *sim.Columns) worker {
	return func(ctx context.Context, tally *Tally) error {
		cycles, err := batch.RunColumns(ctx, c)
		tally.Operations, tally.Cycles = tally.Operations+Cases, tally.Cycles+max(cycles, Cases)
		return err
	}
}

func laneWorker(lane *sim.Lane, c *sim.Columns) worker {
	const cyclesBetweenClocks = 1000
	i, one := 0, format.Case{Op: c.Op, Mode: c.Mode}
	return func(ctx context.Context, tally *Tally) error {
		for end := tally.Cycles + cyclesBetweenClocks; tally.Cycles < end; i = (i + 1) % Cases {
			for operand, column := range c.Operands {
				for limb := range len(column) / Cases {
					one.Operands[operand][limb] = column[limb*Cases+i]
				}
			}
			result, err := lane.Run(ctx, &one)
			if err != nil {
				return err
			}
			for limb := range len(c.Results) / Cases {
				c.Results[limb*Cases+i] = result.Result[limb]
			}
			c.Flags[i] = result.Flags
			// One more edge takes the result.
			tally.Operations, tally.Cycles = tally.Operations+1, tally.Cycles+uint64(result.Cycles)+1
		}
		return nil
	}
}
