package scenario_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/sim/scenario"
)

// try runs a scenario on a unit, or on its own if none is named. Semicolons part its lines.
func try(ctx context.Context, unit, text string, options scenario.Options) (scenario.Result, error) {
	s, err := scenario.Parse(strings.NewReader(strings.ReplaceAll(text, "; ", "\n")), "test")
	if err != nil {
		return scenario.Result{}, err
	}
	return runOn(ctx, s, unit, options)
}

func runOn(ctx context.Context, s *scenario.Scenario, unit string, options scenario.Options) (scenario.Result, error) {
	spec, err := s.Unit()
	if unit != "" {
		spec, err = control.Parse(unit)
	}
	if err != nil {
		return scenario.Result{}, err
	}
	simulation, err := build(s, spec)
	if err != nil {
		return scenario.Result{}, err
	}
	return simulation.Run(ctx, options)
}

var builds sync.Map // by name, a function that builds the unit once

// build is [scenario.Scenario.Build], but scenarios that add no operation to a unit share it.
func build(s *scenario.Scenario, spec control.Spec) (*scenario.Simulation, error) {
	if len(s.OptionalOps(spec)) > 0 {
		return s.Build(spec)
	}
	once, _ := builds.LoadOrStore(spec.String(), sync.OnceValues(spec.Build))
	unit, err := once.(func() (*control.Unit, error))()
	if err != nil {
		return nil, err
	}
	return s.BuildOn(unit.Device())
}

// run is try for a scenario that must work and meet its expectations.
func run(tb testing.TB, unit, text string, options scenario.Options) scenario.Result {
	tb.Helper()
	result, err := try(tb.Context(), unit, text, options)
	if err = errors.Join(append(result.Failures, err)...); err != nil {
		tb.Fatalf("%.200s: %v", text, err)
	}
	return result
}

func TestBundled(t *testing.T) {
	t.Parallel()
	for _, example := range examples.Scenarios.List() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			s, err := scenario.Load(example.Name)
			if err != nil {
				t.Fatal(err)
			}
			result, err := runOn(t.Context(), s, "", scenario.Options{Exact: true})
			if err = errors.Join(append(result.Failures, err)...); err != nil {
				t.Fatal(err)
			}
			if result.Expectations == 0 || len(result.Output) == 0 || !strings.HasPrefix(example.Text, "# ") {
				t.Error("a bundled scenario opens with a summary, prints something and expects something")
			}
		})
	}
}

