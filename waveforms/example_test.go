package waveforms_test

import (
	"log"
	"os"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/waveforms"
)

// probe makes a circuit a sim.Probe.
type probe struct{ *engine.Circuit }

func (probe) Caption() string { return "" }

// A trace of a design of one's own, which the caller clocks.
func ExampleTrace() {
	n, err := blinker()
	if err != nil {
		log.Fatal(err)
	}
	trace, circuit := waveforms.NewTrace(waveforms.Options{}), engine.NewCircuit(n)
	if err := trace.Start(n); err != nil {
		log.Fatal(err)
	}
	circuit.Set(n.Port("enable"), format.Word{1})
	for range 8 {
		circuit.Settle()
		if err := trace.Cycle(probe{circuit}); err != nil {
			log.Fatal(err)
		}
		circuit.Clock()
	}
	if err := trace.WriteWaves(os.Stdout, 80); err != nil {
		log.Fatal(err)
	}
	// Output:
	// cycle  0  1  2  3  4  5  6  7
	// rst    __________________________
	// enable ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	// state   dark    │lit        │dark
	// ring    0 │1 │3 │2 │0 │1 │3 │2
	// lamp   _________/‾‾‾‾‾‾‾‾‾‾‾\____
}
