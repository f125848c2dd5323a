package verify_test

import (
	"math"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestReferenceAgreesWithTheHostOnBinary64(t *testing.T) {
	t.Parallel()
	spec := must(control.Parse("binary64"))
	for op, host := range map[format.Op]func(a, b, c float64) float64{
		format.Add:   func(a, b, _ float64) float64 { return a + b },
		format.Sub:   func(a, b, _ float64) float64 { return a - b },
		format.Mul:   func(a, b, _ float64) float64 { return a * b },
		format.Div:   func(a, b, _ float64) float64 { return a / b },
		format.Sqrt:  func(a, _, _ float64) float64 { return math.Sqrt(a) },
		format.Round: func(a, _, _ float64) float64 { return math.RoundToEven(a) },
		format.FMA:   math.FMA,
	} {
		for i := range uint64(5000) {
			c := must(verify.Generate(spec, op, 1, i))
			c.Mode = format.NearestEven
			operand := func(n int) float64 { return math.Float64frombits(c.Operands[n][0]) }
			want, got := host(operand(0), operand(1), operand(2)), must(verify.Expect(spec, c)).Result[0]
			if got != math.Float64bits(want) && (!math.IsNaN(want) || got != 0x7ff8<<48) {
				t.Fatalf("%+v gives %#x, want %#x", c, got, math.Float64bits(want))
			}
		}
	}
}

func TestGeneratedOperandsFitEveryFormat(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e2m1", "e2m9", "e4m3", "e11m1", "bf16", "f128", "e19m236"} {
		spec := must(control.Parse(name + ":traps=on"))
		for _, op := range spec.Ops() {
			for i := range uint64(150) {
				c := must(verify.Generate(spec, op, 2, i))
				for n, word := range c.Operands {
					if bits := word.Int().BitLen(); bits > op.Operand(spec.Format()).Width() || n >= op.Arity() && bits > 0 {
						t.Fatalf("%s: operand %d of %+v does not fit", name, n, c)
					}
				}
				if result := must(verify.Expect(spec, c)).Result; result.Int().BitLen() > op.Result(spec.Format()).Width() {
					t.Fatalf("%s: the result of %+v does not fit", name, c)
				}
			}
		}
	}
}

func TestGeneratorReachesEveryException(t *testing.T) {
	t.Parallel()
	const cases = 2000
	spec := must(control.Parse("binary64"))
	overflow, underflow := format.Overflow|format.Inexact, format.Underflow|format.Inexact
	for op, wanted := range map[format.Op][]format.Flags{
		format.Add:   {0, format.Inexact, overflow},
		format.Mul:   {0, format.Inexact, overflow, underflow, format.Invalid},
		format.Div:   {0, format.Inexact, overflow, underflow, format.Invalid, format.DivideByZero},
		format.FMA:   {0, format.Inexact, overflow, underflow, format.Invalid},
		format.ToF16: {0, format.Inexact, overflow, underflow},
		format.ToI32: {0, format.Inexact, format.Invalid},
	} {
		seen := map[format.Flags]int{}
		for i := range uint64(cases) {
			seen[must(verify.Expect(spec, must(verify.Generate(spec, op, 3, i)))).Flags]++
		}
		for _, flags := range wanted {
			if seen[flags] < cases/200 {
				t.Errorf("%v raises %v in only %d of %d cases", op, flags, seen[flags], cases)
			}
		}
	}
}

func TestEveryOperationThatCanBeBuiltHasAReferenceAndAGenerator(t *testing.T) {
	t.Parallel()
	unbuilt := map[format.Op]bool{}
	for _, op := range format.Ops() {
		unbuilt[op] = op != format.CoSet && op != format.CoGet && op != format.Dot // programs check the coprocessor
	}
	for _, name := range []string{"e5m4", "f32", "f32:symbols=enhanced", "e5m4:symbols=enhanced", "decimal32", "decimal32:symbols=enhanced", "wehner48", "jones64"} {
		unit := must(control.Parse(name))
		for _, op := range format.Ops() {
			spec, err := unit.With("ops=" + op.String())
			if err != nil {
				continue
			}
			unbuilt[op] = false
			for i := range uint64(40) {
				c, err := verify.Generate(spec, op, 1, i)
				if err != nil {
					t.Fatalf("%v: %v", spec, err)
				}
				must(verify.Expect(spec, c))
			}
		}
	}
	for op, isUnbuilt := range unbuilt {
		if isUnbuilt {
			t.Errorf("none of the units here has %v; add one that does", op)
		}
	}
}

func TestEveryRoundingModeHasAReference(t *testing.T) {
	t.Parallel()
	spec := must(control.Parse("binary16"))
	for _, mode := range format.Roundings() {
		if _, err := verify.Expect(spec, format.Case{Mode: mode}); err != nil {
			t.Error(err)
		}
	}
	if _, err := verify.Expect(spec, format.Case{Mode: 200}); err == nil {
		t.Error("a mode that does not exist has a reference")
	}
}
