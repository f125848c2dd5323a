package matmul

import (
	"math/rand/v2"

	"github.com/fpusim/fpusim/datapath/format"
)

// sample keeps some of the operations that ran, on which to measure cycles and switching. They
// come in runs of steps that follow each other, as on a unit that works out one result after another.
type sample struct {
	// slots has, by result and then by step, the place of each in cases.
	slots map[int]map[int]int
	// cases has those of each operation of the recipe.
	cases [][]format.Case
}

// newSample spreads the runs evenly over a product, and starts each at random within its share.
func newSample(results, steps, operations int, o Options) *sample {
	all := results * steps
	count := min(o.Samples, all)
	s := &sample{slots: map[int]map[int]int{}, cases: make([][]format.Case, operations)}
	for i := range s.cases {
		s.cases[i] = make([]format.Case, count)
	}
	dice, spare := rand.New(rand.NewPCG(o.Seed, 1)), all-count
	for run := range o.Runs {
		skipped := run*spare/o.Runs + dice.IntN(spare/o.Runs+1)
		for slot := run * count / o.Runs; slot < (run+1)*count/o.Runs; slot++ {
			result, step := (slot+skipped)/steps, (slot+skipped)%steps
			if s.slots[result] == nil {
				s.slots[result] = map[int]int{}
			}
			s.slots[result][step] = slot
		}
	}
	return s
}

// pick is a case to keep: its row among those that run together, and its slot.
type pick struct{ row, slot int }

// picks lists by step what to keep of n results that run together.
func (s *sample) picks(n int, resultOf func(row int) int) map[int][]pick {
	picks := map[int][]pick{}
	for row := range n {
		for step, slot := range s.slots[resultOf(row)] {
			picks[step] = append(picks[step], pick{row, slot})
		}
	}
	return picks
}
