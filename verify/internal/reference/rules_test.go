package reference_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// modelFor takes a format, and rules as a unit's name has them.
func modelFor(unit string, op format.Op) *reference.Model {
	name, items, _ := strings.Cut(unit, ":")
	f := must(format.Named(name))
	rules, s := must(control.ParseRules(f, items)), op.Signature(f)
	if op == format.Dot {
		s = rules.Dot.Signature()
	}
	return must(reference.New(s, reference.Rules{Edges: rules.Edges, RandomBits: rules.RandomBits, Dot: rules.Dot}))
}

// The answers follow from the manual's rules. A mode is followed by any random bits.
func TestOutcomesAtTheEdges(t *testing.T) {
	t.Parallel()
	for line := range strings.Lines(`e4m3fn from_f32 rne 464 -> 448 inexact
		e4m3fn from_f32 rne -465 -> 0xff overflow+inexact
		e4m3fn from_f32 rtz 470 -> 448 inexact
		e4m3fn from_f32 rtz 480 -> 448 overflow+inexact
		e4m3fn from_f32 odd 449 -> 448 overflow+inexact
		e4m3fn from_f32 rtz -inf -> 0xff none
		e4m3fn div rne 1 -0 -> 0xff divide-by-zero
		e4m3fnuz sub rdn 1 1 -> 0x00 none
		e4m3fnuz neg rne 0 -> 0x00 none
		e4m3fnuz abs rne nan -> 0x80 none
		e4m3fnuz add rne 240 8 -> 0x80 overflow+inexact
		e2m1fn from_f32 rne nan -> 0 invalid
		e2m1fn mul rne -6 6 -> -6 overflow+inexact
		e2m3fn round rne 7.5 -> 7.5 overflow+inexact
		f16:overflow=saturate add rne -inf 1 -> -65504 none
		f16:overflow=saturate max rne inf 1 -> inf none
		f16:subnormals=flush mul rup 0x1p-14 0.5 -> 0 underflow+inexact
		f16:subnormals=flush add rne 0x0001 0x1p-14 -> 0x1p-14 none
		f16:subnormals=flush neg rne 0x0001 -> -0 none
		f16 add odd 1 0x1p-20 -> 0x3c01 inexact
		f16 add odd 0x3c01 0x1p-20 -> 0x3c01 inexact
		f16:rounding=stochastic div stochastic170 1 3 -> 0x3555 inexact
		f16:rounding=stochastic div stochastic171 1 3 -> 0x3556 inexact
		f16:rounding=stochastic add stochastic255 1 1 -> 2 none
		f16:rounding=stochastic,random=2 to_i32 stochastic3 2.25 -> 3 inexact
		f16:dot=2 dot rne 2048 -2048 4096 4096 0x1p-30 -> 0x1p-30 none
		f16:dot=2,sum=chain dot rne 2048 -2048 4096 4096 0x1p-30 -> 0 inexact
		f16:v100,dot=2 dot rne 1 0x1p-12 1 -0x1p-12 0 -> 1 inexact
		f16:a100,dot=2 dot rne 1 0x1p-12 1 -0x1p-12 0 -> 0x3f7fffff none
		f16:v100,dot=2 dot rne 1.5 0x1p-11 1.5 0x1p-12 -2 -> 0.25 inexact
		f16:v100,dot=1 dot rne 0 65504 0x1p-40 -> 0x1p-40 none
		e4m3fn:h100,dot=1 dot rne 1 1 0x1.0008p0 -> 2 inexact
		f16:dot=2 dot rne inf 1 0 1 nan -> nan invalid
		f16:dot=2 dot rne inf -inf 1 nan 0 -> nan none
		f16:dot=2 dot rne -0 1 1 -0 -0 -> -0 none
		f16:dot=1 dot rdn 1 1 -1 -> -0 none
		e2m1fn:dot=1,scale=mx dot rne 6 1.5 1 0x1p100 0x1p-99 -> 19 none
		e2m1fn:dot=1,scale=mx dot rne 0 0 1 nan 1 -> nan none`) {
		words := strings.Fields(line)
		op, mode := must(format.ParseOp(words[1])), strings.TrimRight(words[2], "0123456789")
		random, _ := strconv.Atoi(words[2][len(mode):])
		m, c := modelFor(words[0], op), format.Case{Op: op, Mode: must(format.ParseRounding(mode)), Random: uint32(random)}
		var operands []format.Word
		for i, f := range m.Operands {
			operands = append(operands, must(f.Parse(words[3+i], format.NearestEven)))
		}
		c.SetOperands(operands...)
		want := format.Outcome{Result: must(m.Result.Parse(words[len(words)-2], format.NearestEven)), Flags: must(format.ParseFlags(words[len(words)-1]))}
		if got := m.Expect(c); got != want {
			t.Errorf("%v: got %s with flags %v", words, m.Result.Text(got.Result), got.Flags)
		}
	}
}

func TestADotProductOfOneTermIsAnFMA(t *testing.T) {
	t.Parallel()
	for _, unit := range []string{"f16:", "e4m3fn:", "e5m2fnuz:subnormals=flush,", "e5m2:overflow=saturate,"} {
		name, _, _ := strings.Cut(unit, ":")
		dot, fma := modelFor(unit+"dot=1,acc="+name, format.Dot), modelFor(unit, format.FMA)
		g := fma.Generator(1, append(format.Roundings(), format.Odd), 0)
		for i := range uint64(3000) {
			if c := g.Case(i); dot.Expect(c) != fma.Expect(c) {
				t.Fatalf("%s %v of %v: dot gives %v, and fma %v", unit, c.Mode, fma.Hex(c), dot.Expect(c), fma.Expect(c))
			}
		}
	}
}

func TestGeneratedDotProductsTellRulesApart(t *testing.T) {
	t.Parallel()
	const cases, unit = 1500, "bf16:h100"
	m := modelFor(unit, format.Dot)
	others := map[string]*reference.Model{}
	for _, item := range []string{"align=24", "align=26", "block=8", "sum=exact", "subnormals=flush", "overflow=saturate"} {
		others[item] = modelFor(unit+","+item, format.Dot)
	}
	g, seen := m.Generator(1, []format.Rounding{format.NearestEven}, 0), map[string]int{}
	for i := range uint64(cases) {
		c := g.Case(i)
		outcome := m.Expect(c)
		seen[outcome.Flags.String()]++
		seen[m.Result.Text(outcome.Result)]++
		for item, other := range others {
			if other.Expect(c).Result != outcome.Result {
				seen[item]++
			}
		}
	}
	for what := range strings.FieldsSeq("align=24 align=26 block=8 sum=exact subnormals=flush overflow=saturate none inexact invalid overflow+inexact underflow+inexact 0 -0 inf nan") {
		if seen[what] < cases/200 {
			t.Errorf("%s shows in only %d of %d cases", what, seen[what], cases)
		}
	}
	if seen["nan"] > cases/8 {
		t.Errorf("%d of %d results are NaNs", seen["nan"], cases)
	}
}

func TestGeneratedRandomBitsFindTheThreshold(t *testing.T) {
	t.Parallel()
	m := modelFor("f16:rounding=stochastic,random=32", format.Div)
	g, found := m.Generator(1, []format.Rounding{format.Stochastic}, 0), 0
	for i := range uint64(400) {
		c := g.Case(i)
		below := c
		if below.Random--; c.Random > 0 && m.Expect(c) != m.Expect(below) {
			found++
		}
	}
	if found < 10 {
		t.Errorf("%d of 400 cases have the first value that moves the result", found)
	}
}
