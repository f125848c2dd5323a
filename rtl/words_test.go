package rtl_test

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// hear runs a cycle for each set of inputs, and returns what was said, with a slash between cycles.
func hear(n *netlist.Netlist, cycles ...ports) string {
	b, teller := newBench(n), netlist.NewTeller(n)
	var said []string
	for _, inputs := range cycles {
		b.settle(inputs)
		var text strings.Builder
		for _, told := range teller.Cycle(func(net netlist.Net) bool { return b.values[net] == netlist.One }) {
			text.WriteString(told.Text)
		}
		said = append(said, text.String())
		b.cycle(inputs)
	}
	return strings.Join(said, "/")
}

func TestValuesAreWrittenAsDeclared(t *testing.T) {
	two := rtl.Const(2, 2)
	for _, c := range []struct {
		phrase func(rtl.Bus) rtl.Phrase
		value  int
		want   string
	}{
		{func(x rtl.Bus) rtl.Phrase { return rtl.Count(x) }, 200, "200"},
		{func(x rtl.Bus) rtl.Phrase { return rtl.Signed(x, 7) }, 0xfe, "-9"},
		{func(x rtl.Bus) rtl.Phrase { return rtl.Bits(x) }, 5, "00000101"},
		{func(x rtl.Bus) rtl.Phrase { return rtl.Digits(x, 1) }, 9, "9"},
		{func(x rtl.Bus) rtl.Phrase { return rtl.Digits(x, 3) }, 0x19, "019"},
		{rtl.Point{Whole: 2, Places: two}.Of, 0b01_000000, "1.00"},
		{rtl.Point{Whole: 2, Places: two}.Of, 0b10_000100, "10.0001"},
		{rtl.Point{Whole: 2}.Of, 0, "0"},
		{func(x rtl.Bus) rtl.Phrase { return rtl.Point{Whole: 1}.Of(x.ZeroExtend(34)) }, 5, "0.(30 zeros)101"},
		{rtl.Point{Whole: 8}.Of, 6, "110"},
		{rtl.Point{Whole: 2, Signed: true, Places: two}.Of, 0b11_110000, "-0.01"},
		{rtl.Point{Whole: 2, Places: two, Rounds: true}.Of, 0b01_101001, "1.10|101"},
		{rtl.Point{Whole: 2, Places: two, Rounds: true}.Of, 0b00_010100, "0.01|010"},
		{rtl.Point{Whole: 7, Places: two, Rounds: true}.Of, 0b11, "1.10|000"},
		{func(x rtl.Bus) rtl.Phrase {
			return rtl.Either(x.Top(), rtl.Words("high"), rtl.Words("low {}", rtl.Count(x)))
		}, 3, "low 3"},
	} {
		n := build(t, func(m *rtl.Module) { m.Say("{}", c.phrase(m.Input("x", 8))) })
		expect(t, "text", hear(n, ports{"x": c.value}), c.want)
	}
}

func countdown(speaks bool) func(m *rtl.Module) {
	return func(m *rtl.Module) {
		start, count, fsm := m.Input("start", 3), datapath.NewCounter(m, "count", 3), m.FSM("state")
		idle, counting := fsm.State("idle"), fsm.State("counting")
		fsm.In(idle, func() {
			count.Set(start)
			m.If(start.Any(), fsm.To(counting))
		})
		fsm.In(counting, func() {
			count.Decrement()
			m.If(count.Q.Is(1), fsm.To(idle))
			if speaks {
				m.Say("{} to {}{}", rtl.Count(count.Q), rtl.Count(count.Next()), rtl.Words("!").If(count.Q.Is(2)))
				m.If(rtl.Low, func() { m.Say("never") })
			}
		})
		m.Output("busy", counting.Active())
	}
}

func TestWordsFollowTheStatesAndAddNoGate(t *testing.T) {
	speaking, silent := build(t, countdown(true)), build(t, countdown(false))
	expect(t, "words", hear(speaking, ports{"start": 3}, nil, nil, nil, nil), "/3 to 2/2 to 1!/1 to 0/")
	expect(t, "sentences", len(speaking.Story.Sentences), 1)

	outer := build(t, func(m *rtl.Module) {
		m.Instance(speaking, func(port netlist.Port) rtl.Bus { return m.Input(port.Name, len(port.Nets)) })
	})
	expect(t, "words of an instance", hear(outer, ports{"start": 2}, nil, nil), "/2 to 1!/1 to 0")

	speaking.Story = netlist.Story{}
	expect(t, "same design", reflect.DeepEqual(speaking, silent), true)
}

func TestAPipelineTellsEachValueInItsStage(t *testing.T) {
	describe := func(speaks bool) *netlist.Netlist {
		return build(t, func(m *rtl.Module) {
			x, valid, stalled := m.Input("x", 8), m.InputBit("valid"), m.InputBit("stalled")
			m.If(valid, func() {
				m.Output("y", rtl.Pipeline(m, 3, stalled.Not(), func() rtl.Bus {
					y := x
					for i := range 6 {
						y = datapath.Ripple(y, rtl.Cat(y.Low(4), y.High(4)).Reverse().Or(rtl.Const(8, i)), y.Top()).Value
					}
					if speaks {
						m.Say("in {};", rtl.Count(x))
						m.Say("{} gives {}", rtl.Count(x), rtl.Count(y))
					}
					return y
				}))
			})
		})
	}
	speaking, silent := describe(true), describe(false)
	inputs := []ports{{"x": 77, "valid": 1}, {"x": 3}, {"stalled": 1}, nil}
	stage := func(n int) string { return "The operation passes through stage " + strconv.Itoa(n) + " of 3." }
	b := newBench(silent)
	for _, in := range inputs {
		b.cycle(in)
	}
	expect(t, "words", hear(speaking, append(inputs, nil)...), stage(1)+"in 77;/"+stage(2)+"//"+stage(3)+"77 gives "+strconv.Itoa(b.read("y"))+
		"/The result stands in the pipeline's last register, and is taken.")
	speaking.Story = netlist.Story{}
	expect(t, "same design", reflect.DeepEqual(speaking, silent), true)
}

func TestWordsAndNextValuesAreChecked(t *testing.T) {
	for want, describe := range map[string]func(m *rtl.Module){
		"has 1 places for values, but is given 0": func(m *rtl.Module) { m.Say("it is {}") },
		"r is set in an Aside": func(m *rtl.Module) {
			defer m.Aside()()
			m.Flag("r").Set(rtl.Low)
		},
		"combinational loop: r reads r": func(m *rtl.Module) {
			r := m.Flag("r")
			r.Set(r.Next().Not())
		},
	} {
		if _, err := rtl.Build("top", describe); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
