package reference

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestNarrowSumsAreTheCasesOfTheWideCode(t *testing.T) {
	for _, f := range []format.IEEE{format.Binary16, format.Binary32, format.Binary64, {ExponentBits: 2, FractionBits: 1}, {ExponentBits: 3, FractionBits: 40}} {
		m, err := New(format.Sub.Signature(f), Rules{})
		if err != nil {
			t.Fatal(err)
		}
		narrow, wide := m.Generator(5, format.Roundings(), 0), m.Generator(5, format.Roundings(), 0)
		wide.draw = aimed(forSum)
		for i := range uint64(20_000) {
			if got, want := narrow.Case(i), wide.Case(i); got != want {
				t.Fatalf("case %d of %s is %v, want %v", i, f.Name(), got, want)
			}
		}
	}
}
