package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/wave"
)

// NoResult is set in [Columns.Flags], above the exceptions, where [format.Outcome.NoResult] would be.
const NoResult = format.Invalid << 1

// Columns are cases of one operation and mode, in plain arrays. There are
// n = len(Flags) of them. A number of more than 64 bits has limb k of case i at [k*n+i].
type Columns struct {
	Op    format.Op
	Mode  format.Rounding
	Traps format.Flags
	// Operands that the operation does not take are ignored, as are bits beyond their format.
	Operands [3][]uint64

	Results []uint64
	Flags   []format.Flags // perhaps with [NoResult]
	Cycles  []uint64       // may be nil, which is faster
}

// setting is what the cases of some columns share.
type setting struct {
	op    format.Op
	mode  format.Rounding
	traps format.Flags
}

// maxSettings is how many settings keep their code. It holds every mode of several operations.
const maxSettings = 64

// shape is the number of limbs in each operand and in the result.
type shape struct {
	operands [3]int
	result   int
}

type columnRunner struct {
	*wave.Runner
	shape
}

// RunColumns fills in the results, flags and cycles, and returns the sum of the
// cycles. Each case runs on a unit that has just powered up, as in [Eval].
//
// It is many times faster than Run, since it evaluates only the gates that the
// operation and mode leave undecided. Finding those takes some milliseconds, the
// first time; once warm, it allocates nothing. Give it thousands of cases a call.
func (b *Batch) RunColumns(ctx context.Context, c *Columns) (cycles uint64, err error) {
	r, err := b.runner(setting{c.Op, c.Mode, c.Traps})
	if err != nil {
		return 0, err
	}
	n := len(c.Flags)
	b.columns = b.columns[:0]
	add := func(name string, array []uint64, limbs int) {
		if len(array) < limbs*n {
			err = fmt.Errorf("%d cases of %v need %d words of %s, not %d", n, c.Op, limbs*n, name, len(array))
			return
		}
		for limb := range limbs {
			b.columns = append(b.columns, array[limb*n:][:n])
		}
	}
	for i, limbs := range r.operands {
		add("each operand", c.Operands[i], limbs)
	}
	add("results", c.Results, r.result)
	columns := b.columns
	if c.Cycles != nil {
		add("cycles", c.Cycles, 1)
	}
	if err != nil {
		return 0, err
	}

	cycles, err = r.Run(ctx, columns, unsafe.Slice((*uint8)(unsafe.SliceData(c.Flags)), n), c.Cycles)
	if failure, ok := errors.AsType[*wave.StuckError](err); ok {
		failed := format.Case{Op: c.Op, Mode: c.Mode, Traps: c.Traps}
		for i, limbs := range r.operands {
			for limb := range limbs {
				failed.Operands[i][limb] = c.Operands[i][limb*n+failure.Row]
			}
		}
		return 0, stuck(b.unit, failed, failure.High)
	}
	return cycles, err
}

func (b *Batch) runner(s setting) (*columnRunner, error) {
	if r, ok := b.runners[s]; ok {
		return r, nil
	}
	if err := b.unit.Spec.Require(s.op); err != nil {
		return nil, err
	}
	job, shape := b.job(s)
	program, err := b.program(s, job)
	if err != nil {
		return nil, err
	}
	if len(b.runners) == maxSettings {
		clear(b.runners)
	}
	b.runners[s] = &columnRunner{program.NewRunner(), shape}
	return b.runners[s], nil
}

func (c *compiled) program(s setting, job wave.Job) (*wave.Program, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if program, ok := c.programs[s]; ok {
		return program, nil
	}
	program, err := wave.Compile(job, c.target)
	if err != nil {
		return nil, err
	}
	if len(c.programs) == maxSettings {
		clear(c.programs)
	}
	c.programs[s] = program
	return program, nil
}

func (c *compiled) job(s setting) (job wave.Job, shape shape) {
	pins, spec := c.pins, c.unit.Spec
	job = wave.Job{
		Netlist: c.unit.Netlist, Offer: pins.InValid, Done: netlist.One, Limit: spec.CycleLimit(),
		Status: slices.Concat(pins.Flags, pins.NoResult),
		High:   slices.Concat(highBits(pins.Op, uint8(s.op)), highBits(pins.Mode, uint8(s.mode)), highBits(pins.Traps, uint8(s.traps))),
	}
	if !spec.Combinational() {
		job.Done = pins.OutValid[0]
	}
	width := s.op.Operand(spec.Format()).Width()
	for i, operand := range pins.Operands[:s.op.Arity()] {
		shape.operands[i] = limbs(width)
		for limb := range limbs(width) {
			job.In = append(job.In, limbOf(operand[:min(width, len(operand))], limb))
		}
	}
	shape.result = limbs(s.op.Result(spec.Format()).Width())
	for limb := range shape.result {
		job.Out = append(job.Out, limbOf(pins.Result, limb))
	}
	return job, shape
}

// highBits returns the nets of a port that are high when it carries a code.
func highBits(port []netlist.Net, code uint8) (high []netlist.Net) {
	for i, net := range port {
		if code>>i&1 != 0 {
			high = append(high, net)
		}
	}
	return high
}
