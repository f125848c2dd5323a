//go:build conformance

package control_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

func TestConformanceAMillionCasesOfEachOperation(t *testing.T) {
	for _, name := range []string{"wehner48", "jones64"} {
		cases := 1_000_000 * uint64(len(build(t, name).Spec.Ops()))
		checkPlan(t, name, verify.Plan{Random: cases, Seed: 1}, cases)
	}
}

func TestConformanceWehnerExhaustively(t *testing.T) {
	for _, items := range []string{"small", "balanced,div=restoring", "fast", "small,div=nonperforming,mul=booth4"} {
		checkWehnerExhaustively(t, "wehner-m5e3:"+items, []format.Rounding{format.NearestEven})
	}
	checkWehnerExhaustively(t, "wehner-m4e3", format.Roundings())
}

func TestConformanceCalculatorOptions(t *testing.T) {
	for _, name := range []string{"wehner48:small", "wehner48:fast", "jones64:small", "jones64:fast", "wehner-m224e16"} {
		cases := 3000 * uint64(len(build(t, name).Spec.Ops()))
		checkPlan(t, name, verify.Plan{Random: cases, Seed: 1}, cases)
	}
}
