package datapath_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

var adders = map[string]datapath.Adder{
	"ripple": datapath.Ripple, "carry-select": datapath.CarrySelect,
	"brent-kung": datapath.BrentKung, "sklansky": datapath.Sklansky, "kogge-stone": datapath.KoggeStone,
}

func elaborate(t *testing.T, describe func(*rtl.Module)) *netlist.Netlist {
	t.Helper()
	n, err := rtl.Build("component", describe)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// forEveryInput builds a component on inputs of the given widths, and shows check its outputs for all their values.
func forEveryInput(t *testing.T, widths []int, component func(in []rtl.Bus) []rtl.Value, check func(in, out []int) bool) {
	t.Helper()
	n := elaborate(t, func(m *rtl.Module) {
		var inputs []rtl.Bus
		for i, width := range widths {
			inputs = append(inputs, m.Input(fmt.Sprint("in", i), width))
		}
		for i, output := range component(inputs) {
			m.Output(fmt.Sprint("out", i), rtl.Cat(rtl.Low, output))
		}
	})
	circuit, in, out := engine.NewCircuit(n), make([]int, len(widths)), make([]int, len(n.Outputs))
	total := 0
	for _, width := range widths {
		total += width
	}
	for all := range 1 << total {
		for i, width := range widths {
			in[i], all = all&mask(width), all>>width
			circuit.Set(n.Inputs[i].Nets, format.Word{uint64(in[i])})
		}
		circuit.Settle()
		for i, port := range n.Outputs {
			out[i] = int(circuit.Get(port.Nets)[0])
		}
		if !check(in, out) {
			t.Fatalf("widths %v: inputs %b give %b", widths, in, out)
		}
	}
}

// equalTo is the check that the outputs are those of a model.
func equalTo(model func(in []int) []int) func(in, out []int) bool {
	return func(in, out []int) bool { return slices.Equal(out, model(in)) }
}

func mask(width int) int { return 1<<width - 1 }

func signed(value, width int) int { return value - value>>(width-1)<<width }

func bit(high bool) int {
	if high {
		return 1
	}
	return 0
}

// jammed shifts right, and sets bit 0 if a one is lost.
func jammed(value, places int) int { return value>>places | bit(value>>places<<places != value) }
