package cell

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Synthesis buys speed with area: it copies, buffers and enlarges the gates of
// the slowest paths, and packs the others tight. A gate whose slowest path takes
// a share s of the clock period grows by hurry * s^2 of its own area.
const hurry = 1.15

// Areas returns, by net, the area of its gate in gate equivalents, in a design that is built for speed.
func Areas(n *netlist.Netlist) []float64 {
	delays := Delays(n)
	arrival := arrivals(n, delays)
	period := slices.Max(arrival)
	areas := make([]float64, len(n.Gates))
	remaining := make([]float64, len(n.Gates)) // from a net to the end of its slowest path
	for net, gate := range slices.Backward(n.Gates) {
		areas[net] = Of(gate.Kind).Area
		if !gate.Kind.IsLogic() {
			continue
		}
		share := (arrival[net] + remaining[net]) / period
		areas[net] *= 1 + hurry*share*share
		for _, in := range gate.Fanin() {
			remaining[in] = max(remaining[in], remaining[net]+delays[net])
		}
	}
	return areas
}
