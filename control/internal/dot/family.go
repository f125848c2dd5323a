// Package dot builds dot products: c + a0*b0 + a1*b1 + ...
//
// A sum is made of steps. A step adds c and some exact products, and rounds once;
// its result is the next step's c. The ways to sum differ in how a step adds:
//
//	exact.go     all the products, in a fixed-point number that holds any of them
//	chain.go     one product, in a floating-point adder
//	aligned.go   a block of products, each cut to a few bits below the greatest exponent
//
// Each file has its step twice, from the same parts: as one circuit, and as states of the machine in machine.go.
package dot

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of dot products.
type Family struct{}

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool {
	_, ok := f.(format.IEEE)
	return ok
}

// Ops implements [design.Family].
func (Family) Ops(format.Format) []format.Op { return []format.Op{format.Dot} }

// BuildsBentRounding implements [design.Bending].
func (Family) BuildsBentRounding() {}

// Check implements [design.Family].
func (Family) Check(o design.Options) error {
	switch {
	case o.Traps:
		return errors.New("a dot product takes only traps=off")
	case o.Symbols:
		return errors.New("a dot product takes only symbols=ieee")
	case o.Mul != design.Tree || o.Shift != design.Barrel:
		return errors.New("a dot product takes only mul=tree and shift=barrel; for less area, small takes a term at a time")
	}
	return checkSize(o)
}

// CycleLimit implements [design.Family]. No term takes more than four cycles.
func (Family) CycleLimit(o design.Options) int { return 4*o.Dot.Terms + 16 + o.Stages }

// Build implements [design.Family].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return halves.Build(m, o, request)
}

var halves = design.Halves{
	Loops: func(format.Op) bool { return false },
	Compute: func(m *rtl.Module, o design.Options, request design.Request) design.Outcome {
		return newUnit(m, o).compute(request)
	},
	Machine: func(m *rtl.Module, o design.Options, request design.Request) design.Response {
		return newUnit(m, o).stateMachine(request)
	},
}

// maxGates keeps a unit to what builds in seconds.
const maxGates = 1_000_000

// checkSize refuses a unit that would be too large, with the changes that would each make it fit.
func checkSize(o design.Options) error {
	gates := estimateGates(o)
	if gates <= maxGates {
		return nil
	}
	instead := ""
	offer := func(item string, change func(*design.Options)) bool {
		changed := o
		change(&changed)
		fits := estimateGates(changed) <= maxGates
		if fits {
			instead += item + ", or "
		}
		return fits
	}
	for terms := o.Dot.Terms - 1; terms > 0; terms-- {
		if offer(fmt.Sprint("dot=", terms), func(o *design.Options) { o.Dot.Terms = terms }) {
			break
		}
	}
	offer("small", func(o *design.Options) { o.Pipelined = false })
	offer("sum=chain", func(o *design.Options) { o.Dot.Sum = format.SumChain })
	if instead == "" {
		offer("small,sum=chain", func(o *design.Options) { o.Pipelined, o.Dot.Sum = false, format.SumChain })
	}
	return fmt.Errorf("it would have about %.1f million gates, and the limit is one million; give %snarrower formats", float64(gates)/1e6, instead)
}

// estimateGates is right to within a factor of two. It only decides what to refuse.
func estimateGates(o design.Options) int {
	u, terms, steps := newUnit(nil, o), 1, 1
	if o.Pipelined {
		terms, steps = o.Dot.Terms, u.steps()
	}
	term, step := 6*u.p*u.p, 20*u.Accumulator.Precision()
	switch u.Sum {
	case format.SumExact:
		term, step = term+8*u.placedBits(), step+35*u.fixedBits()
	case format.SumChain:
		step += 40 * u.frameBits()
	case format.SumAligned:
		term, step = term+(7+bits.Len(uint(u.Align)))*u.Align, step+30*u.Align
	}
	return terms*term + steps*step
}
