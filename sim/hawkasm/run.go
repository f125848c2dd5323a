package hawkasm

import (
	"cmp"
	"context"
	"math"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/internal/system"
)

// DefaultMaxCycles stops a run that sets no limit of its own.
const DefaultMaxCycles = 1_000_000

// The reasons for a cycle in which no instruction starts.
const (
	StallBusy   = "busy"   // a COSET or a COGET waits for an operation to end
	StallReply  = "reply"  // a COGET waits for its word
	StallFinish = "finish" // the program has ended, but the coprocessor has not
)

// Options are the choices for one run.
type Options struct {
	Observers []sim.Observer
	// OnIssue, if set, gets the next instruction in each cycle in which there is one.
	OnIssue func(sim.Issue)
	// Trace names a new file for a Daisen database, if it is not empty.
	Trace string
	// MaxCycles bounds the run; 0 means [DefaultMaxCycles].
	MaxCycles int64
}

// Result is the machine after a run, and what the run took.
type Result struct {
	Registers    [16]uint32
	Conditions   Conditions
	Status, Low  uint32 // COSTAT and FPLOW
	Accumulators [2]Accumulator
	// Flags are the exceptions that any operation or short COGET raised.
	Flags format.Flags

	// Cycles is the sum of Instructions and Stalls.
	Cycles, Instructions int64
	Stalls               map[string]int64
	// Waits are the lines that stalled because the coprocessor was busy, in order.
	Waits []Wait
	// Operations counts the COSETs that compute, and BusyCycles their cycles.
	Operations, BusyCycles int64
}

// Accumulator is a number, which is always in the long format.
type Accumulator struct {
	Format format.Format
	Bits   format.Word
}

// Wait is the cycles for which a line stalled, in all.
type Wait struct {
	Line   int
	Text   string
	Cycles int64
}

// Run runs the program from zeroed registers, beside a coprocessor that has just powered up.
func (p *Program) Run(ctx context.Context, unit *control.Unit, options Options) (Result, error) {
	d, err := newDevice(p, unit)
	if err != nil {
		return Result{}, err
	}
	d.onIssue = options.OnIssue
	h := &host{
		Program: p, ctx: ctx, guard: guard{maxCycles: cmp.Or(options.MaxCycles, DefaultMaxCycles)},
		stalls: map[string]int64{}, busyStalls: make([]int64, len(p.code)),
	}
	// The host keeps the limit itself, since it knows the line to blame.
	config := system.Config{Observers: options.Observers, Trace: options.Trace, MaxCycles: math.MaxInt64, Patience: unit.Spec.CycleLimit()}
	report, err := system.Run(ctx, config, d, h.run)
	if err != nil {
		return Result{}, err
	}
	if report.Cycles > h.maxCycles {
		return Result{}, h.tooLong(h.loop)
	}
	h.stall(StallFinish, report.Cycles-h.now)
	return h.result(unit.Spec.Format().(format.Hawk), d, report), nil
}

func (h *host) result(f format.Hawk, d *device, report system.Report[activity]) Result {
	d.circuit.Settle()
	state := d.state()
	r := Result{
		Registers: h.r, Conditions: h.cc, Status: state.Status, Low: state.Low, Flags: report.Device.Flags,
		Cycles: report.Cycles, Instructions: h.instructions, Stalls: h.stalls,
		Operations: report.Device.Operations, BusyCycles: report.Device.BusyCycles,
	}
	for n, bits := range state.Accumulators {
		r.Accumulators[n].Format, r.Accumulators[n].Bits = f.Accumulator(bits, true)
	}
	for n, cycles := range h.busyStalls {
		if cycles > 0 {
			r.Waits = append(r.Waits, Wait{Line: h.code[n].line, Text: h.code[n].text, Cycles: cycles})
		}
	}
	return r
}
