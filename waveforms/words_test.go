package waveforms_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

func TestOnlyTheMidstOfALongLoopFolds(t *testing.T) {
	t.Parallel()
	for phases, want := range map[string]string{
		"iLLLLLLd":     "0 1 2 3 4 5 6 7",
		"iLLLLLLLd":    "0 1 2 -1 6 7 8",
		"iABABABABABd": "0 1 2 3 -1 8 9 10 11",
		"":             "",
	} {
		var steps []waveforms.Step
		for cycle, phase := range phases {
			steps = append(steps, waveforms.Step{Cycle: cycle, Phase: string(phase)})
		}
		var cycles []string
		for _, step := range waveforms.Fold(steps) {
			cycles = append(cycles, strconv.Itoa(step.Cycle))
		}
		if got := strings.Join(cycles, " "); got != want {
			t.Errorf("%s folds to %s, want %s", phases, got, want)
		}
	}
}

func TestWordsWrapBesideTheirPhaseOrBelowIt(t *testing.T) {
	t.Parallel()
	steps := []waveforms.Step{{Cycle: 3, Phase: "add", Says: "The sum of the two significands is 1.5 × 2^4.\nDone."}, {Cycle: -1, Phase: "note"}}
	for width, want := range map[int]string{
		55: "    3  add   The sum of the two significands is\n             1.5 × 2^4.\n             Done.\n       note\n",
		30: "    3  add\n        The sum of the two\n        significands is\n        1.5 × 2^4.\n        Done.\n       note\n",
	} {
		var got strings.Builder
		if check(t, waveforms.WriteWords(&got, steps, width)); got.String() != want {
			t.Errorf("in %d columns, got\n%s\nwant\n%s", width, &got, want)
		}
	}
}

func TestAWindowChangesNoWordsOfAPipeline(t *testing.T) {
	t.Parallel()
	whole, late := waveforms.NewTrace(waveforms.Options{}), waveforms.NewTrace(waveforms.Options{FirstCycle: 2})
	sum := fiveThirds
	sum.Op = format.Add
	_, err := sim.Eval(t.Context(), build(t, "binary16:fast,stages=3,ops=add"), sum, whole, late)
	check(t, err)
	if got, want := late.Steps()[0], whole.Steps()[2]; got.Says != want.Says || got.Phase != "stage 3" || !strings.Contains(got.Says, "1.0000000000 × 2^3") {
		t.Errorf("%s says %q, and without a window %q", got.Phase, got.Says, want.Says)
	}
}
