//go:build conformance

package verify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

// architectures lists each preset with each divider.
func architectures() (all []string) {
	for _, preset := range presets {
		for _, div := range valuesOf("div") {
			all = append(all, preset+",div="+div)
		}
	}
	return all
}

func vectorFiles(t *testing.T, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		paths = append(paths, must(filepath.Glob(filepath.Join(os.Getenv("VECTORS"), pattern)))...)
	}
	if len(paths) == 0 {
		t.Fatalf("no %v in $VECTORS", patterns)
	}
	return paths
}

// passes checks a unit, and fails the test on a mismatch.
func passes(t *testing.T, unit string, plan verify.Plan) verify.Report {
	t.Helper()
	report, err := verify.Check(t.Context(), build(unit), plan, verify.Options{})
	if err != nil || report.Mismatches > 0 {
		t.Errorf("%s: %v, %d mismatches: %+v", unit, err, report.Mismatches, report.Examples)
	}
	return report
}

func TestConformanceTestFloat(t *testing.T) {
	t.Parallel()
	for _, preset := range presets {
		var cases uint64
		for _, f := range []string{"f16", "f32", "f64", "f128"} {
			files := vectorFiles(t, "testfloat/"+f+"_*", "testfloat/*i??_to_"+f+".*")
			cases += passes(t, f+":"+preset, verify.Plan{Files: files, Strict: true}).Cases
		}
		if cases != 631_240 {
			t.Errorf("%s: checked %d cases, which is not all", preset, cases)
		}
	}
}

func TestConformanceEveryDivider(t *testing.T) {
	t.Parallel()
	for _, f := range []string{"f16", "f32", "f64"} {
		prefix := "testfloat/" + f
		plan := verify.Plan{Files: vectorFiles(t, prefix+"_add.*", prefix+"_sub.*", prefix+"_mul.*", prefix+"_div.*", prefix+"_sqrt.*"), Strict: true}
		for _, items := range architectures() {
			if report := passes(t, f+":ops=add+sub+mul+div+sqrt,"+items, plan); report.Skipped > 0 {
				t.Errorf("%s:%s skipped %v", f, items, report.Skips)
			}
		}
	}
}

// A unit with no fma has an adder and a multiplier of their own.
func TestConformanceEachCircuitAlone(t *testing.T) {
	t.Parallel()
	for _, f := range []string{"f16", "f32", "f64"} {
		for items, function := range map[string]string{"add": "add", "sub": "sub", "mul": "mul", "mul,mul=booth-tree": "mul", "fma,mul=booth-tree": "mulAdd"} {
			passes(t, f+":fast,stages=0,ops="+items, verify.Plan{Files: vectorFiles(t, "testfloat/"+f+"_"+function+".*"), Strict: true})
		}
	}
}

func TestConformanceHardCases(t *testing.T) {
	t.Parallel()
	plan := verify.Plan{Files: vectorFiles(t, "hard-cases.txt"), Strict: true}
	for _, items := range architectures() {
		narrow, wide := passes(t, "binary32:"+items, plan), passes(t, "binary64:"+items, plan)
		if narrow.Cases != wide.Skipped || wide.Cases != narrow.Skipped {
			t.Errorf("%s: some lines ran on neither unit: %v, %v", items, narrow.Skips, wide.Skips)
		}
	}
}

func TestConformanceFPgenBinary32(t *testing.T) {
	t.Parallel()
	files := slices.DeleteFunc(vectorFiles(t, "fpgen/*.fptest.gz"), func(path string) bool { return strings.HasPrefix(filepath.Base(path), "Decimal") })
	for _, items := range architectures() {
		report := passes(t, "binary32:tininess=before,traps=on,"+items, verify.Plan{Files: files})
		// Six lines ask for the sign of a NaN that they do not write; 182 omit a required flag.
		if report.Cases != 37_628 || len(report.Skips) != 2 || report.Skips[0].Cases != 6 || report.Skips[1].Cases != 182 {
			t.Errorf("%s: checked %d cases, and skipped %v", items, report.Cases, report.Skips)
		}
	}
	passes(t, "binary32", verify.Plan{Files: files})
}

