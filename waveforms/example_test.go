package waveforms_test

import (
	"errors"
	"log"
	"os"

	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

// A trace of a design of one's own, which the caller clocks.
func ExampleTrace() {
	n, err := blinker()
	if err != nil {
		log.Fatal(err)
	}
	trace := waveforms.NewTrace(waveforms.Options{})
	bench := sim.NewTestbench(n, trace)
	bench.Set("enable", 1)
	for range 8 {
		bench.Step()
	}
	if err := errors.Join(bench.Err(), trace.WriteWaves(os.Stdout, 80)); err != nil {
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
