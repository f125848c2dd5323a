package verify_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

// 1 - 2^-24 needs 24 bits below the greatest exponent, which an a100 keeps and a v100 does not.
const (
	cutTerm  = "3c00 0c00 3c00 8c00 00000000 3f800000\n"
	keptTerm = "3c00 0c00 3c00 8c00 00000000 3f7fffff\n"
)

func TestAFileGoesToTheUnitThatItCallsFor(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, text, given, want string }{
		{"v100.binary16.binary32.txt", cutTerm, "", "binary16:v100,dot=2"},
		{"A100_f16_f32.csv", "c,b1,b0,a1,a0,result\n0,8c00,3c00,0c00,3c00,3f7fffff\n", "", "binary16:a100,dot=2"},
		{"v100.f16.f16.txt", "c a0 b0 result\n3c00 4000 4000 4500\n", "", "binary16:v100,dot=1,acc=binary16"},
		{"e2m1_dot_mx.txt", "2 3 00000000 7f 80 40400000 00\n", "", "e2m1:dot=1,scale=mx"},
		{"a100.tf32.binary32.txt", "c a0 b0 result\n00000000 1fc00 1fc00 3f800000\n", "", "tf32:a100,dot=1"},
		{"macs.txt", keptTerm, "f16:dot=2", "binary16:dot=2"},
		{"e5m2.from_f32.txt", "3f900000 3c\n", "", "e5m2"},
		{"f32_to_e5m2.txt", "3f900000 3c\n", "e5m2:small", "e5m2:small"},
		{"e3m2_min_num.tv", "0c 01 01 00\n", "e3m2:small", "e3m2:small,ops=default+min_num"},
		{"e3m2_add.odd.tv", "0c 01 0d 01\n", "", "e3m2:rounding=odd"},
		{"e3m2_add.stochastic.csv", "a,b,random,result\n0c,01,bf,0c\n0c,01,c0,0d\n", "", "e3m2:rounding=stochastic"},
	} {
		name, report, err := verify.CheckFiles(t.Context(), c.given, verify.Plan{Files: []string{writeFile(t, c.name, []byte(c.text))}}, verify.Options{})
		if err != nil || name != c.want || report.Mismatches+report.Skipped > 0 {
			t.Errorf("%s: got %s, %+v, %v; want %s", c.name, name, report, err, c.want)
		}
	}
}

func TestFilesForSeveralUnitsAreCountedTogether(t *testing.T) {
	t.Parallel()
	plan := verify.Plan{Files: []string{writeFile(t, "v100.f16.f32.txt", []byte(cutTerm)), writeFile(t, "a100.f16.f32.txt", []byte(keptTerm+cutTerm))}}
	name, report, err := verify.CheckFiles(t.Context(), "", plan, verify.Options{})
	if err != nil || name != "2 units" || report.Cases != 3 || report.Mismatches != 1 || !strings.Contains(report.Examples[0].Replay, "--unit binary16:a100,dot=2") {
		t.Errorf("got %s, %+v, %v", name, report, err)
	}
	_, _, err = verify.CheckFiles(t.Context(), "", plan, verify.Options{Coverage: true})
	wantError(t, err, "choose with --unit")
	if _, report, _ = verify.CheckFiles(t.Context(), "f16:v100,dot=2", plan, verify.Options{}); !hasNote(report, "its name says a100") {
		t.Errorf("the notes are %q", report.Notes)
	}
}

func TestFilesThatDoNotFitSayWhy(t *testing.T) {
	t.Parallel()
	for _, c := range [][4]string{
		{"v100.f16.f32.txt", cutTerm, "f16:dot=1", "the vectors have dot=2,acc=binary32, and the unit has dot=1,acc=binary32; they fit binary16:v100,dot=2"},
		{"v100.f16.f32.txt", cutTerm, "f16:dot=2,acc=f16", "the unit has dot=2,acc=binary16"},
		{"v100.f16.f32.txt", cutTerm, "f16:ops=neg", "the unit has no dot"},
		{"v100.f16.f32.txt", cutTerm + cutTerm[5:], "", ":2: a line of dot has 6 fields in this file, for 2 terms, but this has 5"},
		{"v100.f16.f32.txt", cutTerm[5:], "f16:dot=2", ":1: a line of dot has as many a as b"},
		{"v100.f16.f32.csv", "a0,a1,b0,c,result\n0,0,0,0,0\n", "f16:dot=2", "cannot read the header"},
		{"v100.bf16.f32.txt", cutTerm, "", "v100 has a rule for binary16, and none for bfloat16"},
		{"e3m2_neg.stochastic.tv", "0c 2c 00\n", "e3m2:ops=neg,rounding=stochastic", "needs a column of random bits"},
	} {
		_, _, err := verify.CheckFiles(t.Context(), c[2], verify.Plan{Files: []string{writeFile(t, c[0], []byte(c[1]))}}, verify.Options{})
		wantError(t, err, c[3])
	}
}

func TestAStochasticMismatchIsReplayedWithItsRandomBits(t *testing.T) {
	t.Parallel()
	unit := broken("e3m2:ops=mul,rounding=stochastic,random=4")
	replays := map[string]bool{}
	for seed := range uint64(2) {
		report := must(verify.Check(t.Context(), unit, verify.Plan{Exhaustive: true, Seed: seed}, verify.Options{}))
		for _, example := range report.Examples {
			if replays[example.Replay] = true; report.Cases != 1<<12 || example.Round != format.Stochastic.String() || !strings.HasSuffix(example.Replay, " --random "+example.Random) {
				t.Fatalf("of %d cases: %+v", report.Cases, example)
			}
		}
	}
	// In a soak the reference confirms every finding, so the lanes must have had the bits that were read out of them.
	if report := must(verify.Check(t.Context(), unit, verify.Plan{Soak: 5000}, verify.Options{})); report.Mismatches == 0 || len(report.Notes) > 0 {
		t.Errorf("a soak finds %d mismatches, and notes %q", report.Mismatches, report.Notes)
	}
	if len(replays) <= 10 {
		t.Errorf("two seeds give the same random bits: %v", replays)
	}
}
