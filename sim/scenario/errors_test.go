package scenario_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/sim/scenario"
	"github.com/fpusim/fpusim/sim/source"
)

func lines(count int, line func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func TestErrors(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ text, want string }{
		{"x = 1; pritn x", `test:2:1: unknown statement "pritn"; write NAME = EXPRESSION, or start with one of break,`},
		{"x = (1 + 2", `test:1:11: expected ")", found the end of the line`},
		{"x = 1 +", "test:1:8: expected a number, a name or a bracket"},
		{"x = 1 2", `test:1:7: expected the end of the line, found "2"`},
		{"x = 1.2.3", "test:1:5: "},
		{"x = 0x123456789", "test:1:5: \"0x123456789\" has 33 bits"},
		{"x = 1,500", "test:1:5: 1,500 is ambiguous"},
		{"print 1,500", "test:1:7: 1,500 is ambiguous"},
		{"x = (1,5 + 2)", "test:1:6: 1,5 is ambiguous"},
		{"x = sqrt(2,25)", "test:1:5: 2,25 is ambiguous"},
		{"a = 1; print b", `test:2:7: "b" is no binary32 number and no variable; those here are a`},
		{"x = x + 1", "test:1:5: x has no value yet"},
		{"if 1 > 2; x = 1; end; print x", "test:4:7: x has no value yet"},
		{"function f(first); if first; y = 1; end; return y; end; a = f(true); a = f(false)", "test:5:8: y has no value yet"},
		{"x = cbrt(8)", `test:1:5: unknown function "cbrt"; choose from add, sub,`},
		{"x = sin(1)", "test:1:5: unknown function \"sin\"; `use sin` brings in the routine"},
		{"# empty", "test: the scenario has no statement to run"},
		{"use magic; x = 1", `test:1:5: unknown library "magic"; choose from `},
		{"use trig; x = _wave(1, 0)", `test:2:5: unknown function "_wave"`},
		{"x = fma(1, 2)", "test:1:5: fma takes 3 arguments, not 2"},
		{"unit f32:ops=add; x = 1 * 2", "test:2:7: unit binary32:ops=add has no mul; it has add"},
		{"unit f32:ops=add; x = sqrt(2)", "`use sqrt` gives it as a routine"},
		{"unit f32:ops=add; if 1 < 2; end", "test:2:6: unit binary32:ops=add has no lt"},
		{"unit f32:ops=add; use exp; x = exp(2)", "test:3:5: exp: unit binary32:ops=add has no "},
		{"x = to_i32(1) + 1", "test:1:15: add takes binary32, but operand 1 is i32"},
		{"x = from_i32(1.5)", "test:1:14: "},
		{`x = "one"`, "test:1:5: text is no number"},
		{`print "open`, "test:1:7: this text has no closing quote"},
		{"x = bits(1)", "test:1:5: bits gives text"},
		{"print digit(36)", `test:1:13: "36" is not a whole number from 0 to 35`},
		{"unit binary33; x = 1", `test:1: unit "binary33"`},
		{"unit f16; unit f32", "test:2:1: a scenario runs on one unit"},
		{"round sideways", "test:1:7: unknown rounding mode"},
		{"traps overflow", "test:1:7: unit binary32 has no traps; add traps=on"},
		{"unit f16:traps=on; traps all; print 0 / 0", "test:3:9: an invalid operation was trapped"},
		{"expect flags wrong", "test:1:14: unknown flag"},
		{"expect 1 = 1", "== compares"},
		{"expect 1 == 0x123456789", "test:1:13: \"0x123456789\" has 33 bits"},
		{"if 1; end", "test:1:4: this is a number, not true or false"},
		{"if 1 < 2 < 3; end", "test:1:10: comparisons do not chain"},
		{"repeat 2; x = 1", "test:1:1: this repeat has no end"},
		{"repeat 2; else; end", "test:2:1: the repeat of line 1 takes no else"},
		{"end", `test:1:1: "end" has no block`},
		{"break", "test:1:1: break stands outside"},
		{"return 1", "test:1:1: return stands outside"},
		{"repeat 2.5; end", `test:1:8: "2.5" is not a whole number`},
		{"n = -1; repeat n; end", "test:2:8: -1 is not a whole number"},
		{"function f(); return g(); end; function g(); return f(); end; x = f()", "test:5:8: f calls itself"},
		{"function f(); end; x = f()", "test:3:5: f ended without returning a value"},
		{"function f(a, a); end", "two parameters are named a"},
		{"function f(); end; function F(); end", "test:3:10: F is already defined on line 1"},
		{`x = 2; fail "x is", x`, "test:2:1: x is 2"},

		{"repeat 1e999999999; end", "is not a whole number from 0 to 1000000000"},
		{"repeat 1e9; repeat 1e9; end; end", "test:2:1: the run has made more than 5000 turns"},
		{"x = 1; repeat 1e9; x = x / 3; end", "the run is longer than the limit of 5000 cycles"},
		{`repeat 1000; write "` + strings.Repeat("x", 2000) + `"; end`, "the line being written is longer"},
		{"x = " + strings.Repeat("(", 30000), "nested more than 200 deep"},
		{"x = " + strings.Repeat("-", 30000), "nested more than 200 deep"},
		{strings.Repeat("if true\n", 30000), "test:201:1: blocks are nested more than 200 deep"},
		{"f0()\n" + lines(1000, func(i int) string { return fmt.Sprintf("function f%d(); f%d(); end", i, i+1) }), "calls are nested more than 200 deep"},
		{lines(1100, func(i int) string { return fmt.Sprintf("v%d = 1", i) }), "test:1025:1: the scenario needs more than 1024 registers"},
		{strings.Repeat("\n", 1_000_001), "at most 1000000 lines"},
	} {
		_, err := try(t.Context(), "", test.text, scenario.Options{MaxCycles: 5000})
		if _, placed := errors.AsType[*source.Error](err); !placed || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.80s\n got %.300v\nwant %s", test.text, err, test.want)
		}
	}
}

