package quantize

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/exact"
)

func named(t *testing.T, name string) format.Format {
	t.Helper()
	f, err := format.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestValuesAtTheEdges(t *testing.T) {
	for _, c := range []struct {
		format  string
		x, want float64
		fate    Fate
	}{
		{"e4m3fn", 464, 448, Kept}, {"e4m3fn", -465, -448, Saturated}, {"e4m3fn", math.Inf(1), 448, Saturated},
		{"e4m3fn", 0x1p-10, 0, Vanished}, {"e4m3fn", 0x3p-10, 0x1p-8, Kept}, {"e4m3fnuz", -1e-9, 0, Vanished},
		{"e5m2", 1e9, 57344, Saturated}, {"e2m1fn", 2.5, 2, Kept}, {"e2m1fn", 3.5, 4, Kept}, {"e2m1fn", 7, 6, Saturated},
		{"binary128", 0.1, 0.1, Kept}, {"decimal32", 1234567.5, 1234568, Kept}, {"decimal32", 1e200, 9.999999e96, Saturated},
		{"decimal32", 1e-200, 0, Vanished}, {"wehner48", -0.75, -0.75, Kept}, {"jones64", 0.75, 0.75, Kept},
	} {
		f := named(t, c.format)
		word, fate := New(f).Word(c.x)
		if got, _ := exact.Rational(f.Value(word)).Float64(); got != c.want || fate != c.fate {
			t.Errorf("%v in %s: got %v and fate %d, want %v and %d", c.x, c.format, got, fate, c.want, c.fate)
		}
	}
}

func TestBitsAgreeWithTheFormatsOwnParser(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	for name := range strings.FieldsSeq("e2m1fn e2m3fn e3m2fn e4m3fn e4m3fnuz e5m2fnuz e4m3 e5m2 binary16 bfloat16 tf32 binary32 binary64") {
		f := named(t, name).(format.IEEE)
		q := New(f)
		for range 1000 {
			// With two bits more than the format has, one value in four is a tie.
			span := f.MaxExponent() + f.Precision() + 4
			x := math.Ldexp(float64(dice.Int64N(8<<f.Precision())-4<<f.Precision()), dice.IntN(2*span)-span-f.Precision())
			if math.IsInf(x, 0) {
				continue
			}
			got, fate := q.Word(x)
			want, wantedFate := q.parsed(x)
			value, _ := exact.Rational(f.Value(want)).Float64()
			if got != want || q.Float64(got[0]) != value || fate != wantedFate && f.Range().NaNs {
				t.Fatalf("%x in %s: got %#x, %v and fate %d; want %#x, %v and %d", x, name, got[0], q.Float64(got[0]), fate, want[0], value, wantedFate)
			}
		}
		if nan, _ := q.Word(math.NaN()); f.Range().NaNs && (f.Value(nan).Class != format.QuietNaN || !math.IsNaN(q.Float64(nan[0]))) {
			t.Errorf("%s: NaN gives %#x", name, nan[0])
		}
	}
}

func TestScalesFollowTheSharedRule(t *testing.T) {
	for _, c := range []struct {
		format string
		block  []float64
		want   int
	}{
		{"e2m1fn", []float64{0.1, -7.9}, 0}, {"e2m1fn", []float64{8}, 1}, {"e4m3fn", []float64{1, math.NaN(), math.Inf(1)}, -8},
		{"e5m2", []float64{0, 0}, -127}, {"e5m2", []float64{1e-60}, -127}, {"e5m2", []float64{1e60}, 127},
	} {
		if got := New(named(t, c.format)).Scale(c.block); got != c.want {
			t.Errorf("%v in %s: got 2^%d, want 2^%d", c.block, c.format, got, c.want)
		}
	}
}
