package format_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestFormatsWithoutInfinities(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]struct {
		largest, least string
		nans           int
	}{
		"float8_e4m3fn": {"448", "0.001953125", 2}, "e4m3fnuz": {"240", "0.0009765625", 1}, "e5m2fnuz": {"57344", "7.62939453125e-6", 1},
		"e2m3fn": {"7.5", "0.125", 0}, "e3m2fn": {"28", "0.0625", 0}, "float4_e2m1fn": {"6", "0.5", 0},
	} {
		f, nans := named(t, name), 0
		var words []format.Word
		for bits := range uint64(1) << f.Width() {
			word := format.Word{bits}
			words = append(words, word)
			if f.Value(word).Class != format.Finite {
				nans++
			} else if back, err := f.Parse(f.Text(word), format.NearestEven); err != nil || back != word {
				t.Errorf("%s: %#x is written %s, and read back as %#x, %v", name, bits, f.Text(word), back[0], err)
			}
		}
		top, _ := f.Parse("1e9", format.TowardZero)
		if largest, least := f.Text(top), format.ExactText(f, format.Word{1}); largest != want.largest || least != want.least || nans != want.nans {
			t.Errorf("%s runs from %s to %s with %d NaNs, want %v", name, least, largest, nans, want)
		}
		if got := rangeOf(f, words); got != f.Range() {
			t.Errorf("%s states %+v, but its words give %+v", name, f.Range(), got)
		}
	}
}

func TestReadingAtTheEdges(t *testing.T) {
	t.Parallel()
	for line := range strings.Lines(`e4m3fn rne 464 0x7e
		e4m3fn rne -465 0xff
		e4m3fn odd 450 0x7e
		e4m3fn odd 1.01 0x39
		e4m3fn stochastic 1.01 0x38
		e4m3fn rne nan 0x7f
		e4m3fn rne inf infinity
		e4m3fn rne snan quiet
		e4m3fnuz rne -0 0x00
		e4m3fnuz rne -1e-9 0x00
		e4m3fnuz rne 248 0x80
		e4m3fnuz rne -nan 0x80
		e4m3fnuz rup -1e9 0xff
		e2m1fn rne -100 0xf
		e2m1fn rne nan NaN
		tf32 odd 1e99 0x3fbff`) {
		words := strings.Fields(line)
		f := named(t, words[0])
		mode, _ := format.ParseRounding(words[1])
		word, err := f.Parse(words[2], mode)
		if err == nil && word.Hex(f.Width()) != words[3] || err != nil && !strings.Contains(err.Error(), words[3]) {
			t.Errorf("%v: got %s, %v", words, word.Hex(f.Width()), err)
		}
	}
}

func TestOtherNamesPointToOCPs(t *testing.T) {
	t.Parallel()
	if _, err := format.Named("FP8"); err == nil || !strings.Contains(err.Error(), "OCP's e4m3fn and e5m2") {
		t.Errorf("fp8 gives %v", err)
	}
	for text, points := range map[string]bool{"448": true, "1000": false} {
		if notes := format.OperandNotes(named(t, "e4m3"), text, format.NearestEven); strings.Contains(notes[0], "e4m3fn") != points {
			t.Errorf("%s gives %q", text, notes)
		}
	}
}

func TestScales(t *testing.T) {
	t.Parallel()
	var f format.Scale
	for bits := range uint64(256) {
		if back, err := f.Parse(f.Text(format.Word{bits}), format.Up); err != nil || back[0] != bits {
			t.Errorf("%d is written %s, and read back as %d, %v", bits, f.Text(format.Word{bits}), back[0], err)
		}
	}
	if got := f.Text(format.Word{125}); got != "0.25" {
		t.Errorf("125 is %s", got)
	}
	for _, text := range []string{"0", "-1", "3", "1.25", "inf", "0x1p128", "0x1p-128"} {
		if _, err := f.Parse(text, format.NearestEven); err == nil {
			t.Errorf("%s is taken for a scale", text)
		}
	}
}
