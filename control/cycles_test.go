package control_test

import (
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

func longest(results []sim.Result) int {
	return slices.MaxFunc(results, func(a, b sim.Result) int { return a.Cycles - b.Cycles }).Cycles
}

// e11m10 has the significand of binary16, and exponents that lie thousands of places apart.
func TestCyclesDependOnPrecisionAndNotOnExponentRange(t *testing.T) {
	t.Parallel()
	const p = 11
	unit := build(t, "e11m10:small,ops=add+sub+mul+div+sqrt+fma")
	batch := newBatch(t, unit)
	for op, limit := range map[format.Op]int{
		format.Add: p + 9, format.Sub: p + 9, format.Mul: 4*p + 10, format.Div: 3*p + 12, format.Sqrt: 2*p + 6, format.FMA: 7*p + 14,
	} {
		if got := longest(run(t, batch, cornerCases(t, unit.Spec, op, 3000))); got > limit {
			t.Errorf("%v takes up to %d cycles, more than %d", op, got, limit)
		}
	}
}

// divisions returns the results of dividing normal numbers with a normal quotient.
func divisions(t *testing.T, name string) []sim.Result {
	t.Helper()
	unit := build(t, name+",ops=div")
	f := unit.Spec.Format().(format.IEEE)
	cases := cornerCases(t, unit.Spec, format.Div, 300)
	for i := range cases {
		for j, operand := range cases[i].Operands {
			cases[i].Operands[j][0] = operand[0]&(1<<f.FractionBits-1) | uint64(f.Bias()+i%3*j)<<f.FractionBits
		}
	}
	return run(t, newBatch(t, unit), cases)
}

func TestSRTDividesTwoBitsACycle(t *testing.T) {
	t.Parallel()
	for name, limit := range map[string]int{"binary32:div=srt4": 18, "binary32:fast": 18, "binary64:div=srt4": 33} {
		if got := longest(divisions(t, name)); got > limit {
			t.Errorf("%s takes %d cycles, more than %d", name, got, limit)
		}
	}
}

func TestOnlyAddBackCostsCycles(t *testing.T) {
	t.Parallel()
	without, mux, with := divisions(t, "f32:small"), divisions(t, "f32:small,div=nonperforming"), divisions(t, "f32:small,div=restoring")
	for i := range without {
		if mux[i].Cycles != without[i].Cycles || with[i].Cycles <= without[i].Cycles && with[i].Result[0]&0x7fffff != 0x7fffff {
			t.Fatalf("nonrestoring takes %d cycles, nonperforming %d, restoring %d", without[i].Cycles, mux[i].Cycles, with[i].Cycles)
		}
	}
}
