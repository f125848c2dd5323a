package verify_test

import (
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

var presets = []string{"small", "balanced", "fast"}

func TestEveryTransitionIsTaken(t *testing.T) {
	t.Parallel()
	for _, f := range []string{"e4m3", "wehner-m16e8"} {
		for _, preset := range presets {
			takesEveryTransition(t, f+":"+preset)
		}
	}
	takesEveryTransition(t, "jones64")
	for _, ops := range []string{"add+sub+mul+div+sqrt", "add", "mul", "div", "sqrt"} {
		takesEveryTransition(t, "e4m3:tiny,ops="+ops)
	}
}

func takesEveryTransition(t *testing.T, unit string) {
	t.Helper()
	report := must(verify.Check(t.Context(), build(unit), verify.Plan{Random: 10_000}, verify.Options{Coverage: true}))
	if c := report.Coverage; report.Mismatches > 0 || c.Transitions == 0 || len(c.NeverTaken) > 0 {
		t.Errorf("%s: of %d transitions, never taken: %v; mismatches: %+v", unit, c.Transitions, c.NeverTaken, report.Examples)
	}
}

func TestCoverageShowsWhatTheCasesLeaveOut(t *testing.T) {
	t.Parallel()
	unit := build("binary16:small,ops=add+div")
	cover := func(ops ...format.Op) *verify.Coverage {
		return must(verify.Check(t.Context(), unit, verify.Plan{Random: 2000, Ops: ops}, verify.Options{Coverage: true})).Coverage
	}
	adding, both := cover(format.Add), cover(format.Add, format.Div)
	intoDivider := func(t verify.Transition) bool { return t.To == "divide_by_addition" }
	if !slices.ContainsFunc(adding.NeverTaken, intoDivider) || slices.ContainsFunc(both.NeverTaken, intoDivider) {
		t.Errorf("adding leaves out %v, and dividing too leaves out %v", adding.NeverTaken, both.NeverTaken)
	}
	byZero := func(net verify.Net) bool { return net.Name == "flags[3]" && net.Value == 0 }
	if !slices.ContainsFunc(adding.NeverToggled, byZero) || slices.ContainsFunc(both.NeverToggled, byZero) {
		t.Error("the divide-by-zero flag should toggle with div, and only then")
	}
}
