package exact

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestSumsAreThoseOfFractions(t *testing.T) {
	var sum Sum
	rapid.Check(t, func(t *rapid.T) {
		sum.Reset()
		want := new(big.Rat)
		var xs, ys []*big.Rat
		add := func(x, y float64) {
			sum.AddProduct(x, y)
			xs, ys = append(xs, new(big.Rat).SetFloat64(x)), append(ys, new(big.Rat).SetFloat64(y))
			want.Add(want, new(big.Rat).Mul(xs[len(xs)-1], ys[len(ys)-1]))
		}
		for range rapid.IntRange(0, 6).Draw(t, "terms") {
			x, y := rapid.Float64().Draw(t, "x"), rapid.Float64().Draw(t, "y")
			if add(x, y); rapid.Bool().Draw(t, "nearly cancel") {
				add(-x, math.Nextafter(y, 0))
			}
		}
		near, _ := want.Float64()
		if got := sum.Float64(); got != near && !(math.Abs(got-near) <= 1e-15*math.Abs(near)+math.SmallestNonzeroFloat64) {
			t.Fatalf("got %v, want %v", got, near)
		}
		if sum.Rational().Cmp(want) != 0 || DotOfFractions(xs, ys).Cmp(want) != 0 {
			t.Fatalf("got %v and %v, want %v", sum.Rational(), DotOfFractions(xs, ys), want)
		}
	})
}
