package verify_test

import (
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

// coveredUnits must take every transition of every FSM. Each number system lists its units here.
var coveredUnits = []string{
	"binary16:small,div=restoring",
	"binary16:small,div=nonperforming",
	"binary16:small,div=nonrestoring",
	"binary16:small,div=srt4",
	"binary16:balanced,div=restoring",
	"binary16:balanced,div=nonperforming",
	"binary16:balanced,div=nonrestoring",
	"binary16:balanced,div=srt4",
	"binary16:fast,div=restoring",
	"binary16:fast,div=nonperforming",
	"binary16:fast,div=nonrestoring",
	"binary16:fast,div=srt4",
	"binary32:small,traps=on",
	"binary32:balanced",
	"binary32:fast",
}

// impossible lists the transitions that are built, but that no operands can take.
var impossible = []verify.Transition{
	// A root has one operand, so it never exchanges.
	{From: "exchange", To: "halve_exponent"},
	// Only a remainder's last step is paid back.
	{From: "closing_add", To: "divide_by_subtraction"},
	{From: "closing_add", To: "take_quotient"},
	// Beside an SRT divider, this state takes only roots.
	{From: "take_quotient", To: "justify"},
	// Beside the pipeline, only rem subtracts, and its difference is never negative.
	{FSM: "iterative.control.state", From: "add_by_subtraction", To: "complement"},
	{FSM: "iterative.control.state", From: "complement", To: "justify"},
}

func TestEveryTransitionIsTaken(t *testing.T) {
	t.Parallel()
	for _, name := range coveredUnits {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			report := must(verify.Check(t.Context(), build(name), verify.Plan{Random: 10_000}, verify.Options{Coverage: true}))
			if report.Mismatches > 0 || report.Coverage.Transitions == 0 {
				t.Errorf("%d transitions, and these mismatches: %+v", report.Coverage.Transitions, report.Examples)
			}
			for _, missed := range report.Coverage.NeverTaken {
				if !slices.Contains(impossible, missed) && !slices.Contains(impossible, verify.Transition{From: missed.From, To: missed.To}) {
					t.Errorf("never taken: %+v", missed)
				}
			}
		})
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
