// Package retime decides where the registers of a pipeline go.
package retime

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/cell"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// cone is the logic that some outputs depend on, in the order of evaluation.
type cone struct {
	gates   []netlist.Gate
	outputs []netlist.Net
	logic   []netlist.Net
	delay   []float64 // by net
}

// Stages gives each net that the outputs depend on a stage, from 0. It finds
// the shortest clock period that fits the logic into that many stages, then
// puts each cut where the fewest nets cross it within that period.
func Stages(gates []netlist.Gate, outputs []netlist.Net, stages int) []int {
	c := newCone(gates, outputs)
	period := c.shortestPeriod(stages)
	later := c.stagesAfter(period)

	stage := make([]int, len(gates))
	for _, net := range c.logic {
		stage[net] = stages - 1
	}
	for current := range stages - 1 {
		sides := make([]side, len(gates))
		arrival := make([]float64, len(gates))
		for _, net := range c.logic {
			if stage[net] < current {
				continue
			}
			for _, in := range gates[net].Fanin() {
				arrival[net] = max(arrival[net], arrival[in]+c.delay[net])
			}
			switch {
			case later[net] >= stages-1-current:
				sides[net] = before
			case arrival[net] > period:
				sides[net] = after
			default:
				sides[net] = either
			}
		}
		c.cut(sides)
		for _, net := range c.logic {
			if sides[net] == before {
				stage[net] = min(stage[net], current)
			}
		}
	}
	return stage
}

func newCone(gates []netlist.Gate, outputs []netlist.Net) *cone {
	c := &cone{gates: gates, outputs: outputs, delay: make([]float64, len(gates))}
	fanout := make([]int, len(gates))
	for _, net := range outputs {
		fanout[net]++
	}
	for net, gate := range slices.Backward(gates) {
		if fanout[net] == 0 || !gate.Kind.IsLogic() {
			continue
		}
		c.logic = append(c.logic, netlist.Net(net))
		c.delay[net] = cell.Of(gate.Kind).Delay(fanout[net])
		for _, in := range gate.Fanin() {
			fanout[in]++
		}
	}
	slices.Reverse(c.logic)
	return c
}

// shortestPeriod bisects, to the picosecond.
func (c *cone) shortestPeriod(stages int) float64 {
	short, long := slices.Max(c.delay), 0.0
	for _, delay := range c.delay {
		long += delay
	}
	for long-short > 1 {
		if middle := (short + long) / 2; slices.Max(c.stagesAfter(middle)) < stages {
			long = middle
		} else {
			short = middle
		}
	}
	return long
}

// stagesAfter packs the gates as late as the period allows, and returns how
// many stages must follow the one that each is in.
func (c *cone) stagesAfter(period float64) []int {
	later := make([]int, len(c.gates))
	used := make([]float64, len(c.gates)) // of its stage, by the gates that follow a net
	for _, net := range slices.Backward(c.logic) {
		if used[net] += c.delay[net]; used[net] > period {
			later[net], used[net] = later[net]+1, c.delay[net]
		}
		for _, in := range c.gates[net].Fanin() {
			if later[net] > later[in] || later[net] == later[in] && used[net] > used[in] {
				later[in], used[in] = later[net], used[net]
			}
		}
	}
	return later
}
