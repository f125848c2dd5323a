package matmul

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
)

func multiply(t *testing.T, unit string, f *Factors) *Product {
	t.Helper()
	built, err := control.Build(unit)
	if err != nil {
		t.Fatal(err)
	}
	d := built.Device()
	recipe, _ := RecipeOf(d)
	p, err := recipe.Run(t.Context(), d, f, Options{Rounding: d.Modes[0].Rounding, Samples: 64, Runs: 8})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func vectors(a, b []float64) *Factors {
	return &Factors{A: array.New("a", 1, len(a), a), B: array.New("b", len(b), 1, b)}
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*want }

// Whole numbers that every unit holds come out exact only if each value meets its own partner, scale and c.
func TestSmallWholeNumbersComeOutExact(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	matrix := func(rows, cols int) array.Array {
		values := make([]float64, rows*cols)
		for i := range values {
			values[i] = float64(dice.IntN(7) - 3)
		}
		return array.New("m", rows, cols, values)
	}
	for unit, shape := range map[string]Shape{
		"e5m2:dot=4,acc=binary16":                 {Rows: 67, Inner: 9, Cols: 66},
		"e5m2:dot=2,acc=binary16,scale=mx,small":  {Rows: 3, Inner: 35, Cols: 5},
		"e5m2:dot=3,acc=e12m60,scale=mx,stages=2": {Rows: 2, Inner: 7, Cols: 3},
		"binary16:ops=fma":                        {Rows: 3, Inner: 5, Cols: 1},
		"e12m60:small,ops=mul+add":                {Rows: 2, Inner: 3, Cols: 3},
		"decimal32:ops=mul+add":                   {Rows: 1, Inner: 4, Cols: 3},
	} {
		p := multiply(t, unit, &Factors{A: matrix(shape.Rows, shape.Inner), B: matrix(shape.Inner, shape.Cols)})
		if p.Errors != (Errors{Compared: shape.Rows * shape.Cols}) {
			t.Errorf("%s: got %+v", unit, p.Errors)
		}
		for i, cases := range p.Samples {
			for _, c := range cases {
				if c.Op != p.Operations[i].Op {
					t.Fatalf("%s: a sample is %+v", unit, c)
				}
			}
		}
	}
}

func TestErrorsAreThoseOfTheProcessorsOwnFloat32(t *testing.T) {
	f := Normal{Shape: Shape{Rows: 5, Inner: 40, Cols: 7}, Deviation: 1}.Draw(3)
	var norm, total float64
	for row := range 5 {
		for col := range 7 {
			var single float32
			var double float64
			for k := range 40 {
				single += float32(float32(f.A.At(row, k)) * float32(f.B.At(k, col)))
				double += f.A.At(row, k) * f.B.At(k, col)
			}
			norm, total = math.Hypot(norm, double), math.Hypot(total, float64(single)-double)
		}
	}
	if got := multiply(t, "binary32:ops=mul+add", f).Total; math.Abs(got/(total/norm)-1) > 1e-6 {
		t.Errorf("got %v, want %v", got, total/norm)
	}
}

func TestTheErrorIsSplitBetweenQuantizingAndSumming(t *testing.T) {
	// 1.1 becomes 1 in e5m2, and three bits below 16 drop it from the sum.
	p := multiply(t, "e5m2:dot=2,sum=aligned,align=3", vectors([]float64{16, 1.1}, []float64{1, 1}))
	if !near(p.Total, 1.1/17.1) || !near(p.Quantization, 0.1/17.1) || !near(p.Summation, 1.0/17) {
		t.Errorf("got %+v", p.Errors)
	}
}

func TestValuesOutOfRangeAreCounted(t *testing.T) {
	f := vectors([]float64{1e6, 1e-9, 0x1p-16}, []float64{1, 1, 1})
	if p := multiply(t, "e5m2:ops=fma,subnormals=flush", f); p.Saturated != 1 || p.Vanished != 2 || p.Summation != 0 {
		t.Errorf("got %+v", p)
	}
	if p := multiply(t, "e5m2:dot=1,acc=binary16,scale=mx", f); p.Saturated != 1 || p.Lost != 1 || p.Compared != 0 {
		t.Errorf("with scales, got %+v", p)
	}
	if p := multiply(t, "e5m2:ops=fma", vectors([]float64{math.Inf(1)}, []float64{1})); p.Errors != (Errors{Undefined: 1}) {
		t.Errorf("with an infinity, got %+v", p.Errors)
	}
}

// To nearest, a sum of ones in bfloat16 stops at 256.
func TestStochasticRoundingGetsRandomBits(t *testing.T) {
	f := Normal{Shape: Shape{Rows: 4, Inner: 1024, Cols: 4}, Mean: 1}.Draw(0)
	nearest, stochastic := multiply(t, "bfloat16:ops=fma", f), multiply(t, "bfloat16:ops=fma,rounding=stochastic", f)
	if !near(nearest.Total, 0.75) || stochastic.Total > 0.1 || stochastic.Samples[0][0].Mode != format.Stochastic {
		t.Errorf("the errors are %v to nearest, and %v", nearest.Total, stochastic.Total)
	}
}

func TestSamplesFillEverySlotOnce(t *testing.T) {
	for _, results := range []int{1, 9, 10, 11, 1000} {
		s, taken := newSample(results, 7, 1, Options{Samples: 70, Runs: 8}), map[int]bool{}
		for _, picks := range s.picks(results, func(row int) int { return row }) {
			for _, p := range picks {
				taken[p.slot] = true
			}
		}
		if len(taken) != min(70, 7*results) {
			t.Errorf("%d results: %d slots are filled", results, len(taken))
		}
	}
}