// TestLanguage holds the meaning of scenarios, which must never change. Bars part the lines printed.
func TestLanguage(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ text, want string }{
		{`print 1 + 2 * 3, (1 + 2) * 3, 8 / 2 / 2, 1 - 2 - 3, 2 * -3, 2 -3, - -2`, "7 9 2 -4 -6 -1 2"},
		{`x = 2; print -x * 3, -(x + 1), -0, -0x40000000`, "-6 -3 -0 -2"},
		{`print +1.5, .5, 1E3, 1_000, −2, 1e−1, 0X1.8P0, 32'h3f80_0000, -Infinity, NaN, 6 ÷ 2 × 3`, "1.5 0.5 1000 1000 -2 0.1 1.5 1 -inf nan 9"},
		{`print 0x3f80000e+1, 1e999999999, 1e-999999999`, "2.0000017 inf 0"},
		{`ROUND RUP; X = 1; x = 3; Print X / x, SQRT(4) # ; comment = 1`, "0.33333334 2"},
		{`round rdn; print bits(0.1), bits(-0.1); round rup; print bits(0.1)`, "0x3dcccccc 0xbdcccccd|0x3dcccccd"},
		{`write "a # b", 1; write digit(11), digit(2 + 3); print; print “c”, "d"; write "e"`, "a # b1B5|c d|e"},
		{`print exact(0.1), fixed(2 / 3, 2), fixed(1e10, 0), exact(inf)`, "0.100000001490116119384765625 0.67 10000000000 inf"},
		{`print 1 < 2, 2 <= 1, 1 > 2, 2 >= 2, 1 == 1, 1 != 1, nan != nan, not true, 1 < 2 and 2 < 1 or true`, "1 0 0 1 1 0 1 0 1"},
		{`n = to_i64(-1e12); print n, from_i64(n), from_i32(-7), n < 0, to_f64(0.1), class(-1)`, "-999999995904 -1e+12 -7 1 0.10000000149011612 -normal"},
		{`r = to_i32(2.5); r = from_i32(r) + 1; t = r > 2; if t; print r; end`, "3"},
		{`x = 0; repeat 4; if x == 0; write "a"; else if x == 1; write "b"; else; write "c"; end; x = x + 1; end`, "abcc"},
		{`x = 1; repeat 1e9 while x < 100; x = x * 2; end; repeat 0; x = 0; end; print x`, "128"},
		{`n = 3; repeat n; repeat 5; write "i"; break; end; n = 9; write "o"; end`, "ioioio"},
		{`if 1 > 2 and 0 / 0 > 1; end; print flags; x = 1 / 3 / 0; print flags; clear flags; print flags`, "none|divide-by-zero+inexact|none"},
		{`function f(a, b); a = a * 2; return a - b; end; a = 5; a = f(a, 1) + f(f(a, a), a); print a`, "14"},
		{`say(); function say(); repeat 2; print "once"; return; end; end`, "once"},
		{`function two(); return 2; end; print two * two(), epsilon, radix`, "4 1.1920929e-7 2"},
		{`unit f16:ops=add; if has(sqrt); print sqrt(4); else if has(add) and not has(magic); print 1 + 1; end`, "2"},
		{`unit f32:ops=add+sub+mul+div+neg+abs+eq+lt+le; use sqrt, floor; print sqrt(2.25), floor(-2.5), floor(7), floor(1e30)`, "1.5 -3 7 1e+30"},
		{`unit f16:traps=on; traps invalid; y = 1; y = 0 / 0 + 2; print y`, "trap: invalid in div, at 4: y = 0 / 0 + 2|1"},
		// Users' names hide the language's own, so that new ones can break nothing.
		{`print = 1; end = 2; inf = 3; flags = 4; sqrt = 9; bits = 5; print print, end, inf, flags, sqrt(sqrt), bits; expect flags == 4`, "1 2 3 4 3 5"},
		{`use exp; function exp(x); return 7; end; function add(x); return x; end; function write(x); print "mine"; end; write(1); print exp(0), add(2), ln(1)`, "mine|7 2 0"},
	} {
		if got := strings.Join(run(t, "", test.text, scenario.Options{}).Output, "|"); got != test.want {
			t.Errorf("%s\nprinted %s\n   want %s", test.text, got, test.want)
		}
	}
}

func TestExpect(t *testing.T) {
	t.Parallel()
	met := []string{
		"x == 0.33333334", "x == 0x3eaaaaab", "x != 0.3", "x < 1", "x >= x", "0 / 0 == nan", "0 != -0", "flags inexact", "flags == inexact",
		"x == 0.333 within 1e-3", "x == 0.3333334 within 2 ulps", "x == 0.3333333 within epsilon", "inf == inf within 0",
		`output == "third 0.33333334"`, `output starts "third"`, `bits(x) != "0"`, `class(x) == "+normal"`,
		"to_i32(7) == 7", "lt(x, 1)", "x < 1 and x > 0", "latency > 1", "to_f64(x) == x",
	}
	unmet := []string{
		"x == 0.3333333", "x == 0x3eaaaaaa", "x != x", "x > 1", "x == nan", "0 == -0", "nan <= nan", "flags none", "flags inexact+overflow",
		"x == 0.333 within 1e-4", "x == 0.3333334 within 1 ulp", "nan == 1 within 1", "inf == 1 within 1e99", "0 == 1 within 9 ulps",
		`output == "third"`, `output starts "hird"`, `class(x) == "-normal"`,
		"to_i32(7) == 8", "lt(1, x)", "x < 1 and x < 0", "latency > 1000",
	}
	var text strings.Builder
	for _, expectation := range slices.Concat(met, unmet) {
		fmt.Fprintf(&text, "clear flags; x = 1 / 3; print \"third\", x; expect %s\n", expectation)
	}
	result, err := try(t.Context(), "", text.String(), scenario.Options{})
	if err != nil || result.Expectations != len(met)+len(unmet) || result.Failed != len(unmet) {
		t.Fatalf("%v: %d of %d failed, want %d\n%v", err, result.Failed, result.Expectations, len(unmet), errors.Join(result.Failures...))
	}
	for i, failure := range result.Failures {
		if want := fmt.Sprintf("test:%d: expected %s, but ", 4*(len(met)+i+1), unmet[i]); !strings.HasPrefix(failure.Error(), want) {
			t.Errorf("got %v\nwant %s", failure, want)
		}
	}
}

