package system

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sarchlab/akita/v5/sim/timing"

	"github.com/fpusim/fpusim/sim/engine"
)

// errStopped unwinds a program that the simulation has left behind.
var errStopped = errors.New("the simulation stopped")

// interruptPeriod is the cycles between two looks at the context.
const interruptPeriod = 256

// fpu is the behaviour of the FPU component, and the probe that observers get.
type fpu[Q Request, A any] struct {
	Config
	endpoint
	*engine.Circuit
	ctx    context.Context
	device Device[Q, A]
	host   *Host[Q, A]
	tracer *tracer

	request Q
	offered *Q       // the request, until it is taken
	running []string // the captions of the operations in the unit, oldest first
	replies []A      // waiting for room in the port
	halted  bool
	waited  int // cycles of work since anything was taken or ended
	counts  Counts
}

// Handle is one clock cycle. The clock runs on, idle or not, until the host halts.
func (f *fpu[Q, A]) Handle(timing.Event) bool {
	f.receive()
	if f.host.failure != nil || f.halted && len(f.running) == 0 {
		return false
	}
	if f.host.failure = f.cycle(); f.host.failure != nil {
		return false
	}
	if len(f.replies) > 0 && f.Ports.Bus.CanSend() {
		message := f.message()
		message.Payload = f.replies[0]
		f.replies = slices.Delete(f.replies, 0, 1)
		f.Ports.Bus.Send(message)
	}
	return true
}

func (f *fpu[Q, A]) receive() {
	if f.offered != nil {
		return
	}
	switch message, ok := f.Ports.Bus.RetrieveIncoming(); {
	case !ok:
	case message.Payload == nil:
		f.halted = true
	default:
		f.request, f.offered = message.Payload.(Q), &f.request
	}
}

func (f *fpu[Q, A]) cycle() error {
	if err := f.checkLimits(); err != nil {
		return err
	}
	f.device.Drive(f.Circuit, f.offered)
	f.Settle()
	for _, observer := range f.Observers {
		if err := observer.Cycle(f); err != nil {
			return err
		}
	}
	edge := f.device.Sample(f.Circuit, f.offered)
	if f.tracer != nil {
		f.tracer.cycle(f, edge.Started, edge.Stall, edge.Finished)
	}
	f.Clock()
	f.account(edge)
	return nil
}

func (f *fpu[Q, A]) account(edge Edge[A]) {
	f.counts.Cycles++
	f.waited++
	if edge.Started != "" {
		f.counts.Operations++
		f.running = append(f.running, f.request.Caption())
	}
	if edge.Finished {
		f.running = slices.Delete(f.running, 0, 1)
	}
	if edge.Taken {
		f.offered = nil
	} else if f.offered != nil {
		f.counts.Stalls[edge.Stall]++
	}
	if edge.Taken || edge.Finished || f.offered == nil && len(f.running) == 0 {
		f.waited = 0
	}
	if edge.Reply != nil {
		f.replies = append(f.replies, *edge.Reply)
	}
}

func (f *fpu[Q, A]) checkLimits() error {
	switch {
	case f.counts.Cycles >= f.MaxCycles:
		return fmt.Errorf("the run is longer than the limit of %d cycles; --max-cycles raises it", f.MaxCycles)
	case f.waited > f.Patience:
		return fmt.Errorf("the unit did not finish in %d cycles%s", f.Patience, f.stuckIn())
	case f.counts.Cycles%interruptPeriod == 0:
		return f.ctx.Err()
	}
	return nil
}

func (f *fpu[Q, A]) stuckIn() string {
	f.Settle()
	n := f.device.Netlist()
	var states strings.Builder
	for _, fsm := range n.FSMs {
		fmt.Fprintf(&states, "; %s is stuck in %s", n.Scoped(fsm.Module, fsm.Name), activeState(fsm, f))
	}
	return states.String()
}

// Caption implements [sim.Probe]. It follows the oldest work that is not done.
func (f *fpu[Q, A]) Caption() string {
	switch {
	case len(f.running) > 0:
		return f.running[0]
	case f.offered != nil:
		return f.request.Caption()
	}
	return f.host.Caption
}
