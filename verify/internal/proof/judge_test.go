package proof

import (
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	scalar "github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The circuit passes just what verify does. Of a quotient it may pass less, since it knows the right one only once that is claimed.
func TestTheMiterAllowsWhatVerifyDoes(t *testing.T) {
	t.Parallel()
	unit := must(control.Build("e4m3:ops=add+div+to_i32")).Device()
	for i, allowed := range []device.Departures{
		{}, {FlushesSubnormals: true}, {Ulps: 2}, {IgnoresNaNs: true}, {IgnoresInfinities: true}, {IgnoresZeroSign: true, Flags: format.Overflow},
		{FlushesSubnormals: true, IgnoresZeroSign: true, Ulps: 1},
	} {
		d := *unit
		d.Origin, d.Allowed, d.MissingFlags = &device.Origin{}, allowed, format.Flags(i%2)*format.Invalid
		for _, operation := range d.Operations {
			compareJudges(t, NewDesign(t.Context(), &d, i%3 > 0).Problem(operation))
		}
	}
}

func compareJudges(t *testing.T, p *Problem) {
	t.Helper()
	d, dice := p.Device, rand.New(rand.NewPCG(1, 1))
	model := must(reference.New(p.Signature, scalar.Declared(d)))
	rules := scalar.Rules{Allowed: d.Allowed, MissingFlags: d.MissingFlags, Lenient: p.Lenient, Expect: model.Expect}
	generator, width := model.Generator(1, d.Roundings(), 0), p.Result.Width()
	var cases []format.Case
	var claims []format.Outcome
	for i := range uint64(1024) {
		cases = append(cases, generator.Case(i))
		claim := model.Expect(cases[i])
		bits, sign := claim.Result[0], uint64(1)<<(width-1)
		claim.Result[0] = [...]uint64{bits, bits + 1, bits - 2, bits + 3, bits ^ sign, bits & sign, ^bits & sign, dice.Uint64()}[dice.IntN(8)] & (2*sign - 1)
		claim.Flags ^= 1 << dice.IntN(10) & (1<<flagBits - 1)
		claims = append(claims, claim)
	}
	m := p.NewMiter(cases)
	got := Response{Result: m.Inputs(width), Flags: m.Inputs(flagBits)}
	for i, input := range append(append(aig.Word{}, got.Result...), got.Flags...) {
		m.patterns[input] = make([]uint64, m.words())
		for lane, claim := range claims {
			m.patterns[input][lane/64] |= (claim.Result[0] | uint64(claim.Flags)<<width) >> i & 1 << (lane % 64)
		}
	}
	wrong := m.Wrong(m.Request, got)
	for i, c := range cases {
		trial := scalar.Trial{Signature: p.Signature, Vector: &vectors.Vector{Case: c, Want: model.Expect(c)}, Got: claims[i]}
		passes, want := !m.sampled.High(wrong, i), rules.Passes(trial)
		if passes != want && (passes || p.Op != format.Div || rules.IsRight(trial)) {
			t.Fatalf("%v %v, %v, allowing %+v: %v passes: %v, want %v", p.Op, p.Hex(c), c.Mode, d.Allowed, claims[i], passes, want)
		}
	}
}

func TestAnUnrolledUnitGivesTheReferencesAnswers(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e4m3:small,ops=add", "e4m3:fast,stages=3,ops=mul", "e5m2:ops=div"} {
		d := must(control.Build(name)).Device()
		p := NewDesign(t.Context(), d, false).Problem(d.Operations[0])
		p.Draw = must(reference.New(p.Signature, scalar.Declared(d))).Generator(1, d.Roundings(), 0).Case
		m := p.NewMiter(p.drawn())
		run := m.Run(m.Request)
		wrong := m.Or(m.Wrong(m.Request, run.Response), m.Doubts())
		run.Result[0] = run.Result[0].Not()
		spoilt := m.Wrong(m.Request, run.Response)
		for word := range m.words() {
			if m.sampled.Word(wrong, word) != 0 || ^m.sampled.Word(spoilt, word) != 0 {
				t.Fatalf("%s: wrong in %#x, and with a bit inverted in %#x", name, m.sampled.Word(wrong, word), m.sampled.Word(spoilt, word))
			}
		}
	}
}
