package reference

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// fraction is the part of a last place that rounding drops, in units of 2^-64.
type fraction uint64

const (
	hair      fraction = 1
	half      fraction = 1 << 63
	nearlyOne fraction = math.MaxUint64
)

// A mode raises a magnitude if the fraction is above one of these thresholds.
const (
	always   fraction = 0
	fromHalf          = half - hair
	pastHalf          = half
	never             = nearlyOne
)

// rounding is all that the references know of a mode.
type rounding struct {
	// thresholds are for a positive number whose last kept digit is even, then odd; then the same for a negative one.
	thresholds [4]fraction
	// cancelsToMinus says that x - x is -0.
	cancelsToMinus bool
}

var roundings = [math.MaxUint8 + 1]*rounding{
	format.NearestEven: {thresholds: [4]fraction{pastHalf, fromHalf, pastHalf, fromHalf}},
	format.NearestAway: {thresholds: [4]fraction{fromHalf, fromHalf, fromHalf, fromHalf}},
	format.TowardZero:  {thresholds: [4]fraction{never, never, never, never}},
	format.Up:          {thresholds: [4]fraction{always, always, never, never}},
	format.Down:        {thresholds: [4]fraction{never, never, always, always}, cancelsToMinus: true},
	format.Odd:         {thresholds: [4]fraction{always, never, always, never}},
	// These thresholds only say that it overflows as to nearest. [destination.round] does the rounding.
	format.Stochastic: {thresholds: [4]fraction{fromHalf, fromHalf, fromHalf, fromHalf}},
}

// CheckMode returns an error if the model cannot round in a mode.
func (m *Model) CheckMode(mode format.Rounding) error {
	switch {
	case roundings[mode] == nil:
		return fmt.Errorf("there is no reference for rounding mode %d", mode)
	case mode == format.Stochastic && m.randomBits == 0:
		return errors.New("stochastic rounding needs a unit with a random port")
	}
	return nil
}

func (r *rounding) roundsAway(negative, odd bool, rest fraction) bool {
	return rest > r.thresholds[2*oneIf(negative)+oneIf(odd)]
}

// saturates reports whether an overflow gives the largest number, and not infinity.
func (r *rounding) saturates(negative bool) bool { return !r.roundsAway(negative, true, nearlyOne) }

func (r *rounding) isNearest() bool {
	return !slices.Contains(r.thresholds[:], always) && !slices.Contains(r.thresholds[:], never)
}

func oneIf(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}
