//go:build conformance

package verify_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

func TestConformanceCastsOddAndTensorCores(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"casts/*.gz", "odd/*.gz", "tensor-cores/*.gz"} {
		files, lines := vectorFiles(t, pattern), 0
		for _, path := range files {
			lines += strings.Count(string(unzip(path)), "\n")
		}
		// The NaNs of the files to odd are x86's.
		_, report, err := verify.CheckFiles(t.Context(), "", verify.Plan{Files: files, Strict: pattern != "odd/*.gz"}, verify.Options{})
		if err != nil || report.Mismatches > 0 || report.Cases != uint64(lines) {
			t.Errorf("%s: %v, %d of %d lines checked, and %d mismatches: %+v", pattern, err, report.Cases, lines, report.Mismatches, report.Examples)
		}
	}
}

const everyMode = "rounding=rne+rtz+rdn+rup+rmm+odd+stochastic"

var formatsWithoutInfinities = []string{"e4m3fn", "e4m3fnuz", "e5m2fnuz", "e2m3fn", "e3m2fn", "e2m1fn"}

func exhaustUpToTwoOperands(t *testing.T, name string) {
	t.Helper()
	unit := build(name + ",ops=default+min_num+max_num+minimum+maximum," + everyMode)
	f, each := unit.Spec.Format(), uint64(0)
	ops := slices.DeleteFunc(unit.Spec.Ops(), func(op format.Op) bool { return op.Arity() > 2 || op.Operand(f) != f })
	for _, op := range ops {
		each += 1 << (op.Arity() * f.Width())
	}
	report, err := verify.Check(t.Context(), unit, verify.Plan{Exhaustive: true, Ops: ops, Seed: 1}, verify.Options{})
	if err != nil || report.Mismatches > 0 || report.Cases != each*uint64(len(format.AllRoundings())) {
		t.Errorf("%s: %v, %d mismatches in %d cases: %+v", name, err, report.Mismatches, report.Cases, report.Examples)
	}
	// This reaches fma, and the conversions from wider formats.
	if report, err := verify.Random(t.Context(), unit, 20_000, 1); err != nil || report.Mismatches > 0 {
		t.Errorf("%s: %v: %+v", name, err, report.Examples)
	}
}

func TestConformanceFormatsWithoutInfinitiesExhaustively(t *testing.T) {
	t.Parallel()
	for i, f := range formatsWithoutInfinities {
		exhaustUpToTwoOperands(t, f+":"+presets[i%len(presets)])
	}
}

func TestConformanceSaturationAndFlushing(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e3m2:small,overflow=saturate", "e3m2:fast,subnormals=flush", "e4m3fn:overflow=saturate,subnormals=flush", "e2m3fn:subnormals=flush,tininess=before"} {
		exhaustUpToTwoOperands(t, name)
	}
	for i, f := range []string{"e4m3fn", "e5m2fnuz", "binary16", "tf32"} {
		name := fmt.Sprintf("%s:%s,overflow=saturate,subnormals=flush,", f, presets[i%len(presets)])
		passes(t, name+everyMode, verify.Plan{Random: 30_000})
		passes(t, name+everyMode, verify.Plan{Soak: 300_000})
	}
}

func TestConformanceDotProducts(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"e4m3fn:h100", "bfloat16:a100,dot=11,stages=3", "binary16:v100,acc=binary16,small", "tf32:b200,scale=mx,subnormals=flush",
		"e5m2:dot=5," + everyMode, "e2m1fn:dot=32,scale=mx", "e4m3fnuz:dot=3,sum=chain,acc=e4m3fn,overflow=saturate,small," + everyMode,
	} {
		passes(t, name, verify.Plan{Corners: true, Soak: 10_000})
	}
}
