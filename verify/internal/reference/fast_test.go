package reference_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

func TestFastModelAgreesWithTheExactOne(t *testing.T) {
	t.Parallel()
	compareModels(t, 600)
}

func modelOf(tb testing.TB, s format.Signature, tininess format.Tininess) *reference.Model {
	tb.Helper()
	m, err := reference.New(s, reference.Rules{Tininess: tininess})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func compareModels(t *testing.T, cases uint64) {
	t.Helper()
	signatures := mixedSignatures()
	for _, name := range []string{"e2m1", "e2m52", "e11m1", "e4m3", "e5m2", "f16", "bf16", "f32", "f64"} {
		f, err := format.Named(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, op := range format.Ops() {
			signatures = append(signatures, op.Signature(f))
		}
	}
	compared := 0
	for _, s := range signatures {
		for _, tininess := range []format.Tininess{format.AfterRounding, format.BeforeRounding} {
			exact, err := reference.New(s, reference.Rules{Tininess: tininess})
			if err != nil {
				continue // an operation of another number system
			}
			fast, ok := exact.Fast()
			if !ok {
				continue
			}
			compared++
			g := exact.Generator(uint64(tininess), append(format.Roundings(), format.Odd), format.Invalid<<1-1)
			for i := range cases {
				c := g.Case(i)
				c.Traps *= format.Flags(i % 2)
				if got, want := fast.Expect(&c), exact.Expect(c); got != want {
					t.Fatalf("%v, tininess %d: %v %v gives %#x, want %#x", s, tininess, c.Mode, s.Hex(c), got.Result[0], want.Result[0])
				}
			}
		}
	}
	if least := 9 * 36 * 2; compared < least {
		t.Errorf("only %d models have a fast form, want at least %d", compared, least)
	}
}

func TestFastModelDeclinesWhatAWordCannotHold(t *testing.T) {
	t.Parallel()
	for f, op := range map[format.IEEE]format.Op{
		format.Binary128: format.ToF32, format.Binary32: format.ToF128,
		{ExponentBits: 5, FractionBits: 53}: format.Add, {ExponentBits: 12, FractionBits: 3}: format.FromI32,
	} {
		if _, ok := modelOf(t, op.Signature(f), format.AfterRounding).Fast(); ok {
			t.Errorf("%s has a fast %v", f.Name(), op)
		}
	}
}

func TestFastModelDeclinesRulesThatItDoesNotKnow(t *testing.T) {
	t.Parallel()
	for _, rules := range []reference.Rules{{Edges: format.Edges{Saturates: true}}, {Edges: format.Edges{Flushes: true}}, {RandomBits: 8}} {
		m, _ := reference.New(format.Add.Signature(format.Binary32), rules)
		if _, ok := m.Fast(); ok {
			t.Errorf("there is a fast add under %+v", rules)
		}
	}
	for _, op := range []format.Op{format.Add, format.FromF32, format.ToF32} {
		if _, ok := modelOf(t, op.Signature(format.IEEE{ExponentBits: 4, FractionBits: 3, Specials: format.OneNaN}), format.AfterRounding).Fast(); ok {
			t.Errorf("e4m3fn has a fast %v", op)
		}
	}
}

func BenchmarkModels(b *testing.B) {
	for _, op := range []format.Op{format.Add, format.Div, format.FMA} {
		exact := modelOf(b, op.Signature(format.Binary32), format.AfterRounding)
		g, cases := exact.Generator(1, format.Roundings(), 0), make([]format.Case, 1<<12)
		fast, _ := exact.Fast()
		for _, step := range []struct {
			name string
			do   func(i int)
		}{
			{"generate", func(i int) { cases[i] = g.Case(uint64(i)) }},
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
