package cell

import "github.com/fpusim/fpusim/rtl/netlist"

// Energy is relative. Its unit is a toggle of one gate equivalent that drives one
// input: half goes into the cell, and half into the load.
const (
	energyPerArea = 0.5
	energyPerLoad = 0.5
)

// Energy returns what one toggle of the cell's output takes when it drives that many inputs.
func (c Cell) Energy(fanout int) float64 {
	return energyPerArea*c.Area + energyPerLoad*float64(fanout)
}

// Energies returns, by net, the energy of one toggle.
func Energies(n *netlist.Netlist) []float64 {
	energies := make([]float64, len(n.Gates))
	for net, fanout := range Fanouts(n) {
		energies[net] = Of(n.Gates[net].Kind).Energy(fanout)
	}
	return energies
}

// ClockEnergy returns what a cycle takes even if no net changes: the clock
// rises and falls at every flip-flop, and drives its two latches.
func ClockEnergy(n *netlist.Netlist) float64 {
	const edges, latches = 2, 2
	_, flops := n.Size()
	return float64(flops) * edges * latches * energyPerLoad
}
