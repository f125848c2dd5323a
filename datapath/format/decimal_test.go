package format_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestDecimalTextIsRoundedIntoTheFormat(t *testing.T) {
	t.Parallel()
	f := format.Decimal32
	for _, c := range []struct {
		text string
		mode format.Rounding
		want string
	}{
		{"1.50", format.NearestEven, "1.50"},
		{"-0.000", format.NearestEven, "-0.000"},
		{"12e3", format.NearestEven, "1.2E+4"},
		{"0.0000012", format.NearestEven, "0.0000012"},
		{"0.00000012", format.NearestEven, "1.2E-7"},
		{"1.2345665", format.NearestEven, "1.234566"},
		{"1.2345665", format.NearestAway, "1.234567"},
		{"-1.23456601", format.Down, "-1.234567"},
		{"99999995", format.NearestEven, "1.000000E+8"},
		{"1.5000000000", format.NearestEven, "1.500000"},
		{"1e96", format.NearestEven, "1.000000E+96"},
		{"9.9999995e96", format.NearestEven, "Infinity"},
		{"1e999999999999999999999", format.TowardZero, "9.999999E+96"},
		{"0e999", format.NearestEven, "0E+90"},
		{"5e-102", format.NearestEven, "0E-101"},
		{"1e-999999999999", format.Up, "1E-101"},
		{"1200e-103", format.NearestEven, "1.2E-100"},
		{"0x1.8p-1", format.NearestEven, "0.75"},
		{"0x19p2", format.NearestEven, "100"},
		{"0x1p-999999999999", format.NearestEven, "0E-101"},
		{"-inf", format.NearestEven, "-Infinity"},
		{"-nan0123", format.NearestEven, "-NaN123"},
		{"sNaN7", format.NearestEven, "sNaN7"},
		{"0x22500001", format.NearestEven, "1"},
		{"0x77f3fcff", format.NearestEven, "9.999999E+96"},
		{"0x225003ff", format.NearestEven, "999"},
	} {
		word, err := f.Parse(c.text, c.mode)
		if got := f.Text(word); err != nil || got != c.want {
			t.Errorf("%s, %v: got %s (%v), want %s", c.text, c.mode, got, err, c.want)
		}
	}
}

func TestDecimalFormatsHaveTheStandardsParameters(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][3]int{"d32": {7, -101, 90}, "Decimal64": {16, -398, 369}, "decimal128": {34, -6176, 6111}} {
		named, err := format.Named(name)
		if err != nil {
			t.Fatal(err)
		}
		f := named.(format.Decimal)
		if least, greatest := f.Exponents(); [3]int{f.Precision(), least, greatest} != want {
			t.Errorf("%s has %d digits and exponents from %d to %d, want %v", name, f.Precision(), least, greatest, want)
		}
	}
}

func TestDecimalPayloadMustFit(t *testing.T) {
	t.Parallel()
	if _, err := format.Decimal32.Parse("NaN1234567", format.NearestEven); err == nil || !strings.Contains(err.Error(), "holds 6") {
		t.Errorf("got %v", err)
	}
}

func TestDecimalSymbolsStandInTheLastDigit(t *testing.T) {
	t.Parallel()
	f := format.Enhanced{Plain: format.Decimal64}
	for text, want := range map[string]string{"-1e999": "-OV", "1e-999": "UN", "NaN993": "OV", "NaN9": "INDET", "1.0": "1.0"} {
		word, err := f.Parse(text, format.NearestEven)
		if got := f.Text(word); err != nil || got != want {
			t.Errorf("%s: got %s (%v), want %s", text, got, err, want)
		}
	}
}

// Whatever is read is written as text that reads back as the same canonical word.
func FuzzDecimalText(f *testing.F) {
	for _, seed := range []string{"1.50", "-0e-7000", "9.9e6144", "sNaN12", "0x1.1p-40", "0xffffffff", "0x6e53ffff", "1,5"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, mode uint8) {
		for _, d := range []format.Decimal{format.Decimal32, format.Decimal64, format.Decimal128} {
			word, err := d.Parse(text, format.Rounding(mode%5))
			if err != nil {
				continue
			}
			if again, err := d.Parse(d.Text(word), format.NearestEven); err != nil || again != d.Word(d.Value(word)) {
				t.Errorf("%s: %q reads as %s, and that as %s (%v)", d.Name(), text, d.Text(word), d.Text(again), err)
			}
		}
	})
}
