// Package cell estimates area, delay and energy from a table of standard cells.
package cell

import (
	"math"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Cell is the cost of one kind of gate.
type Cell struct {
	Area      float64 // in gate equivalents: two-input NANDs
	Intrinsic float64 // delay with no load, in ps
	PerLoad   float64 // added delay for each doubling of the fan-out, in ps
}

// Of returns the cell of a kind of gate. Constants and inputs take no area.
func Of(kind netlist.Kind) Cell {
	return [...]Cell{
		netlist.Constant: {},
		netlist.Input:    {PerLoad: 25},
		netlist.Flop:     {Area: 4, Intrinsic: 130, PerLoad: 25},
		netlist.Not:      {Area: 0.4, Intrinsic: 5, PerLoad: 15},
		netlist.And:      {Area: 1, Intrinsic: 30, PerLoad: 25},
		netlist.Or:       {Area: 1, Intrinsic: 30, PerLoad: 25},
		netlist.Xor:      {Area: 2.4, Intrinsic: 80, PerLoad: 25},
		netlist.Mux:      {Area: 2.2, Intrinsic: 70, PerLoad: 25},
	}[kind]
}

// Delay returns the cell's delay in ps when it drives that many inputs. It
// grows with the logarithm, as it does once a buffer tree shares the load.
func (c Cell) Delay(fanout int) float64 {
	return c.Intrinsic + c.PerLoad*math.Log2(float64(1+fanout))
}

// Area returns the area of a netlist in gate equivalents.
func Area(n *netlist.Netlist) float64 {
	area := 0.0
	for _, gate := range n.Gates {
		area += Of(gate.Kind).Area
	}
	return area
}
