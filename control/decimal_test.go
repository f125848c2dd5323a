package control_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
)

func TestDecimalUnitsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"decimal32:small,adder=carry-select,div=restoring,traps=on",
		"decimal32:small,adder=brent-kung,mul=tree,div=srt4,symbols=enhanced",
		"decimal32:adder=kogge-stone,mul=shift-add,div=nonperforming,traps=on,symbols=enhanced",
		"decimal32:fast,traps=on,symbols=enhanced", "decimal32:fast,stages=0,ops=sub+lt", "decimal32:ops=mul", "decimal32:ops=eq",
		"decimal64:small", "decimal64:traps=on,symbols=enhanced", "decimal64:fast", "decimal128:traps=on",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkCorners(t, name, 200)
		})
	}
}

func TestDecimalHandshake(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"decimal32:small,traps=on", "decimal32:div=srt4,symbols=enhanced", "decimal32:fast,stages=2,ops=add+div+neg"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkHandshake(t, name)
		})
	}
}

// evaluate runs lines of an operation, a mode, two operands and any trap enables.
func evaluate(t *testing.T, name string, lines ...string) (texts []string, results []sim.Result) {
	t.Helper()
	unit, cases := build(t, name), make([]format.Case, len(lines))
	f := unit.Spec.Format()
	for i, line := range lines {
		words, c := append(strings.Fields(line), "none"), &cases[i]
		var errs [5]error
		c.Op, errs[0] = format.ParseOp(words[0])
		c.Mode, errs[1] = format.ParseRounding(words[1])
		c.Operands[0], errs[2] = f.Parse(words[2], c.Mode)
		c.Operands[1], errs[3] = f.Parse(words[3], c.Mode)
		c.Traps, errs[4] = format.ParseFlags(words[4])
		if errs != [5]error{} {
			t.Fatal(line, errs)
		}
	}
	results = run(t, newBatch(t, unit), cases)
	for i, result := range results {
		text := cases[i].Op.Result(f).Text(result.Result)
		if result.NoResult {
			text = "nothing"
		}
		texts = append(texts, fmt.Sprint(text, " ", result.Flags))
	}
	return texts, results
}

// checkAnswers takes lines for [evaluate], each with an arrow and its result and flags.
func checkAnswers(t *testing.T, name, table string) {
	t.Helper()
	var lines, wanted []string
	for row := range strings.Lines(strings.TrimSpace(table)) {
		line, want, _ := strings.Cut(row, "->")
		lines, wanted = append(lines, strings.TrimSpace(line)), append(wanted, strings.TrimSpace(want))
	}
	got, _ := evaluate(t, name, lines...)
	for i, want := range wanted {
		if got[i] != want {
			t.Errorf("%s: %s gives %s, want %s", name, lines[i], got[i], want)
		}
	}
}

// These answers come from the standard's rules, and not from the reference.
func TestDecimalRules(t *testing.T) {
	t.Parallel()
	for _, preset := range []string{"small", "balanced", "fast"} {
		checkAnswers(t, "decimal32:traps=on,"+preset, `
			add rne 1.20 1.3              -> 2.50 none
			mul rne 1.20 1.3              -> 1.560 none
			div rne 1.560 1.3             -> 1.20 none
			div rne 1 8                   -> 0.125 none
			div rne 100 1.0               -> 1.0E+2 none
			sub rne 1.5 1.50              -> 0.00 none
			sub rdn 1.5 1.50              -> -0.00 none
			add rne 1e9 0                 -> 1.000000E+9 none
			add rne 1000000 0.5           -> 1000000 inexact
			add rmm 1000000 0.5           -> 1000001 inexact
			add rne 9999999 0.5           -> 1.000000E+7 inexact
			sub rtz 1 1e-90               -> 0.9999999 inexact
			div rup 1 3                   -> 0.3333334 inexact
			div rdn -1 3                  -> -0.3333334 inexact
			mul rne 1e90 1e3              -> 1.000E+93 none
			mul rne 0e90 1e90             -> 0E+90 none
			mul rne 1e90 1e7              -> Infinity overflow+inexact
			mul rtz 1e90 1e7              -> 9.999999E+96 overflow+inexact
			mul rne 1e90 1e7 overflow     -> 1E-47 overflow
			mul rne 1e-95 1e-6            -> 1E-101 none
			mul rne 1e-95 1e-6 underflow  -> 1E+43 underflow
			div rne 3e-101 2              -> 2E-101 underflow+inexact
			mul rne 9999999e-101 0.1      -> 1.000000E-95 underflow+inexact
			div rne 1 inf                 -> 0E-101 none
			div rne -1 0                  -> -Infinity divide-by-zero
			sub rne inf inf               -> NaN invalid
			sub rne inf inf invalid       -> nothing invalid
			sub rne 1 -NaN12              -> -NaN12 none
			add rne NaN12 sNaN34          -> NaN34 invalid
			eq rne 1.5 1.500              -> 1 none
			lt rne -0 0e5                 -> 0 none
			lt rne 1 NaN                  -> 0 invalid`)
	}
}

