package reference_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

func TestFastModelAgreesWithTheExactOne(t *testing.T) {
	t.Parallel()
	compareModels(t, 600)
}

func compareModels(t *testing.T, cases uint64) {
	t.Helper()
	for _, name := range []string{"e2m1", "e2m52", "e11m1", "e4m3", "e5m2", "f16", "bf16", "f32", "f64"} {
		f, err := format.Named(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, tininess := range []format.Tininess{format.AfterRounding, format.BeforeRounding} {
			exact := reference.IEEE{Format: f.(format.IEEE), Tininess: tininess}
			for op := range format.ToF128 {
				fast, ok := exact.Fast(op)
				if !ok {
					t.Fatalf("%s has no fast %v", name, op)
				}
				operands := generate.IEEE(exact.Format, op)
				for i := range cases {
					d := generate.NewDice(uint64(tininess), i, op)
					c := format.Case{Op: op, Operands: operands(d), Mode: format.Rounding(d.Below(5)), Traps: format.Flags(d.Below(32) * d.Below(2))}
					if got, want := fast.Expect(&c), exact.Expect(c); got != want {
						t.Fatalf("%s, tininess %d: %v %v %#x gives %#x, want %#x", name, tininess, op, c.Mode, c.Operands, got.Result[0], want.Result[0])
					}
				}
			}
		}
	}
}

func TestFastModelDeclinesWhatAWordCannotHold(t *testing.T) {
	t.Parallel()
	for f, op := range map[format.IEEE]format.Op{
		format.Binary128: format.ToF32, format.Binary32: format.ToF128,
		{ExponentBits: 5, FractionBits: 53}: format.Add, {ExponentBits: 12, FractionBits: 3}: format.FromI32,
	} {
		if _, ok := (reference.IEEE{Format: f}).Fast(op); ok {
			t.Errorf("%s has a fast %v", f.Name(), op)
		}
	}
}

func BenchmarkModels(b *testing.B) {
	exact := reference.IEEE{Format: format.Binary32}
	for _, op := range []format.Op{format.Add, format.Div, format.FMA} {
		operands, cases := generate.IEEE(exact.Format, op), make([]format.Case, 1<<12)
		fast, _ := exact.Fast(op)
		for _, step := range []struct {
			name string
			do   func(i int)
		}{
			{"generate", func(i int) { cases[i] = format.Case{Op: op, Operands: operands(generate.NewDice(1, uint64(i), op))} }},
			{"exact", func(i int) { exact.Expect(cases[i]) }},
			{"fast", func(i int) { fast.Expect(&cases[i]) }},
		} {
			b.Run(op.String()+"/"+step.name, func(b *testing.B) {
				for b.Loop() {
					for i := range cases {
						step.do(i)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(cases)), "ns/case")
			})
		}
	}
}
