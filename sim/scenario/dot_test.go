package scenario_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/sim/scenario"
)

func TestExactAnswersOfDotsAndOfTheNewModes(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"unit e2m1fn:dot=2,acc=e4m3,scale=mx\nprint dot(1, 2, 3, 4, 0.125, 4, 0.5)": "22.125",
		"unit e2m1fn:dot=1,acc=e4m3\nprint dot(6, 6, 1)":                            "37",
		"unit e4m3:ops=round,rounding=odd\nprint round(-2.5), round(3.5), round(4)": "-3 3 4",
		"unit e4m3:ops=round,rounding=stochastic\nprint round(2.5), round(4)":       "<nil> 4",
	} {
		s, err := scenario.Parse(strings.NewReader(text), "exact.fpu")
		if err != nil {
			t.Fatal(err)
		}
		spec, err := s.Unit()
		if err != nil {
			t.Fatal(err)
		}
		simulation, err := s.Build(spec)
		if err != nil {
			t.Fatal(err)
		}
		result, err := simulation.Run(t.Context(), scenario.Options{Exact: true})
		var got []string
		for _, value := range result.Values {
			if got = append(got, "<nil>"); value.Exact != nil {
				got[len(got)-1] = value.Exact.String()
			}
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s\ngives exactly %v, want %s: %v", text, got, want, err)
		}
	}
}
