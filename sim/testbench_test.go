package sim_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim"
)

func delayLine(t *testing.T) *sim.Testbench {
	t.Helper()
	n, err := rtl.Build("delay", func(m *rtl.Module) {
		in, held := m.Input("in", 4), m.Reg("held", 4)
		held.Set(in)
		m.Output("now", in.Not())
		m.Output("later", held.Q)
		m.Output("wide", rtl.Repeat(in.Top(), 65))
	})
	if err != nil {
		t.Fatal(err)
	}
	return sim.NewTestbench(n)
}

func TestTestbenchSettlesAtOnceAndLatchesAtAStep(t *testing.T) {
	t.Parallel()
	bench := delayLine(t)
	bench.Set("in", 5)
	if now, later := bench.Get("now"), bench.Get("later"); now != 10 || later != 0 {
		t.Errorf("before the edge the outputs are %d and %d", now, later)
	}
	if !bench.Step() || bench.Get("later") != 5 {
		t.Errorf("after the edge the output is %d (%v)", bench.Get("later"), bench.Err())
	}
}

func TestTestbenchKeepsItsFirstError(t *testing.T) {
	t.Parallel()
	for want, misuse := range map[string]func(*sim.Testbench){
		`no input "now"; it has`: func(b *sim.Testbench) { b.Set("now", 1) },
		`no output "soon"`:       func(b *sim.Testbench) { b.Get("soon") },
		"16 does not fit":        func(b *sim.Testbench) { b.Set("in", 16) },
		"wide has 65 bits":       func(b *sim.Testbench) { b.Get("wide") },
	} {
		bench := delayLine(t)
		misuse(bench)
		bench.Set("other", 1)
		if bench.Step() || !strings.Contains(bench.Err().Error(), want) {
			t.Errorf("got %v, want %s", bench.Err(), want)
		}
	}
}