func TestBitsOfAnotherFormatOnlyFailTheirExpectation(t *testing.T) {
	t.Parallel()
	result, err := try(t.Context(), "binary16", "unit binary32; expect 1 == 0x3f800000; print 1", scenario.Options{})
	if err != nil || result.Failed != 1 || len(result.Output) != 1 {
		t.Errorf("got %+v, %v", result, err)
	}
}

// TestEveryOperationByName also shows that operands and results of other formats pass through the registers.
func TestEveryOperationByName(t *testing.T) {
	t.Parallel()
	spec, err := control.Parse("e5m6")
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, op := range spec.Ops() {
		fmt.Fprintf(&text, "x = %v(%s); print bits(x)\n", op, strings.Join([]string{"7", "3", "2"}[:op.Arity()], ", "))
	}
	var cases []format.Case
	result := run(t, spec.String(), text.String(), scenario.Options{OnCase: func(c format.Case) { cases = append(cases, c) }})
	unit, err := spec.Build()
	if err != nil || len(cases) != len(spec.Ops()) {
		t.Fatal(err, len(cases))
	}
	for i, c := range cases {
		seven, _ := c.Op.Operand(spec.Format()).Parse("7", c.Mode)
		want := eval(t, unit, c).Result.Hex(c.Op.Result(spec.Format()).Width())
		if c.Op != spec.Ops()[i] || c.Operands[0] != seven || result.Output[i] != want {
			t.Errorf("%v ran as %+v and gave %s, want %s", spec.Ops()[i], c, result.Output[i], want)
		}
	}
}

func TestExactAnswers(t *testing.T) {
	t.Parallel()
	const none = -1
	for _, test := range []struct {
		text string
		want []float64 // relative errors
	}{
		{"print 1 + 1, (1e8 + 1) - 1e8, (1e30 + 1e-30) - 1e30", []float64{0, 1, 1}},
		{"x = 1 / 3; print x, to_i32(x), cycles, bits(x)", []float64{0x1p-25}},
		{"print 0.1 + 0.6 - 0.7, 1e38 * 10 / 10, 1 / 0", []float64{math.Inf(1), math.Inf(1), 0}},
		{"print 0 / 0, sqrt(-1), inf - inf", []float64{none, none, none}},
		{"print round(2.5), round(-0.7), rem(7, 2), max(1, 2), fma(2, 3, 4); round rup; print round(0.001), round(1 / 3 * 3)", []float64{0, 0, 0, 0, 0, 0, 1}},
		{"print 1; if 1e8 + 1 == 1e8; print 2; end; print 3", []float64{0, none, 0}},
		{"print 1e999999999 + 1e-99999999, 1e99999999 + 1e-99999999", []float64{0, math.Inf(1)}},
		{"x = 1; repeat 1e9 while 1 + x != 1 or x + 1e30 != 1e30; x = x / 1.0001 / 2; end; print 5", []float64{0}},
	} {
		var got []float64
		for _, value := range run(t, "", test.text, scenario.Options{Exact: true}).Values {
			relative, ok := value.RelativeError()
			if !ok {
				relative = none
			}
			got = append(got, relative)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: errors are %v, want %v", test.text, got, test.want)
		}
	}
}

func TestLiteralsTakeEverySpelling(t *testing.T) {
	t.Parallel()
	result := run(t, "", "unit half:ops=add+neg; x = 0 10000 1000000000 + 0|01111|0000000000; print x, 1.5f, -0b1.101p-1, 0b101, 0x1.8f; "+
		"expect -x == 1 10001 0000000000; expect 0b1.1 == 0x1.8p0f; expect x == 4.001f within 2e-3f; repeat 0b1p1; print 1, 0; end",
		scenario.Options{Exact: true})
	if got := strings.Join(result.Output, "|"); got != "4 1.5 -0.8125 3e-7 1.559|1 0|1 0" || result.Notes != nil {
		t.Errorf("printed %q, with the notes %q", got, result.Notes)
	}
	if got := result.Values[0].Exact; got == nil || got.String() != "4" {
		t.Errorf("the exact sum is %v", got)
	}
}

func TestALiteralThatMisleadsIsNotedOnce(t *testing.T) {
	t.Parallel()
	result := run(t, "e4m3:ops=add", "repeat 300; x = 1 + -448; end; y = 1e-9", scenario.Options{Exact: true})
	want := []string{
		`test:2: "-448" overflows in e4m3, and is read as -inf; OCP's format, which has no infinities and reaches further, is e4m3fn`,
		`test:4: "1e-9" underflows in e4m3, and is read as 0`,
	}
	if !slices.Equal(result.Notes, want) {
		t.Errorf("the notes are %q", result.Notes)
	}
}
