// Package decimal builds IEEE 754 decimal units of any precision. Words are in
// densely packed decimal; inside a unit, coefficients are in BCD.
//
// Decimal numbers are not normalized. Of the ways to write an exact result, a
// unit gives the one whose exponent is nearest to the operation's preferred exponent:
//
//	add, sub   the smaller of the two   1.20 + 1.3 = 2.50
//	mul        their sum                1.20 * 1.3 = 1.560
//	div        their difference         1.560 / 1.3 = 1.20
package decimal

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of the decimal formats.
type Family struct{}

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool {
	_, ok := f.(format.Decimal)
	return ok
}

// Ops implements [design.Family].
func (Family) Ops(format.Format) []format.Op {
	return slices.Concat(additions, scalings, signChanges, comparisons)
}

// Check implements [design.Family].
func (Family) Check(o design.Options) error {
	if err := o.RefuseRadix64("that divider finds bits and not decimal digits"); err != nil {
		return err
	}
	if o.Symbols {
		return cmp.Or(rules.Check(o.Ops), halves.Check(o))
	}
	return halves.Check(o)
}

// CycleLimit implements [design.Family]. A quotient digit takes up to eleven cycles.
func (Family) CycleLimit(o design.Options) int {
	return 16*o.Format.(format.Decimal).Precision() + 64 + o.Stages
}

// Build implements [design.Family].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return halves.Build(m, o, request)
}

// No result is too far out of range to wrap, so the symbols never meet one.
var halves = symbols.Around(design.Halves{
	Loops: func(op format.Op) bool { return op == format.Div },
	Compute: func(m *rtl.Module, o design.Options, request design.Request) design.Outcome {
		return newUnit(m, o).compute(request)
	},
	Machine: func(m *rtl.Module, o design.Options, request design.Request) design.Response {
		return newUnit(m, o).stateMachine(request)
	},
}, readSymbols, func(design.Options) symbols.Rules { return rules })

var rules = symbols.Rules{
	Followers: map[symbols.Rule][]format.Op{
		symbols.Sum: additions, symbols.Product: {format.Mul}, symbols.Quotient: {format.Div}, symbols.MovesBits: signChanges,
		symbols.Equality: {format.Eq, format.EqSignaling}, symbols.Ordering: {format.Lt, format.Le, format.LtQuiet, format.LeQuiet},
	},
	Negating: [3][]format.Op{1: {format.Sub}},
}

// readSymbols is the [symbols.Reader] of the decimal formats. A symbol is the last digit of a quiet NaN's payload.
func readSymbols(f format.Carrier, word rtl.Bus) symbols.Reading {
	x := datapath.UnpackDecimal(f.(format.Decimal), word)
	holds := func(s format.Symbol) rtl.Bit {
		return x.NaN.AndNot(x.Signaling).And(x.Coefficient.Low(digit).Is(int(s)))
	}
	return symbols.Reading{Zero: x.IsZero(), Infinite: x.Infinite, NaN: x.NaN, OV: holds(format.OV), UN: holds(format.UN)}
}
