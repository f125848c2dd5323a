//go:build conformance

package control_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/verify"
)

// TestConformanceDotProducts draws units from all that the options allow, since each width in them depends on several.
func TestConformanceDotProducts(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 6))
	one := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	formats := []string{
		"e2m1fn", "e2m3fn", "e3m2fn", "e4m3fn", "e4m3fnuz", "e5m2fnuz", "e5m2", "e2m1", "e2m9", "e7m1", "binary16", "bfloat16", "tf32", "binary32",
	}
	for range 100 {
		name := fmt.Sprintf("%s:dot=%s,acc=%s,scale=%s,overflow=%s,subnormals=%s,tininess=%s,%s,", one(formats...), one("1", "2", "3", "4", "7"),
			one(one(formats...), one("binary16", "binary32", "binary64", "e3m20")), one("none", "mx"), one("ieee", "saturate"), one("keep", "keep", "flush"),
			one("after", "before"), one("stages=0", "stages=3", "small", "balanced"))
		rounding := one("", ",rounding=rtz", ",rounding=rdn+odd", ",rounding=rne+stochastic,random="+one("1", "3", "32"))
		name += one("sum=exact"+rounding, "sum=chain"+rounding, "sum=aligned,block="+one("1", "2", "3", "64")+",align="+one("1", "4", "13", "25", "90"))
		checkDot(t, name, 1000)
	}
	for _, name := range []string{"e4m3fn:dot=64,scale=mx", "e2m1fn:dot=64,small", "e5m2:h100,dot=64,small", "binary64:dot=2,acc=binary64", "binary128:dot=2,sum=chain,acc=binary128"} {
		checkDot(t, name, 500)
	}
}

func TestConformanceEveryFormGivesWhatTheGPUsDid(t *testing.T) {
	t.Parallel()
	files, _ := filepath.Glob(filepath.Join(os.Getenv("VECTORS"), "tensor-cores", "*.txt.gz"))
	for _, form := range []string{"stages=0", "fast", "small"} {
		var cases uint64
		for _, file := range files {
			parts := strings.Split(filepath.Base(file), ".")
			gpu, element, accumulator := parts[0], parts[1], parts[2]
			name := fmt.Sprintf("%s:%s,acc=%s,%s", element, gpu, accumulator, form)
			if gpu == "ada" {
				name += ",dot=32" // its file has two blocks
			}
			report, err := verify.Check(t.Context(), build(t, name), verify.Plan{Files: []string{file}, Strict: true}, verify.Options{})
			if err != nil || report.Mismatches > 0 {
				t.Errorf("%s: %v, %d mismatches", name, err, report.Mismatches)
			}
			cases += report.Cases
		}
		if cases < 9000 {
			t.Errorf("%s: checked %d cases, which is not all", form, cases)
		}
	}
}
