package waveforms_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

func TestATableHasARowForEachCycleOfTheWindow(t *testing.T) {
	t.Parallel()
	trace := waveforms.NewTrace(waveforms.Options{FirstCycle: 1, Cycles: 4})
	blink(t, 8, "", trace)
	for width, want := range map[int]string{
		80: "cycle  state  ring\n    1  dark   01\n    2  dark   11\n    3  lit    10\n    4  lit    00\n",
		12: "cycle  state\n    1  dark\n         ring=0x1\n    2  dark\n         ring=0x3\n    3  lit\n         ring=0x2\n    4  lit\n         ring=0x0\n",
	} {
		var got strings.Builder
		if check(t, trace.WriteTable(&got, width)); got.String() != want {
			t.Errorf("in %d columns, got\n%s\nwant\n%s", width, &got, want)
		}
	}
}

func TestWavesKeepToTheirWidthAndCutNoValue(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=div")
	trace := waveforms.NewTrace(waveforms.Options{Format: unit.Spec.Format()})
	_, err := sim.Eval(t.Context(), unit, fiveThirds, trace)
	check(t, err)
	for width := 45; width < 130; width += 7 {
		var drawing strings.Builder
		check(t, trace.WriteWaves(&drawing, width))
		for line := range strings.SplitSeq(drawing.String(), "\n") {
			if utf8.RuneCountInString(line) > width {
				t.Fatalf("wider than %d columns: %s", width, line)
			}
		}
		for _, step := range trace.Steps() {
			for _, value := range []string{step.States["control.state"], strings.TrimPrefix(step.Registers["significands.mq"], "0x")} {
				if value == "" || !strings.Contains(drawing.String(), value) {
					t.Fatalf("no %q, of cycle %d, in\n%s", value, step.Cycle, &drawing)
				}
			}
		}
	}
}