func TestInterrupt(t *testing.T) {
	t.Parallel()
	for _, body := range []string{"x = 1 / 3", "# no cycles"} {
		ctx, cancel := context.WithCancel(t.Context())
		options := scenario.Options{Print: func(string) error { cancel(); return nil }}
		if _, err := try(ctx, "f16", "print 1; repeat 1e9; "+body+"; end", options); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

// FuzzParse builds no unit, so it tries far more texts than FuzzScenario.
func FuzzParse(f *testing.F) {
	for _, example := range slices.Concat(examples.Scenarios.List(), examples.Routines.List()) {
		f.Add(example.Text)
	}
	f.Add("X = −1_0e–3 × 32’h3f80_0000 ÷ max(1,500)\rPRINT “a#”, 'b1 ≠ ∞")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := scenario.Parse(strings.NewReader(text), "test")
		if _, placed := errors.AsType[*source.Error](err); err != nil && !placed {
			t.Fatal(err)
		}
	})
}

// FuzzScenario wants every text either to run or to be refused with its place.
func FuzzScenario(f *testing.F) {
	for _, example := range examples.Scenarios.List() {
		f.Add(example.Text)
	}
	f.Add("function f(a, b)\nif not a < b or has(x)\nreturn -a\nelse\nfail \"no\", b\nend\nend\nwrite digit(f(2, 1)), fixed(1e3, 2)\nexpect output starts \"\"")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := try(t.Context(), "e4m3:small,traps=on,ops=add+sub+mul+div+neg+abs+eq+lt+le+class+to_i32", text, scenario.Options{MaxCycles: 500, Exact: true})
		if _, placed := errors.AsType[*source.Error](err); err != nil && !placed && !strings.Contains(err.Error(), "limit of 500 cycles") {
			t.Fatal(err)
		}
	})
}
