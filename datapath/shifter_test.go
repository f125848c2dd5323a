package datapath_test

import (
	"math/bits"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

func TestBarrelShiftersKeepASticky(t *testing.T) {
	t.Parallel()
	for width := 2; width <= 9; width++ {
		for amountBits := 1; amountBits <= 5; amountBits++ {
			forEveryInput(t, []int{width, amountBits}, func(in []rtl.Bus) []rtl.Value { return []rtl.Value{datapath.ShiftRight(in[0], in[1])} },
				equalTo(func(in []int) []int { return []int{jammed(in[0], in[1])} }))
		}
		for kept := 2; kept <= width+1; kept++ {
			forEveryInput(t, []int{width, 3}, func(in []rtl.Bus) []rtl.Value {
				return []rtl.Value{datapath.ShiftLeft(in[0], in[1], kept), datapath.Fit(in[0], kept), datapath.MoveRight(in[0], kept)}
			}, func(in, out []int) bool {
				// A left shifter is only ever asked to drop zeros.
				shifts := in[0]<<in[1] > mask(width) || out[0] == jammed(in[0]<<in[1]<<kept, width)
				return shifts && out[1] == jammed(in[0]<<kept, width) && out[2] == jammed(in[0], kept)
			})
		}
	}
}

func TestLeadingZeros(t *testing.T) {
	t.Parallel()
	for width := 1; width <= 12; width++ {
		forEveryInput(t, []int{width}, func(in []rtl.Bus) []rtl.Value {
			count, zero := datapath.LeadingZeros(in[0])
			return []rtl.Value{count, zero}
		}, func(in, out []int) bool {
			return out[1] == bit(in[0] == 0) && (in[0] == 0 || out[0] == width-bits.Len(uint(in[0])))
		})
	}
}

func TestShiftersGoAsFarAsACycleAllows(t *testing.T) {
	t.Parallel()
	const width = 7
	for shifter, reach := range map[datapath.Shifter]int{datapath.Serial{}: 1, datapath.Barrel{}: 99} {
		outputs := func(s datapath.Shift) []rtl.Value { return []rtl.Value{s.Value, s.Places.SignExtend(8), s.Done} }
		forEveryInput(t, []int{width, 4}, func(in []rtl.Bus) []rtl.Value { return outputs(shifter.Align(in[0], in[1])) },
			equalTo(func(in []int) []int {
				places := min(in[1], reach)
				return []int{jammed(in[0], places), places, bit(places == in[1])}
			}))
		forEveryInput(t, []int{width}, func(in []rtl.Bus) []rtl.Value { return outputs(shifter.Justify(in[0])) }, func(in, out []int) bool {
			needed := bits.Len(uint(in[0])) - (width - 1)
			places := max(needed, -reach)
			return in[0] == 0 || out[0] == jammed(in[0]<<width, width+places) && signed(out[1], 8) == places && out[2] == bit(places == needed)
		})
	}
}
