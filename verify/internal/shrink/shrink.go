// Package shrink makes a failing case simple: fewer operations around it, no stalls,
// and operands near 1 with few bits set.
package shrink

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

// Failure is a sequence, and the place in it of the case that goes wrong.
type Failure struct {
	sim.Sequence
	At int
}

// Case returns the case that goes wrong.
func (f Failure) Case() format.Case { return f.Cases[f.At] }

// Test reports, for each candidate, whether it still fails in the same way.
type Test func(candidates []Failure) ([]bool, error)

// maxRounds bounds the time. Most failures are at their simplest in under twenty.
const maxRounds = 100

// Context drops what a failure does not need of its neighbours, stalls and power-up state.
func Context(d *device.Device, f Failure, fails Test) (Failure, error) {
	return descend(d, f, fails, lessContext)
}

// All simplifies the operands too.
func All(d *device.Device, f Failure, fails Test) (Failure, error) {
	f, err := Context(d, f, fails)
	if err != nil {
		return f, err
	}
	return descend(d, f, fails, func(f Failure) []Failure {
		candidates := lessContext(f)
		for i, c := range f.Cases {
			for _, simpler := range simplerCases(d, c) {
				candidate := f
				candidate.Cases = slices.Clone(f.Cases)
				candidate.Cases[i] = simpler
				candidates = append(candidates, candidate)
			}
		}
		return candidates
	})
}

// descend moves to the simplest candidate that fails, for as long as one is simpler.
func descend(d *device.Device, f Failure, fails Test, candidatesOf func(Failure) []Failure) (Failure, error) {
	for range maxRounds {
		now := cost(d, f)
		candidates := slices.DeleteFunc(candidatesOf(f), func(c Failure) bool { return cost(d, c) >= now })
		failed, err := fails(candidates)
		if err != nil {
			return f, err
		}
		least := now
		for i, candidate := range candidates {
			if c := cost(d, candidate); failed[i] && c < least {
				f, least = candidate, c
			}
		}
		if least == now {
			break
		}
	}
	return f, nil
}

func lessContext(f Failure) (candidates []Failure) {
	// Fewer cases meet the stalls at other times, so a few other patterns are tried with them.
	patterns := []uint64{0, f.Stalls}
	if f.Stalls != 0 {
		patterns = append(patterns, 1, 2, 3, 4, 5, 6, 7, 8)
	}
	keep := func(cases []format.Case, at int) {
		for _, stalls := range slices.Compact(slices.Clone(patterns)) {
			for _, powerUp := range slices.Compact([]uint64{0, min(f.PowerUp, 1), f.PowerUp}) {
				candidates = append(candidates, Failure{sim.Sequence{Cases: cases, PowerUp: powerUp, Stalls: stalls}, at})
			}
		}
	}
	keep(f.Cases, f.At)
	keep(f.Cases[f.At:f.At+1], 0)
	keep(f.Cases[:f.At+1], f.At)
	keep(f.Cases[f.At:], 0)
	for i := range f.Cases {
		if without := slices.Concat(f.Cases[:i], f.Cases[i+1:]); i < f.At {
			keep(without, f.At-1)
		} else if i > f.At {
			keep(without, f.At)
		}
	}
	return candidates
}

// cost orders failures. Any neighbour, stall or power-up state outweighs all operands.
func cost(d *device.Device, f Failure) (total int64) {
	const context = 1 << 40
	total = context * int64(len(f.Cases)+oneIf(f.Stalls != 0)+oneIf(f.PowerUp != 0))
	total += context / 4 * int64(oneIf(f.Stalls > 8)+oneIf(f.PowerUp > 1))
	for _, c := range f.Cases {
		total += int64(oneIf(c.Mode != d.Modes[0].Rounding)+oneIf(c.Traps != 0)+oneIf(c.Random != 0)) * bitCost
		operation, _ := d.Operation(c.Op)
		for i, operand := range operation.Operands {
			total += operandCost(operand, c.Operand(i)) + factorCost*int64(oneIf(c.Op == format.Dot && c.Operand(i) != format.Word{}))
		}
	}
	return total
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
