package numerals_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/scenario/internal/numerals"
)

// onGates returns a converter whose every operation runs on a unit's gates.
func onGates(t *testing.T, name string) (*numerals.Converter, format.Wehner) {
	t.Helper()
	unit, err := control.Build(name + ":ops=add+sub+mul+div+neg+lt+le+fint+ffrac+times_ten+tenth+to_cell+idiv+irem")
	if err == nil {
		err = numerals.Check(unit.Spec.Format())
	}
	if err != nil {
		t.Fatal(err)
	}
	f, lane := unit.Spec.Format().(format.Wehner), sim.NewLane(unit, engine.Auto)
	return numerals.New(f, func(op format.Op, operands ...format.Word) format.Word {
		c := format.Case{Op: op}
		copy(c.Operands[:], operands)
		result, err := lane.Run(t.Context(), &c)
		if err != nil {
			t.Fatal(err)
		}
		return result.Result
	}), f
}

func exactly(t *testing.T, f format.Format, text string) format.Word {
	t.Helper()
	word, err := f.Parse(text, format.TowardZero)
	if err != nil {
		t.Fatal(err)
	}
	return word
}

func read(t *testing.T, c *numerals.Converter, text string) format.Word {
	t.Helper()
	word, err := c.Read(text, true)
	if err != nil {
		t.Fatal(err)
	}
	return word
}

var (
	full       = numerals.Form{}
	calculator = numerals.Form{Method: numerals.Calculator}
)

func inBase(base int) numerals.Form { return numerals.Form{Method: numerals.ByDivision, Base: base} }

func TestPrint(t *testing.T) {
	t.Parallel()
	c, f := onGates(t, "wehner48")
	for _, test := range []struct {
		value string
		form  numerals.Form
		want  string
	}{
		{"0.99609375", full, "0.99609375"},
		{"0", full, "0"},
		{"overflow", inBase(7), "overflow"},
		{"-255", full, "-255"},
		{"4294967295", full, "4294967295"},
		{"4294967296", full, "4.2949673E9"},
		{"3.14159265359", full, "3.141592653"},
		{"7.777777779", full, "7.77777778"},
		{"7.777777779", calculator, "7.7777778"},
		{"9.99999999", calculator, "10"},
		{"0.1", calculator, "0.1"},
		{"1.23456789e-23", calculator, "1.2345679E-23"},
		{"0.00001", calculator, "0.00001"},
		{"123.5", numerals.Form{Notation: numerals.Scientific, Comma: true}, "1,235E2"},
		{"1.5e12", numerals.Form{Method: numerals.Calculator, Notation: numerals.Plain}, "1500000000000"},
		{"0x1p-10", numerals.Form{Notation: numerals.Plain, Comma: true}, "0,0009765625"},
		{"3.14159265359", inBase(16), "3.243F6A8"},
		{"-5.625", inBase(2), "-101.101"},
		{"1295.5", inBase(36), "ZZ.I"},
		{"0x1.ep+80", inBase(16), "1.E@20"},
		{"0.99609375", inBase(10), "0.99609375"},
	} {
		if got := c.Print(exactly(t, f, test.value), test.form); got != test.want {
			t.Errorf("%s in the form %+v prints %s, want %s", test.value, test.form, got, test.want)
		}
	}
}

func TestWholeNumbersAreExactBothWays(t *testing.T) {
	t.Parallel()
	c, f := onGates(t, "wehner48")
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		text := fmt.Sprint(random.Uint32() >> random.IntN(32))
		word := exactly(t, f, text)
		if printed, got := c.Print(word, full), read(t, c, text); printed != text || got != word {
			t.Fatalf("%s prints %s, and reads as %s", text, printed, f.Text(got))
		}
	}
}

func TestEveryBase(t *testing.T) {
	t.Parallel()
	c, f := onGates(t, "wehner48")
	for base := 2; base <= 36; base++ {
		if got, want := c.Print(exactly(t, f, "1234567"), inBase(base)), strings.ToUpper(big.NewInt(1234567).Text(base)); got != want {
			t.Errorf("base %d gives %s, want %s", base, got, want)
		}
	}
}

func TestRead(t *testing.T) {
	t.Parallel()
	c, f := onGates(t, "wehner-m32e8")
	for text, want := range map[string]string{
		"0.99609375": "0.99609375", "-0,5": "-0.5", "+.25e2": "25", "0012.500": "12.5", "0.000": "0", "−1_000": "-1000", "OVERFLOW": "overflow",
		"1e39": "overflow", "-1e99999999999999999999": "overflow", "1e-39": "0", "1e-99999999999999999999": "0",
	} {
		if got := read(t, c, text); got != exactly(t, f, want) {
			t.Errorf("%q reads as %s, want %s", text, f.Text(got), want)
		}
	}
	for _, text := range []string{"", ".", "e5", "1e", "1.2.3", "0x10", "1,500"} {
		if word, err := c.Read(text, false); err == nil {
			t.Errorf("%q reads as %s", text, f.Text(word))
		}
	}
}

// checkNoDrift takes a word twice through print and read.
func checkNoDrift(t *testing.T, c *numerals.Converter, f format.Wehner, x format.Word) {
	t.Helper()
	for _, form := range []numerals.Form{full, calculator} {
		first := c.Print(x, form)
		once := read(t, c, first)
		second := c.Print(once, form)
		if second != first && read(t, c, second) != once || f.Value(once).Class != f.Value(x).Class {
			t.Fatalf("%s prints %s, which reads as %s and prints %s", x.Hex(f.Width()), first, once.Hex(f.Width()), second)
		}
	}
}

// randomWord has an exponent within reach of that of 1, and often a mantissa near an end.
func randomWord(f format.Wehner, random *rand.Rand, reach int) format.Word {
	mantissa := new(big.Int)
	style, edge := random.IntN(4), random.IntN(4)
	for i := range f.MantissaBits {
		bit := random.UintN(2)
		if style < 2 && i >= edge && i < f.MantissaBits-1 {
			bit = uint(style)
		}
		mantissa.SetBit(mantissa, i, bit)
	}
	exponent := 1<<(f.ExponentBits-1) + random.IntN(2*reach+1) - reach
	return format.WordOf(mantissa.Lsh(mantissa, uint(f.ExponentBits)).Add(mantissa, big.NewInt(int64(exponent))))
}

func checkRandomWords(t *testing.T, name string, count, reach int) {
	t.Helper()
	c, f := onGates(t, name)
	random := rand.New(rand.NewPCG(2, 2))
	for range count {
		checkNoDrift(t, c, f, randomWord(f, random, reach))
	}
}

func TestPrintingAndReadingAgainNeverDrifts(t *testing.T) {
	t.Parallel()
	checkRandomWords(t, "wehner48", 30, 60)
	checkRandomWords(t, "wehner-m12e6", 200, 31)
}

func TestFormatsThatCannotConvertAreRefused(t *testing.T) {
	t.Parallel()
	for _, f := range []format.Format{format.Binary32, format.Wehner{MantissaBits: 8, ExponentBits: 8}, format.Wehner{MantissaBits: 224, ExponentBits: 8}} {
		if numerals.Check(f) == nil {
			t.Errorf("%s was taken", f.Name())
		}
	}
}
