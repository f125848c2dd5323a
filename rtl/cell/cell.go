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
	PerLoad   float64 // added delay for each doubling of the fan-out, in ps
}

// Of returns the cell of a kind of gate. Constants and inputs take no area.
func Of(kind netlist.Kind) Cell {
	return [...]Cell{
		netlist.Constant: {},
		netlist.Input:    {PerLoad: 24},
		netlist.Flop:     {Area: 4, Intrinsic: 100, PerLoad: 24},
		netlist.Not:      {Area: 0.35, Intrinsic: 3, PerLoad: 8},
		netlist.And:      {Area: 0.58, Intrinsic: 25, PerLoad: 24},
		netlist.Or:       {Area: 0.58, Intrinsic: 25, PerLoad: 24},
		netlist.Xor:      {Area: 2.35, Intrinsic: 60, PerLoad: 55},
		netlist.Mux:      {Area: 1.25, Intrinsic: 120, PerLoad: 55},
	}[kind]
}

// Delay returns the cell's delay in ps when it drives that many inputs. It
// grows with the logarithm, as it does once a buffer tree shares the load.
func (c Cell) Delay(fanout int) float64 {
	return c.Intrinsic + c.PerLoad*math.Log2(float64(1+fanout))
}
