package scenario_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/sim/scenario"
)

// basicOps is all that the routines may rely on.
const basicOps = "ops=add+sub+mul+div+neg+abs+eq+lt+le"

// routine is a library function, the arguments that it is measured on, and the error that the manual allows it.
type routine struct {
	name      string
	truth     func(float64) float64
	low, high float64
	geometric bool // arguments are spread by ratio
	absolute  bool // the error is not relative, since the result passes through zero
	epsilons  float64
	grows     bool // the bound is for each 100 bits of a word, since the terms of its sum grow in number with those
}

var routines = []routine{
	{name: "sqrt", truth: math.Sqrt, low: 1e-4, high: 1e4, geometric: true, epsilons: 3},
	{name: "exp", truth: math.Exp, low: -9, high: 9, epsilons: 4},
	{name: "ln", truth: math.Log, low: 1e-4, high: 1e4, geometric: true, epsilons: 6},
	{name: "sin", truth: math.Sin, low: -10, high: 10, absolute: true, epsilons: 4},
	{name: "cos", truth: math.Cos, low: -10, high: 10, absolute: true, epsilons: 4},
	{name: "atan", truth: math.Atan, low: 0.01, high: 100, geometric: true, epsilons: 6},
	{name: "factorial", truth: func(x float64) float64 { return math.Gamma(x + 1) }, low: -0.9, high: 7, epsilons: 100, grows: true},
}

// measure returns a routine's worst error in epsilons, and its mean cycles. The
// error is against the high-precision answer, which is itself held to Go's library.
func (r routine) measure(t *testing.T, unit, mode string, points int) (worst, cycles float64) {
	t.Helper()
	spec, err := control.Parse(unit)
	if err != nil {
		t.Fatal(err)
	}
	text := "use " + r.name + "; print epsilon; round " + mode + "\n" + lines(points, func(i int) string {
		along := math.Mod(float64(i+1)*math.Phi, 1)
		x := r.low + along*(r.high-r.low)
		if r.geometric {
			x = r.low * math.Pow(r.high/r.low, along)
		}
		// A factor near 1 fills the digits that a float64 leaves empty.
		written := new(big.Float).SetPrec(300).Mul(big.NewFloat(x), new(big.Float).SetPrec(300).SetRat(big.NewRat(1_000_003, 1_000_033)))
		word, err := spec.Format().Parse(written.Text('e', 80), 0)
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprintf("print %[1]s, %[2]s(%[1]s)", word.Hex(spec.Format().Width()), r.name)
	})
	result := run(t, unit, text, scenario.Options{Exact: true})
	exact := func(i int) float64 {
		if result.Values[i].Exact == nil {
			t.Fatalf("%s has no exact answer", result.Values[i].Expression)
		}
		x, _ := result.Values[i].Exact.Float64()
		return x
	}
	for i := range points {
		x, y := exact(1+2*i), exact(2+2*i)
		if math.Abs(y-r.truth(x)) > 1e-13*max(math.Abs(y), 1) {
			t.Errorf("the exact %s(%v) is %v, want %v", r.name, x, y, r.truth(x))
		}
		miss, _ := result.Values[2+2*i].RelativeError()
		if r.absolute {
			miss *= math.Abs(y)
		}
		worst = max(worst, miss/exact(0))
	}
	if r.grows {
		r.epsilons *= max(1, float64(spec.Format().Width())/100)
	}
	if worst > r.epsilons {
		t.Errorf("%s on %s, %s: the error is %.1f epsilons, want at most %v", r.name, unit, mode, worst, r.epsilons)
	}
	return worst, float64(result.Cycles) / float64(points)
}

func TestRoutines(t *testing.T) {
	t.Parallel()
	for _, r := range routines {
		r.measure(t, "binary32:"+basicOps, "rne", 6)
		r.measure(t, "binary16:"+basicOps, "rtz", 4)
		for _, other := range []string{"wehner-m16e8", "jones64", "decimal32"} {
			r.measure(t, other+":"+basicOps, "rne", 2)
		}
	}
}

// TestRoutinesToEveryDigit holds the high-precision answers, and so the constants, to published values.
func TestRoutinesToEveryDigit(t *testing.T) {
	t.Parallel()
	const pi = "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"
	known := []struct{ expression, digits string }{
		{"pi", pi},
		{"4 * (atan(2) - atan(1 / 3))", pi},
		{"4 * factorial(0.5) * factorial(0.5)", pi},
		{"2 * pi * sin(25 * pi / 6)", pi},
		{"2 * pi * cos(pi / 3)", pi},
		{"exp(1)", "2.71828182845904523536028747135266249775724709369995957496696762772407663035354759"},
		{"ln(10)", "2.30258509299404568401799145468436420760110148862877297603332790096757260967735248"},
	}
	text := "use trig, exp, factorial\n" + lines(len(known), func(i int) string { return "print " + known[i].expression })
	for i, value := range run(t, "binary16:"+basicOps, text, scenario.Options{Exact: true}).Values {
		if got := value.Exact.Text('f', 90); !strings.HasPrefix(got, known[i].digits) {
			t.Errorf("%s is\n%s, want\n%s", value.Expression, got, known[i].digits)
		}
	}
}

func TestRoutinesAtTheEdges(t *testing.T) {
	t.Parallel()
	expectations := []string{
		"sqrt(0) == 0", "sqrt(-0) == -0", "sqrt(-1) == nan", "sqrt(inf) == inf", "sqrt(nan) == nan", "sqrt(144) == 12",
		"sqrt(0x1p-148) == 0x1p-74", "sqrt(3.4e38) == 1.8439089e19 within 2 ulps",
		"exp(0) == 1", "exp(88.5) == 2.7230879e38 within 2 ulps", "exp(89) == inf", "exp(-103) == 1e-45", "exp(-200) == 0",
		"exp(1e6) == inf", "exp(1e30) == inf", "exp(inf) == inf", "exp(-inf) == 0", "exp(nan) == nan",
		"ln(1) == 0", "ln(0) == -inf", "ln(-1) == nan", "ln(inf) == inf", "ln(0x1p-149) == -103.27893 within 2 ulps",
		"ln(0x1.fffffep-1) == -5.9604647e-8 within 2 ulps",
		"sin(-0) == -0", "sin(1e-30) == 1e-30", "cos(0) == 1", "sin(inf) == nan", "cos(nan) == nan", "sin(10000) == -0.30561439 within 1e-6",
		"atan(-0) == -0", "atan(-inf) == -1.5707964", "atan(nan) == nan", "atan(1) == 0.7853982",
		"factorial(0) == 1", "factorial(10) == 3628800", "factorial(35) == inf", "factorial(1e30) == inf", "factorial(-1) == inf",
		"factorial(inf) == inf", "factorial(nan) == nan", "factorial(-2.5) == 2.3632718 within 20 ulps",
		"numerator(7.33333333, 1e-7) == 22", "denominator(7.33333333, 1e-7) == 3", "numerator(-0.75, 0) == -3",
		"denominator(pi, 1e-6) == 113", "denominator(5, 0) == 1", "denominator(0, 0) == 1", "denominator(nan, 0) == 0",
		"floor(-0.5) == -1", "floor(8388607.5) == 8388607", "nearest(0.49999997) == 0", "logb(0x1p-149) == -149", "scalb(1, 127) == 0x1p127",
	}
	run(t, "binary32:"+basicOps, "use sqrt, exp, trig, factorial, rational, scale\n"+
		lines(len(expectations), func(i int) string { return "expect " + expectations[i] }), scenario.Options{})
}
