//go:build conformance

package verify_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/verify"
)

// tinyArithmetic names all that the tiny machine has states for. With any other operation that rounds, a unit is built on small's.
const tinyArithmetic = ":tiny,ops=add+sub+mul+div+sqrt"

func TestConformanceTinyPassesThePublicVectors(t *testing.T) {
	t.Parallel()
	fpgen := slices.DeleteFunc(vectorFiles(t, "fpgen/*.fptest.gz"), func(path string) bool { return strings.HasPrefix(filepath.Base(path), "Decimal") })
	for _, items := range []string{tinyArithmetic, ":tiny"} {
		for _, f := range []string{"f16", "f32", "f64", "f128"} {
			files := vectorFiles(t, "testfloat/"+f+"_*", "testfloat/*i??_to_"+f+".*")
			passes(t, f+items, verify.Plan{Files: files, Strict: true})
		}
		passes(t, "binary32"+items+",tininess=before,traps=on", verify.Plan{Files: fpgen})
		for _, f := range []string{"binary32", "binary64"} {
			passes(t, f+items, verify.Plan{Files: vectorFiles(t, "hard-cases.txt"), Strict: true})
		}
	}
}

func TestConformanceTinyOnSmallFormatsExhaustively(t *testing.T) {
	t.Parallel()
	const withImmediates = tinyArithmetic + "+min+lt+class+copysign"
	for _, f := range []string{"e2m1", "e2m5", "e4m3", "e5m2", "e4m3fn", "e4m3fnuz", "e2m3fn"} {
		for _, items := range []string{"", ",tininess=before,adder=sklansky", ",overflow=saturate,rounding=rne+rdn+odd", ",subnormals=flush"} {
			passes(t, f+withImmediates+items, verify.Plan{Exhaustive: true})
		}
		passes(t, f+withImmediates+",rounding=stochastic", verify.Plan{Soak: 200_000})
	}
	for _, name := range []string{"e4m3" + withImmediates + ",traps=on", "e3m4" + withImmediates + ",symbols=enhanced,traps=on"} {
		passes(t, name, verify.Plan{Exhaustive: true})
		passes(t, name, verify.Plan{Random: 100_000})
	}
	takesEveryTransition(t, "binary32"+tinyArithmetic)
}