// Between them these have every value of every option.
var optionMixes = []string{
	"small,adder=ripple,shift=serial,mul=shift-add,div=restoring,tininess=after,traps=off",
	"balanced,adder=carry-select,shift=barrel,mul=booth4,div=nonperforming,tininess=before",
	"balanced,adder=brent-kung,mul=tree,div=nonrestoring",
	"fast,adder=sklansky,div=srt4,stages=4,traps=on",
	"small,div=radix64,ops=div+sqrt+rem+fma",
	"fast,adder=kogge-stone,mul=booth-tree,stages=0,tininess=before,ops=add+sub+mul+fma+round+min+lt+class+to_i32+to_f16",
}

func TestConformanceEightBitFormatsExhaustively(t *testing.T) {
	t.Parallel()
	items := strings.Split(strings.Join(optionMixes, ","), ",")
	for _, key := range []string{"adder", "shift", "mul", "div", "tininess", "traps"} {
		for _, value := range valuesOf(key) {
			if !slices.Contains(items, key+"="+value) {
				t.Errorf("no unit has %s=%s", key, value)
			}
		}
	}
	for _, f := range []string{"e4m3", "e5m2"} {
		for _, mix := range optionMixes {
			if report := passes(t, f+":"+mix, verify.Plan{Exhaustive: true}); report.Cases <= 5<<24 {
				t.Errorf("%s:%s: %d cases are fewer than fma alone has", f, mix, report.Cases)
			}
			passes(t, f+":"+mix, verify.Plan{Random: 100_000}) // for the operands of 32 and 64 bits
		}
		for stages := range 65 {
			passes(t, fmt.Sprintf("%s:fast,ops=add,stages=%d", f, stages), verify.Plan{Exhaustive: true})
		}
		// A unit of one operation leaves out what only the others need.
		for _, op := range build(f).Spec.Ops() {
			for _, preset := range presets {
				passes(t, fmt.Sprintf("%s:%s,ops=%v", f, preset, op), allOrMany(f, op))
			}
		}
	}
	// Neither format has room for the symbols.
	passes(t, "e3m4:symbols=enhanced,ops=add+sub+mul+div", verify.Plan{Exhaustive: true})
}

func allOrMany(f string, op format.Op) verify.Plan {
	if op.Arity()*op.Operand(must(format.Named(f))).Width() > 16 {
		return verify.Plan{Random: 20_000}
	}
	return verify.Plan{Exhaustive: true}
}

func TestConformanceEveryTransitionIsTaken(t *testing.T) {
	t.Parallel()
	for _, f := range []string{"binary16", "binary32", "wehner48", "jones64"} {
		for _, items := range architectures() {
			if strings.HasPrefix(f, "binary") || !strings.HasSuffix(items, "radix64") { // the others refuse it
				takesEveryTransition(t, f+":"+items)
			}
		}
		takesEveryTransition(t, f+":small,shift=barrel,mul=tree")
	}
	for _, f := range []string{"e5m2", "bfloat16", "binary64", "binary128"} {
		for _, preset := range presets {
			takesEveryTransition(t, f+":traps=on,"+preset)
		}
	}
}

func TestConformanceTheAddersAreProvedEqual(t *testing.T) {
	t.Parallel()
	proveAdders(t, binary32Adder)
}

func TestConformanceFaultsThatTheGeneratorMissesAreRedundant(t *testing.T) {
	t.Parallel()
	unit := build(binary32Adder)
	faults := must(verify.Check(t.Context(), unit, verify.Plan{Random: 300_000, Seed: 1}, verify.Options{Faults: true})).Faults
	if t.Logf("caught %d of %d", faults.Caught, faults.Injected); 100*faults.Caught < 99*faults.Injected {
		t.Error("that is less than 99%")
	}
	for _, net := range faults.Missed {
		faulty := must(verify.Plant(unit, fmt.Sprint(net.Index, "=", net.Value)))
		if proof := must(verify.Prove(t.Context(), unit, faulty)); !proof.Equal {
			t.Errorf("%+v was missed, but shows in: %s", net, proof.Counterexample.Replays[0])
		}
	}
}
