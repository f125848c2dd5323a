// Package cell estimates area, delay and energy from a table of standard cells.
package cell

import (
	"math"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Cell is the cost of one kind of gate. The table is fitted to what Yosys and
// ABC make of whole designs on a 0.18 um library, so it is a gate's share of the
// mapped cells: one cell often holds two Ands or Ors, and most Nots vanish.
type Cell struct {
	Area      float64 // with time to spare, in gate equivalents: two-input NANDs
	Intrinsic float64 // delay with no load, in ps
	PerLoad   float64 // added delay for each input that it drives, in ps
}

// Of returns the cell of a kind of gate. Constants and inputs take no area.
func Of(kind netlist.Kind) Cell {
	return [...]Cell{
		netlist.Constant: {},
		netlist.Input:    {PerLoad: 3},
		netlist.Flop:     {Area: 4, Intrinsic: 234, PerLoad: 3},
		netlist.Not:      {Area: 0.35, Intrinsic: 13, PerLoad: 14},
		netlist.And:      {Area: 0.58, Intrinsic: 11, PerLoad: 15},
		netlist.Or:       {Area: 0.58, Intrinsic: 11, PerLoad: 15},
		netlist.Xor:      {Area: 2.35, Intrinsic: 33, PerLoad: 53},
		netlist.Mux:      {Area: 1.25, Intrinsic: 45, PerLoad: 50},
	}[kind]
}

// A cell drives mostLoad inputs itself. For more it has a tree of buffers, which adds perDoubling ps for each doubling.
const (
	mostLoad    = 8
	perDoubling = 19
)

// An And or an Or that feeds only one other shares a cell with it, and takes one of these delays in ps.
const (
	inWiderGate = 3  // both are of one kind
	inAndOr     = 56 // they differ
)

// Delay returns the cell's delay in ps when it drives that many inputs.
func (c Cell) Delay(fanout int) float64 {
	return c.Intrinsic + c.PerLoad*float64(min(fanout, mostLoad)) + perDoubling*math.Log2(float64(max(fanout, mostLoad))/mostLoad)
}
