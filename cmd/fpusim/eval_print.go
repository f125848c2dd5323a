package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/timed"
	"github.com/fpusim/fpusim/waveforms"
)

// evaluation is one operation, and all that was seen of it.
type evaluation struct {
	device *device.Device
	device.Operation
	c        format.Case
	result   sim.Result
	latched  *outputLatch // only for an operation alone
	workings *workings    // only with --explain
}

// outputLatch keeps the result port of the last cycle, which under --timed may be wrong.
type outputLatch struct {
	port   device.Port
	result format.Word
}

func (*outputLatch) Start(*netlist.Netlist) error { return nil }

func (l *outputLatch) Cycle(probe sim.Probe) error {
	l.result = l.port.Read(probe.Bit)
	return nil
}

func (e evaluation) latchedResult() format.Word {
	if e.latched == nil {
		return e.result.Result
	}
	return e.device.Trim(e.latched.result, e.Result)
}

func (e evaluation) print(w io.Writer) error {
	if e.workings != nil {
		if err := e.workings.print(w); err != nil {
			return err
		}
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	number := func(name string, f format.Format, word format.Word) {
		value := f.Text(word)
		if exact := format.ExactNote(f, word); exact != "" {
			value += "  (" + exact + ")"
		}
		fmt.Fprintf(out, "%-8s%s\t%s\n", name, word.Hex(f.Width()), value)
	}
	for i, f := range e.Operands {
		number(e.device.OperandName(i), f, e.c.Operand(i))
	}
	if bits := len(e.device.Ports.Random.Nets); e.c.Mode == format.Stochastic {
		fmt.Fprintf(out, "random  %s\t%d of %d\n", format.Word{uint64(e.c.Random)}.Hex(bits), e.c.Random, uint64(1)<<bits)
	}
	if e.result.NoResult {
		fmt.Fprintln(out, "result  none: the invalid operation was trapped")
	} else {
		number("result", e.Result, e.result.Result)
	}
	if e.latchedResult() != e.result.Result {
		number("latched", e.Result, e.latchedResult())
	}
	if len(e.device.Ports.Flags.Nets) > 0 {
		fmt.Fprintf(out, "flags   %v\n", e.result.Flags)
	}
	if trapped := e.result.Flags & e.c.Traps; trapped != 0 {
		fmt.Fprintf(out, "trapped %v\n", trapped)
	}
	fmt.Fprintf(out, "cycles  %d\n", e.result.Cycles)
	return out.Flush()
}

type evalObject struct {
	Unit     string            `json:"unit"`
	Op       string            `json:"op"`
	Round    string            `json:"round"`
	Operands []string          `json:"operands"`
	Random   *uint32           `json:"random,omitempty"`
	Result   *string           `json:"result"` // null if an invalid operation was trapped
	Value    *string           `json:"value"`
	Exact    *string           `json:"exact"`
	Flags    []string          `json:"flags"`
	Trapped  []string          `json:"trapped,omitempty"`
	Cycles   int               `json:"cycles"`
	Steps    []waveforms.Step  `json:"steps,omitempty"`
	Rounding *explain.Rounding `json:"rounding,omitempty"`
	Timed    *timedObject      `json:"timed,omitempty"`
}

type timedObject struct {
	Period       timed.Picoseconds `json:"period_ps"`
	CriticalPath timed.Picoseconds `json:"critical_path_ps"`
	Settling     timed.Picoseconds `json:"settling_ps"`
	Toggles      int               `json:"toggles"`
	Glitches     int               `json:"glitches"`
	WrongEdges   int               `json:"wrong_edges"`
	Latched      string            `json:"latched"`
}

func (e evaluation) object(simulation *timed.Simulation) evalObject {
	object := evalObject{
		Unit: e.device.Name, Op: e.c.Op.String(), Round: e.c.Mode.String(), Operands: e.Hex(e.c),
		Flags: e.result.Flags.Names(), Trapped: (e.result.Flags & e.c.Traps).Names(), Cycles: e.result.Cycles,
	}
	if e.c.Mode == format.Stochastic {
		object.Random = &e.c.Random
	}
	f := e.Result
	if !e.result.NoResult {
		object.Result, object.Value = new(e.result.Result.Hex(f.Width())), new(f.Text(e.result.Result))
		object.Exact = new(format.ExactText(f, e.result.Result))
	}
	if e.workings != nil {
		if object.Steps = e.workings.steps(); e.workings.told != nil {
			object.Rounding = e.workings.told.Rounding()
		}
	}
	if simulation != nil {
		report := simulation.Report()
		object.Timed = &timedObject{
			Period: report.Period, CriticalPath: report.CriticalPath, Settling: report.Settling,
			Toggles: report.Toggles, Glitches: report.Glitches, WrongEdges: report.WrongEdges, Latched: e.latchedResult().Hex(f.Width()),
		}
	}
	return object
}