func TestDecimalSymbols(t *testing.T) {
	t.Parallel()
	for _, preset := range []string{"small", "fast"} {
		checkAnswers(t, "decimal32:symbols=enhanced,"+preset, `
			mul rne 1e90 -1e7             -> -OV overflow+inexact
			mul rup 1e90 1e7              -> Infinity overflow+inexact
			div rne 1e-101 3              -> UN underflow+inexact
			add rne OV 1                  -> OV none
			sub rne OV 1e-101             -> INDET none
			mul rne OV 1.000              -> OV none
			mul rne OV 0.9999999          -> INDET none
			mul rne -UN 1.000             -> -UN none
			mul rne UN 1.000001           -> INDET none
			div rne 9.999999e-5 UN        -> OV none
			div rne 9.999998e-5 UN        -> INDET none
			div rne 9.999999e-5 OV        -> UN none
			div rne 1e-4 OV               -> INDET none
			div rne UN 0                  -> Infinity divide-by-zero
			add rne 1.50 UN               -> 1.50 none
			add rup 1.50 UN               -> 1.500001 none
			add rne NaN993 1              -> OV none
			add rne NaN30 1               -> INDET none
			add rne sNaN3 1               -> INDET invalid
			lt rne UN 1e-101              -> 1 none`)
	}
}

func TestDecimalSymbolsLeaveOrdinaryArithmeticAlone(t *testing.T) {
	t.Parallel()
	plain, enhanced := build(t, "decimal64"), build(t, "decimal64:symbols=enhanced")
	isNaN := func(word format.Word) bool { return format.Decimal64.Value(word).Class >= format.QuietNaN }
	plainBatch, enhancedBatch := newBatch(t, plain), newBatch(t, enhanced)
	for _, op := range plain.Spec.Ops() {
		cases := slices.DeleteFunc(cornerCases(t, plain.Spec, op, 500), func(c format.Case) bool { return slices.ContainsFunc(c.Operands[:], isNaN) })
		compared, results := 0, run(t, enhancedBatch, cases)
		for i, want := range run(t, plainBatch, cases) {
			vanished := want.Flags&format.Underflow != 0 && format.Decimal64.Value(want.Result).Coefficient.Sign() == 0
			if vanished || want.Flags&(format.Overflow|format.Invalid) != 0 {
				continue
			}
			if compared++; results[i] != want {
				t.Fatalf("%+v: got %+v, but the plain unit %+v", cases[i], results[i], want)
			}
		}
		if compared == 0 {
			t.Errorf("no result of %v was in range", op)
		}
	}
}

// 1/7 has the digits 0 14285714, and 9/7 has 12857142. Nine cycles come before or after them.
func TestDecimalDividersTakeTheCyclesOfTheirDigits(t *testing.T) {
	t.Parallel()
	const besides = 9
	for div, cyclesOf := range map[string]func(step, digit int) int{
		"restoring":     func(_, digit int) int { return digit + 2 },
		"nonperforming": func(_, digit int) int { return digit + 1 },
		"nonrestoring":  func(step, digit int) int { return []int{digit + 1, 10 - digit}[step%2] },
		"srt4":          func(int, int) int { return 2 },
	} {
		_, results := evaluate(t, "decimal32:ops=div,div="+div, "div rne 1 7", "div rne 9 7")
		for i, digits := range []string{"014285714", "12857142"} {
			want := besides
			for step, digit := range digits {
				want += cyclesOf(step, int(digit-'0'))
			}
			if results[i].Cycles != want {
				t.Errorf("%s takes %d cycles for the digits %s, want %d", div, results[i].Cycles, digits, want)
			}
		}
	}
}
