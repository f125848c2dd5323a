package chart

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestLabelsOfCrowdedSpotsCoverNothing(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	r := room{bounds: vg.Rectangle{Max: vg.Point{X: 500, Y: 220}}}
	var dots []vg.Point
	for range 12 {
		dots = append(dots, vg.Point{X: 200 + vg.Length(dice.IntN(120)), Y: 100 + vg.Length(dice.IntN(8))})
		r.taken = append(r.taken, around(dots[len(dots)-1], vg.Point{X: dotRadius, Y: dotRadius}))
	}
	for _, dot := range dots {
		box, found := r.take(dot, vg.Point{X: 20, Y: 5}, dotRadius)
		if !found || slices.ContainsFunc(slices.Concat(r.taken, r.labels), func(other vg.Rectangle) bool { return overlap(box, other) }) {
			t.Fatalf("the label of %v is at %v", dot, box)
		}
		r.labels = append(r.labels, box)
	}
}
