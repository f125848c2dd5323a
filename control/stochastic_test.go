package control_test

import (
	"math"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

func floatOf(f format.Format, bits uint64) float64 {
	v := f.Value(format.Word{bits})
	magnitude := math.Ldexp(float64(v.Coefficient.Int64()), int(v.Exponent))
	if v.Negative {
		return -magnitude
	}
	return magnitude
}

// TestStochasticRoundingIsUnbiased tries every value of the random bits on every pair of e2m3fn's
// numbers. The mean of the results must be the exact answer, cut off that many bits below the last place.
// For a sum, a product and a whole number that cuts off nothing. It asks no reference: float64 is exact enough.
func TestStochasticRoundingIsUnbiased(t *testing.T) {
	t.Parallel()
	const draws, words, largest = 1 << 5, 1 << 6, 7.5
	exactly := map[format.Op]func(a, b float64) float64{
		format.Add:   func(a, b float64) float64 { return a + b },
		format.Mul:   func(a, b float64) float64 { return a * b },
		format.Div:   func(a, b float64) float64 { return a / b },
		format.Sqrt:  func(a, _ float64) float64 { return math.Sqrt(a) },
		format.ToI32: func(a, _ float64) float64 { return a },
	}
	for _, preset := range []string{"small", "fast"} {
		unit := build(t, "e2m3fn:"+preset+",rounding=stochastic,random=5,ops=add+mul+div+sqrt+to_i32")
		batch, f := newBatch(t, unit), unit.Spec.Format()
		for op, exact := range exactly {
			n := draws << (f.Width() * op.Arity())
			c := &sim.Columns{Op: op, Mode: format.Stochastic, Results: make([]uint64, n), Flags: make([]format.Flags, n)}
			for i := range uint64(n) {
				c.Random = append(c.Random, i%draws)
				c.Operands[0], c.Operands[1] = append(c.Operands[0], i/draws%words), append(c.Operands[1], i/draws/words)
			}
			if _, err := batch.RunColumns(t.Context(), c); err != nil {
				t.Fatal(err)
			}
			inexact := 0
			for first := 0; first < n; first += draws {
				a, b := floatOf(f, c.Operands[0][first]), floatOf(f, c.Operands[1][first])
				want, total := exact(a, b), 0.0
				if math.IsNaN(want) || math.Abs(want) > largest {
					continue
				}
				if op == format.Div || op == format.Sqrt {
					_, top := math.Frexp(want)
					step := math.Ldexp(1, max(top-1, 0)-3) / draws
					want = math.Trunc(want/step) * step
				}
				for _, result := range c.Results[first:][:draws] {
					total += floatOf(op.Result(f), result)
				}
				if total/draws != want {
					t.Fatalf("%s: %v %v %v gives %v on average, want %v", preset, op, a, b, total/draws, want)
				}
				if c.Results[first] != c.Results[first+draws-1] {
					inexact++
				}
			}
			if inexact == 0 {
				t.Errorf("%s: the random bits never move a result of %v", preset, op)
			}
		}
	}
}
