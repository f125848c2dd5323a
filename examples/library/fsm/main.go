// Fsm describes Euclid's algorithm as a state machine, runs it, tells each cycle, and writes gcd.vcd.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

func gcd(m *rtl.Module) {
	a, b, x, y := m.Input("a", 16), m.Input("b", 16), m.Reg("x", 16), m.Reg("y", 16)
	fsm := m.FSM("state")
	load, subtract, exchange, done := fsm.State("load"), fsm.State("subtract"), fsm.State("exchange"), fsm.State("done")
	fsm.In(load, func() {
		x.Set(a)
		y.Set(b)
		m.Say("x takes {}, and y takes {}.", rtl.Count(a), rtl.Count(b))
		fsm.Goto(subtract)
	})
	fsm.In(subtract, func() {
		step := datapath.Adder(datapath.Ripple).Sub(x.Q, y.Q)
		m.If(y.Q.IsZero(), fsm.To(done)).ElseIf(step.Borrow, fsm.To(exchange)).Else(func() { x.Set(step.Value) })
		m.Say("{} - {} {}.", rtl.Count(x.Q), rtl.Count(y.Q), rtl.Either(step.Borrow, rtl.Words("borrows"), rtl.Words("is {}", rtl.Count(step.Value))))
	})
	fsm.In(exchange, func() {
		x.Set(y.Q)
		y.Set(x.Q)
		m.Say("They change places: x takes {}, and y takes {}.", rtl.Count(x.Next()), rtl.Count(y.Next()))
		fsm.Goto(subtract)
	})
	fsm.In(done, func() { m.Say("y is 0, so the divisor is {}.", rtl.Count(x.Q)) })
	m.Output("gcd", x.Q)
}

func main() {
	n, err := rtl.Build("euclid", gcd)
	if err != nil {
		log.Fatal(err)
	}
	var dump bytes.Buffer
	vcd, trace := waveforms.NewVCD(&dump, waveforms.Options{}), waveforms.NewTrace(waveforms.Options{})
	bench := sim.NewTestbench(n, vcd, trace)
	bench.Set("a", 1071)
	bench.Set("b", 462)
	for range 21 {
		bench.Step()
	}
	err = waveforms.WriteWords(os.Stdout, waveforms.Fold(trace.Steps()), 80)
	if err = errors.Join(err, bench.Err(), vcd.Close(), os.WriteFile("gcd.vcd", dump.Bytes(), 0o666)); err != nil {
		log.Fatal(err)
	}
	fmt.Println("gcd(1071, 462) =", bench.Get("gcd"))
}
