// Package retime decides where the registers of a pipeline go.
package retime

import (
	"math"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Part is a gate or a whole operation. Parts are numbered as nets are, and each stands after those that it reads.
type Part struct {
	// Reads is empty for what is not logic, and so belongs to the first stage.
	Reads []netlist.Net
	Delay float64
	// Width is what a register behind it costs.
	Width int
}

// cone is the logic that some outputs depend on, in the order of evaluation.
type cone struct {
	parts   []Part
	outputs []netlist.Net
	logic   []netlist.Net
}

// Stages gives each net that the outputs depend on a stage, from 0. It finds
// the shortest clock period that fits the logic into that many stages, then
// puts each cut where the fewest nets cross it within that period.
func Stages(gates []netlist.Gate, outputs []netlist.Net, stages int) []int {
	parts, fanout := make([]Part, len(gates)), make([]int, len(gates))
	for _, net := range outputs {
		fanout[net]++
	}
	for net := len(gates) - 1; net >= 0; net-- {
		gate := &gates[net]
		if parts[net].Width = 1; fanout[net] == 0 || !gate.Kind.IsLogic() {
			continue
		}
		parts[net].Reads, parts[net].Delay = gate.Fanin(), delayOf(gate.Kind, fanout[net])
		for _, in := range gate.Fanin() {
			fanout[in]++
		}
	}
	return StagesOf(parts, outputs, stages)
}

// delayOf is a rough estimate in ps, kept apart from the cell model. So refitting that moves no register, and a
// pipeline is not judged by the very figures that its cuts were chosen to flatter.
func delayOf(kind netlist.Kind, fanout int) float64 {
	cell := [...]struct{ own, perDoubling float64 }{
		netlist.Not: {3, 8}, netlist.And: {25, 24}, netlist.Or: {25, 24}, netlist.Xor: {60, 55}, netlist.Mux: {120, 55},
	}[kind]
	return cell.own + cell.perDoubling*math.Log2(float64(1+fanout))
}

// StagesOf is [Stages] for any parts.
func StagesOf(parts []Part, outputs []netlist.Net, stages int) []int {
	c := newCone(parts, outputs)
	period := c.shortestPeriod(stages)
	later := c.stagesAfter(period)

	stage := make([]int, len(parts))
	for _, net := range c.logic {
		stage[net] = stages - 1
	}
	for current := range stages - 1 {
		sides := make([]side, len(parts))
		arrival := make([]float64, len(parts))
		for _, net := range c.logic {
			if stage[net] < current {
				continue
			}
			for _, in := range parts[net].Reads {
				arrival[net] = max(arrival[net], arrival[in]+c.parts[net].Delay)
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

func newCone(parts []Part, outputs []netlist.Net) *cone {
	c := &cone{parts: parts, outputs: outputs}
	read := make([]bool, len(parts))
	for _, net := range outputs {
		read[net] = true
	}
	for net, part := range slices.Backward(parts) {
		if !read[net] || len(part.Reads) == 0 {
			continue
		}
		c.logic = append(c.logic, netlist.Net(net))
		for _, in := range part.Reads {
			read[in] = true
		}
	}
	slices.Reverse(c.logic)
	return c
}

// shortestPeriod bisects, to the picosecond.
func (c *cone) shortestPeriod(stages int) float64 {
	var short, long float64
	for _, net := range c.logic {
		short, long = max(short, c.parts[net].Delay), long+c.parts[net].Delay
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
	later := make([]int, len(c.parts))
	used := make([]float64, len(c.parts)) // of its stage, by the gates that follow a net
	for _, net := range slices.Backward(c.logic) {
		if used[net] += c.parts[net].Delay; used[net] > period {
			later[net], used[net] = later[net]+1, c.parts[net].Delay
		}
		for _, in := range c.parts[net].Reads {
			if later[net] > later[in] || later[net] == later[in] && used[net] > used[in] {
				later[in], used[in] = later[net], used[net]
			}
		}
	}
	return later
}
