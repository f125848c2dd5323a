// Package design is what the catalogue and the families of units agree on:
// the options of a unit, and its two handshakes.
package design

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
)

// Options say what a unit computes, and how.
type Options struct {
	Format   format.Format
	Ops      []format.Op // by code
	Tininess format.Tininess
	Traps    bool
	Symbols  bool // Popova's OV, UN and INDET

	Modes []format.Rounding // by code
	format.Edges
	RandomBits int            // 0 without stochastic rounding
	Dot        format.DotRule // with no Terms, but in a dot product

	Architecture
}

// Architecture holds the choices that never change a result.
type Architecture struct {
	Pipelined bool
	Stages    int
	Adder     Adder
	Shift     Shift
	Mul       Mul
	Div       Div
	// Tiny gives up cycles for area, in the binary units. Others take no notice of it.
	Tiny bool
	// OwnAdder, if set, takes the place of Adder.
	OwnAdder datapath.Adder
}

// BendsRounding reports whether the modes or the edges of the range are other than IEEE 754's.
func (o Options) BendsRounding() bool {
	return o.Edges != format.Edges{} || !slices.Equal(o.Modes, format.Roundings())
}

// RefuseRadix64 is for a family whose quotients that divider cannot find, and is told why.
func (o Options) RefuseRadix64(because string) error {
	if o.Div != Radix64 {
		return nil
	}
	return fmt.Errorf("%s has no div=%s, since %s; its fastest divider is div=%s", o.Format.Name(), Radix64, because, SRT4)
}

// Has reports whether the unit has any of the operations.
func (o Options) Has(ops ...format.Op) bool { return slices.ContainsFunc(ops, o.has) }

func (o Options) has(op format.Op) bool { return slices.Contains(o.Ops, op) }

// Built returns those of the operations that the unit has.
func (o Options) Built(groups ...[]format.Op) []format.Op {
	return slices.DeleteFunc(slices.Concat(groups...), func(op format.Op) bool { return !o.has(op) })
}

// Adder is a value of the adder option.
type Adder string

// The adders.
const (
	Ripple      Adder = "ripple"
	CarrySelect Adder = "carry-select"
	BrentKung   Adder = "brent-kung"
	Sklansky    Adder = "sklansky"
	KoggeStone  Adder = "kogge-stone"
)

// Shift is a value of the shift option.
type Shift string

// The shifters.
const (
	Serial Shift = "serial"
	Barrel Shift = "barrel"
)

// Mul is a value of the mul option.
type Mul string

// The multipliers.
const (
	ShiftAdd Mul = "shift-add"
	Booth4   Mul = "booth4"
	Tree     Mul = "tree"
	// BoothTree is a tree with half the rows. Only the pipelines of binary formats have it.
	BoothTree Mul = "booth-tree"
)

// Div is a value of the div option.
type Div string

// The dividers.
const (
	Restoring     Div = "restoring"
	Nonperforming Div = "nonperforming"
	Nonrestoring  Div = "nonrestoring"
	SRT4          Div = "srt4"
	Radix64       Div = "radix64"
)
