//go:build conformance

package description_test

import (
	"strings"
	"testing"
)

func TestConformanceEachProtocolIsGuessedAndEachFaultStillShows(t *testing.T) {
	needYosys(t)
	const (
		adder      = "[add sub] [rne] 0; combinational"
		withModes  = "[add sub mul] [rne rtz rdn rup] 4; combinational"
		pipeline   = "[add sub mul] [rne] 5; latency 3"
		multiplier = "[mul] [rne] 0; "
	)
	for _, c := range []struct {
		design, want, note string
		isFaulty           bool
	}{
		{design: "plain", want: adder},
		{design: "plain FAULT=sticky", want: adder, isFaulty: true},
		{design: "plain FAULT=flush", want: adder, isFaulty: true},
		{design: "plain FAULT=sign", want: adder, isFaulty: true},
		{design: "plain FAULT=truncate", want: "[add sub] [rne] 0; combinational", note: "seems to round toward zero", isFaulty: true},
		{design: "plain FAULT=rtz", want: "[add sub] [rtz] 0; combinational", note: "NOT round to nearest"},
		{design: "modes", want: withModes, note: "not checked: status[6]"},
		{design: "modes FAULT=rup", want: withModes, isFaulty: true},
		{design: "modes FAULT=overflow", want: withModes, isFaulty: true},
		{design: "nameless", want: "[add sub mul] [rne rtz rdn rup] 5; valid in and out", note: "order p4, p3"},
		{design: "fields", want: multiplier + "combinational"},
		{design: "from_byte", want: "[from_i32] [rne] 0; combinational"},
		{design: "pipeline", want: pipeline},
		{design: "pipeline SKEWED", want: pipeline, note: "spoil each other", isFaulty: true},
		{design: "multicycle", want: multiplier + "latency 4, not pipelined", note: "NOT to be pipelined"},
		{design: "started", want: multiplier + "start and done"},
		{design: "started STYLE=stale", want: multiplier + "start and done"},
		{design: "started STYLE=held", want: multiplier + "start and done, start held"},
		{design: "started STYLE=once", want: multiplier + "start and done, reset before each operation"},
		{design: "only_reset", want: multiplier + "start and done, reset before each operation"},
		{design: "only_busy", want: multiplier + "start and busy"},
		{design: "valid_ready", want: "[sub] [rne] 0; valid and ready"},
		{design: "nameless_ready", want: "[sub] [rne] 0; valid and ready"},
		{design: "ties_away", want: "[mul] [rne rtz rdn rup] 0; combinational", note: "away from zero", isFaulty: true},
		{design: "shows_nan", want: "[add] [rne] 0; combinational", note: "not checked: NaN"},
		{design: "shared_mode", want: "[mul] [rne rtz rdn rup] 0; combinational", note: "also chooses them: copysign"},
		{design: "overtaking", want: "[add mul] [rne] 0; valid and ready", note: "overtake"},
		{design: "latched", want: "[add] [rne] 0; latency 0", note: "latches keep", isFaulty: true},
		{design: "tagged_operands", want: multiplier + "combinational"},
		{design: "strobes", want: "[add] [rne] 0; a strobe for each operand"},
	} {
		t.Run(c.design, func(t *testing.T) {
			t.Parallel()
			from, setting := importing("testdata/designs.v"), ""
			from.Top, setting, _ = strings.Cut(c.design, " ")
			if name, value, isParameter := strings.Cut(setting, "="); isParameter {
				from.Parameters = map[string]string{name: value}
			} else if name != "" {
				from.Defines = map[string]string{name: "1"}
			}
			from.Latches = from.Top == "latched"
			draft := guessed(t, from)
			if got := summary(draft); got != "e4m7 "+c.want || !strings.Contains(strings.Join(draft.Notes, "\n"), c.note) {
				t.Errorf("got %s, with the notes %q", got, draft.Notes)
			}
			if n := mismatches(t, draft.Device); n > 0 != c.isFaulty {
				t.Errorf("%d mismatches", n)
			}
		})
	}
}
