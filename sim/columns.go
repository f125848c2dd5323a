package sim

import (
	"context"
	"errors"
	"fmt"
	"unsafe"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/internal/lockstep"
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
	// MoreOperands are those after the third.
	MoreOperands [][]uint64
	// Random has what each case puts on the random port. Only stochastic rounding needs it.
	Random []uint64

	Results []uint64
	Flags   []format.Flags // perhaps with [NoResult]
	Cycles  []uint64       // may be nil, which is faster
}

func (c *Columns) operand(i int) []uint64 {
	switch more := i - len(c.Operands); {
	case more < 0:
		return c.Operands[i]
	case more < len(c.MoreOperands):
		return c.MoreOperands[more]
	}
	return nil
}

// caseAt returns one row.
func (c *Columns) caseAt(signature format.Signature, row int) format.Case {
	operands := make([]format.Word, len(signature.Operands))
	for i, f := range signature.Operands {
		for limb := range limbs(f) {
			operands[i][limb] = c.operand(i)[limb*len(c.Flags)+row] & (1<<(f.Width()-64*limb) - 1)
		}
	}
	one := format.Case{Op: c.Op, Mode: c.Mode, Traps: c.Traps}
	if c.Mode == format.Stochastic {
		one.Random = uint32(c.Random[row])
	}
	one.SetOperands(operands...)
	return one
}

func limbs(f format.Format) int { return (f.Width() + 63) / 64 }

// RunColumns fills in the results, flags and cycles, and returns the sum of the
// cycles. Each case runs on a unit that has just powered up, as in [Eval].
//
// It is many times faster than Run, since it evaluates only the gates that the
// operation and mode leave undecided. Finding those takes some milliseconds, the
// first time; once warm, it allocates nothing. Give it thousands of cases a call.
//
// All that holds for the catalogue's protocols and for pipelines of fixed latency. Any other goes through Run.
func (b *Batch) RunColumns(ctx context.Context, c *Columns) (cycles uint64, err error) {
	r, err := b.runner(setting{op: c.Op, mode: c.Mode, traps: c.Traps})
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
	for i, f := range r.Operands {
		add("each operand", c.operand(i), limbs(f))
	}
	if c.Mode == format.Stochastic {
		add("random bits", c.Random, 1)
	}
	add("results", c.Results, limbs(r.Result))
	columns := b.columns
	if c.Cycles != nil {
		add("cycles", c.Cycles, 1)
	}
	if err != nil {
		return 0, err
	}
	if r.lockstep == nil {
		return b.runRows(ctx, c, r.Signature)
	}

	cycles, err = r.lockstep.Run(ctx, columns, unsafe.Slice((*uint8)(unsafe.SliceData(c.Flags)), n), c.Cycles)
	if failure, ok := errors.AsType[*lockstep.StuckError](err); ok {
		return 0, stuck(b.device, c.caseAt(r.Signature, failure.Row), failure.High)
	}
	return cycles, err
}

// runRows runs columns a case at a time.
func (b *Batch) runRows(ctx context.Context, c *Columns, signature format.Signature) (cycles uint64, err error) {
	n := len(c.Flags)
	cases, results := make([]format.Case, n), make([]Result, n)
	for row := range cases {
		cases[row] = c.caseAt(signature, row)
	}
	if err := b.Run(ctx, cases, results); err != nil {
		return 0, err
	}
	for row, result := range results {
		for limb := range limbs(signature.Result) {
			c.Results[limb*n+row] = result.Result[limb]
		}
		if c.Flags[row] = result.Flags; result.NoResult {
			c.Flags[row] |= NoResult
		}
		if cycles += uint64(result.Cycles); c.Cycles != nil {
			c.Cycles[row] = uint64(result.Cycles)
		}
	}
	return cycles, nil
}
