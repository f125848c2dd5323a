package proof

import (
	"context"
	"fmt"
	"sync"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/proof/solver"
)

// Verdict is what became of an obligation. The zero Verdict claims nothing.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Proved
	Refuted
)

// Outcome is a verdict, with the reason if there is none.
type Outcome struct {
	Verdict Verdict
	Reason  string
}

// GiveUp returns an undecided outcome.
func GiveUp(reason string, values ...any) Outcome {
	return Outcome{Reason: fmt.Sprintf(reason, values...)}
}

// Obligation is a part of a proof that stands alone.
type Obligation struct {
	// Name is unique in its plan, and says what is shown. Checkpoints keep it.
	Name string
	// Run must end soon after the context does. It may return Refuted only as [Problem.Confirm] has.
	Run func(context.Context) Outcome
}

// Plan is obligations that together prove an operation's values. It is the same in every run.
type Plan struct {
	// Method is a few words for the report.
	Method string
	// Assumes has a sentence for anything that the method takes on trust.
	Assumes     []string
	Obligations []Obligation
}

// Method plans a proof, if it suits the problem. Planning is quick: work belongs in the obligations.
type Method func(*Problem) (Plan, bool)

// Problem is an operation of a device, in all the device's modes and with no trap enabled. Many goroutines may share one.
type Problem struct {
	*Design
	device.Operation
	// Draw returns a case that is biased toward corners.
	Draw func(index uint64) format.Case
	// Replay runs cases in turn on the gates, and reports whether the exact reference finds one wrong. It keeps that one for the report.
	Replay func(context.Context, []format.Case) (wrong bool, err error)

	judge func() (*aig.Circuit, error)
	start func() aig.Word
}

// Design is what the problems of a device share.
type Design struct {
	Device *device.Device
	// Lenient takes any NaN for a NaN, and any integer from an invalid conversion.
	Lenient bool
	// Solver finds the solver when one is first needed.
	Solver func() (*solver.Solver, error)

	system  *system
	control func() []int
	traffic func() traffic
	// The finer invariant knows which operation a state machine is at.
	invariant, finerInvariant func() (*invariant, error)
}

// NewDesign prepares a device. The context bounds the work that its problems share.
func NewDesign(ctx context.Context, d *device.Device, lenient bool) *Design {
	find := sync.OnceValues(func() (*solver.Solver, error) { return solver.Find(ctx) })
	design := &Design{Device: d, Lenient: lenient, Solver: find, system: newSystem(d)}
	design.control, design.traffic = sync.OnceValue(design.findControl), sync.OnceValue(design.watchTraffic)
	design.invariant = sync.OnceValues(func() (*invariant, error) { return design.proveInvariant(ctx, nil) })
	design.finerInvariant = sync.OnceValues(func() (*invariant, error) { return design.proveInvariant(ctx, design.latchedOp()) })
	return design
}

// HasSolver reports whether one is installed.
func (*Design) HasSolver() bool { return solver.IsInstalled() }

// Problem returns that of an operation. The caller fills in Draw and Replay.
func (d *Design) Problem(operation device.Operation) *Problem {
	p := &Problem{Design: d, Operation: operation}
	p.judge, p.start = sync.OnceValues(p.buildJudge), sync.OnceValue(p.findStart)
	return p
}

// Solve returns inputs that make the goal high, or proves that there are none.
func (d *Design) Solve(ctx context.Context, g *aig.Graph, goal aig.Lit) (model aig.Model, found bool, err error) {
	s, err := d.Solver()
	if err != nil {
		return nil, false, err
	}
	return s.Solve(ctx, g, goal)
}

// Never proves that bad is low wherever assumed is high, and that assumed can be high.
// If bad can be high, the outcome is undecided, and the model says how.
func (d *Design) Never(ctx context.Context, g *aig.Graph, assumed, bad aig.Lit) (Outcome, aig.Model) {
	switch model, found, err := d.Solve(ctx, g, g.And(assumed, bad)); {
	case err != nil:
		return GiveUp("%v", err), nil
	case found:
		return GiveUp("the solver found a case against it"), model
	}
	switch _, found, err := d.Solve(ctx, g, assumed); {
	case err != nil:
		return GiveUp("%v", err), nil
	case !found:
		return GiveUp("nothing satisfies its assumptions"), nil
	}
	return Outcome{Verdict: Proved}, nil
}

// Confirm refutes the operation if the gates get one of some cases wrong, run in turn. Else it is undecided.
func (p *Problem) Confirm(ctx context.Context, cases ...format.Case) Outcome {
	switch wrong, err := p.Replay(ctx, cases); {
	case err != nil:
		return GiveUp("%v", err)
	case !wrong:
		return GiveUp("the solver suspects %v %v, %v, but the gates get that right", p.Op, p.Hex(cases[0]), cases[0].Mode)
	}
	return Outcome{Verdict: Refuted}
}
