// Package ieee builds IEEE 754 binary units of any exponent and fraction width, and those of
// the narrow formats that give up infinities, NaNs or -0 for more numbers.
//
// Each operation is one value in a file op_*.go; operation.go says what it holds.
// The pipeline (compute.go) and the state machine (machine.go) are put together from those.
// The tiny preset has a smaller machine (tiny.go) for the commonest operations.
package ieee

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of the IEEE binary formats.
type Family struct{}

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool {
	_, ok := f.(format.IEEE)
	return ok
}

// Ops implements [design.Family]. No format converts to itself, and only those that
// no other unit converts to have from_f32 and from_f64 without asking.
func (Family) Ops(f format.Format) []format.Op {
	isTarget := slices.ContainsFunc(toBinary, func(op format.Op) bool { return op.Result(nil) == f })
	return slices.DeleteFunc(slices.Sorted(slices.Values(standard)), func(op format.Op) bool {
		return op.Result(nil) == f || isTarget && slices.Contains(fromBinary, op)
	})
}

// OptionalOps implements [design.Extensible]: every other operation that is registered.
func (family Family) OptionalOps(f format.Format) []format.Op {
	usual := family.Ops(f)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(operations)), func(op format.Op) bool {
		return op.Result(nil) == f || slices.Contains(usual, op)
	})
}

// Check implements [design.Family].
func (Family) Check(o design.Options) error {
	return cmp.Or(checkEdges(o), checkSymbols(o), halves.Check(o))
}

// BuildsBentRounding implements [design.Bending].
func (Family) BuildsBentRounding() {}

// CycleLimit implements [design.Family]. Only a loop that is longer than a
// division depends on the exponent range: it takes a cycle or two for each exponent.
func (Family) CycleLimit(o design.Options) int {
	u := newUnit(nil, o)
	if u.isTiny() {
		return u.tinyCycles() + 2
	}
	f := o.Format.(format.IEEE)
	limit := 16*f.Precision() + 256 + 4*o.RandomBits + o.Stages
	if u.needs.steps > 0 {
		limit += 2 << f.ExponentBits
	}
	return limit
}

// Build implements [design.Family].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return halves.Build(m, o, request)
}

var halves = symbols.Around(design.Halves{
	Loops: func(op format.Op) bool { return operations[op].combinational.loops },
	Compute: func(m *rtl.Module, o design.Options, request design.Request) design.Outcome {
		return newUnit(m, o).compute(request)
	},
	Machine: func(m *rtl.Module, o design.Options, request design.Request) design.Response {
		u := newUnit(m, o)
		if u.isTiny() {
			return u.tinyMachine(request)
		}
		return u.stateMachine(request)
	},
}, readSymbols, rulesOf)
