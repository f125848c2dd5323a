//go:build conformance

package spec_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

func TestConformanceEveryCaseOfEveryFormatUpToEightBits(t *testing.T) {
	t.Parallel()
	for width := 4; width <= 8; width++ {
		for exponentBits := 2; exponentBits <= width-2; exponentBits++ {
			f := ieee(exponentBits, width-1-exponentBits)
			exhaust(t, 18, signaturesOn(f), noOtherClaim)
			exhaust(t, 14, []format.Signature{format.Div.Signature(f), format.Sqrt.Signature(f)}, everyClaim)
		}
	}
}

func TestConformanceGeneratedCasesOfEveryOperation(t *testing.T) {
	t.Parallel()
	sample(t, 10_000, slices.Concat(
		signaturesOn(f16), signaturesOn(bf16), signaturesOn(f32), signaturesOn(f64), signaturesOn(f128),
		mixed([4]format.Format{f16, f16, f32, f32}), mixed([4]format.Format{f32, f32, f32, f16}),
		mixed([4]format.Format{e4m3, bf16, f16, f64}), mixed([4]format.Format{f128, f32, e4m3, bf16}),
	))
}

func TestConformanceCircuitAgreesWithTestFloat(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("VECTORS"), "testfloat", "*.tv.gz"))
	benches := map[[2]string]*bench{}
	checked, remainders := 0, 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for v, err := range vectors.Read(bytes.NewReader(data), vectors.File{Name: path, Strict: true}) {
			if err != nil {
				t.Fatal(err)
			}
			if v.Case.Op == format.Rem {
				remainders++
				continue
			}
			key := [2]string{v.Case.Op.String(), v.Format.Name()}
			if benches[key] == nil {
				benches[key] = newBench(t, v.Case.Op.Signature(v.Format), reference.Rules{})
			}
			benches[key].try(v.Case, v.Want, nearClaims)
			checked++
		}
	}
	for _, b := range benches {
		b.finish()
	}
	t.Logf("%d vectors were checked; %d are of rem, which has no circuit", checked, remainders)
	if checked == 0 {
		t.Fatal("no TestFloat files in $VECTORS")
	}
}

func TestConformanceFormatsWithoutInfinitiesAndOtherEdges(t *testing.T) {
	t.Parallel()
	exhaustEdges(t, 12, append([]format.Format{e2m2}, withoutInfinities...), everyEdge)
	for _, f := range []format.Format{f16, format.IEEE{ExponentBits: 4, FractionBits: 3, Specials: format.OneNaN}, format.IEEE{ExponentBits: 5, FractionBits: 2, Specials: format.UnsignedZero}} {
		for _, s := range signaturesOn(f) {
			compare(t, s, generated(500), noOtherClaim, everyEdge...)
		}
	}
}
