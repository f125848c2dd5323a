package waveforms_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/timed"
	"github.com/fpusim/fpusim/waveforms"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// blinker is a design that is no floating-point unit. One of its signals has a name that a VCD wants.
func blinker() (*netlist.Netlist, error) {
	return rtl.Build("blinker", func(m *rtl.Module) {
		enable := m.InputBit("enable")
		leave := m.Enter("timer")
		ring := m.Reg("ring", 2)
		m.If(enable, func() { ring.Set(rtl.Cat(ring.Q.Bit(0), ring.Q.Top().Not())) })
		leave()
		expired := rtl.Named(m, "cycle", ring.Q.All())
		fsm := m.FSM("state")
		dark, lit := fsm.State("dark"), fsm.State("lit")
		fsm.In(dark, func() { m.If(expired, fsm.To(lit)) })
		fsm.In(lit, func() { m.If(expired, fsm.To(dark)) })
		m.Output("lamp", lit.Active())
	})
}

type captioned struct {
	*engine.Circuit
	caption string
}

func (c captioned) Caption() string { return c.caption }

// blink runs the blinker for some cycles.
func blink(tb testing.TB, cycles int, caption string, observer sim.Observer) {
	tb.Helper()
	n, err := blinker()
	check(tb, err)
	check(tb, observer.Start(n))
	circuit := engine.NewCircuit(n)
	circuit.Set(n.Port("enable"), format.Word{1})
	for range cycles {
		circuit.Settle()
		check(tb, observer.Cycle(captioned{circuit, caption}))
		circuit.Clock()
	}
}

// fiveThirds is 5/3 in binary16.
var fiveThirds = format.Case{Op: format.Div, Operands: [3]format.Word{{0x4500}, {0x4200}}}

func build(tb testing.TB, name string) *control.Unit {
	tb.Helper()
	unit, err := control.Build(name)
	check(tb, err)
	return unit
}

// recording is a finished VCD of one operation.
type recording struct {
	*waveforms.VCD
	text   string
	cycles int64
	period int64
}

func record(t *testing.T, unit *control.Unit, options waveforms.Options, c format.Case, withDelays bool, others ...sim.Observer) recording {
	t.Helper()
	var text strings.Builder
	options.Format = unit.Spec.Format()
	r := recording{VCD: waveforms.NewVCD(&text, options), period: 10}
	simulation := timed.New(0, r.VCD)
	observer := sim.Observer(r.VCD)
	if withDelays {
		observer = simulation
	}
	result, err := sim.Eval(t.Context(), unit, c, append(others, observer)...)
	check(t, err)
	check(t, r.Close())
	r.text, r.cycles = text.String(), int64(result.Cycles)+1
	if withDelays {
		r.period = int64(simulation.Report().Period)
	}
	return r
}
