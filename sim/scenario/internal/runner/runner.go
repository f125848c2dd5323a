// Package runner carries out a compiled scenario's operations, on the gates or on the host in high precision.
package runner

import (
	"context"
	"errors"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/internal/system"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
	"github.com/fpusim/fpusim/sim/scenario/internal/wide"
)

// machine carries out a program's operations: on the gates, or on the host in high precision.
type machine interface {
	// operate starts an operation. Given somewhere to put the outcome, it waits for that.
	operate(op *format.Signature, s settings, to Register, operands []Value, outcome *format.Outcome) error
	move(to Register, from Value) error
	read(v Value) (Reading, error)
	// status waits for every operation to end.
	status(clearFlags bool) (Status, error)
	// catchUp tells of a failure in the work so far, which the program may be well ahead of.
	catchUp() error
	// label names the work that follows.
	label(l *syntax.Line)
}

type settings struct {
	Mode  format.Rounding
	Traps format.Flags
}

// Status is what the unit has done so far.
type Status struct {
	Flags   format.Flags // raised since they were last cleared
	Cycles  int64        // since the run began
	Latency int64        // of the last operation
}

// ErrNoResult abandons a statement. An assignment of the main program survives it.
var ErrNoResult = errors.New("an invalid operation was trapped, and gave no result to go on with")

// Runner is the state of a running program, and all that Go code needs to
// sequence operations on the unit: each takes its cycles like any other.
//
// After an error every method does nothing and returns a harmless value.
type Runner struct {
	syntax.FirstError
	settings
	Activation
	readout
	Setup
	ctx     context.Context
	machine machine
	Own     format.Format
	exact   bool
	outcome format.Outcome  // of the last operation that was awaited
	Formats []format.Format // of what each register holds; nil for nothing
	// Operands is a stack, for those of operations that are being evaluated.
	Operands []Value
	Steps    int64
}

// Activation is the running function.
type Activation struct {
	Base, ResultTo Register
	Line           *syntax.Line
}

// Transcript takes what a run prints and checks.
type Transcript interface {
	Write(text string) error
	EndLine() error
	LastLine() string
	Lines() int64
	ReportTrap(flags format.Flags, op format.Op, caption string) error
	Show(it syntax.Item, got Reading)
	NoteLiteral(l *syntax.Literal, f format.Format, mode format.Rounding)
	Note(at syntax.Position, text string)
	Judge(at syntax.Position, complaint string)
}

// Setup is what a runner needs on either machine.
type Setup struct {
	Transcript
	Unit      *Unit
	Registers int
	MaxSteps  int64
}

// OnGates returns a runner that sends its work through the host to the simulated FPU.
func OnGates(ctx context.Context, s Setup, host *system.Host[Instruction, Answer]) *Runner {
	return newRunner(ctx, s, &gates{host: host, transcript: s.Transcript, latest: make([][]origin, s.Registers)}, false)
}

// OnHost returns a runner that computes in high precision, whatever operations the unit has.
func OnHost(ctx context.Context, s Setup) *Runner {
	return newRunner(ctx, s, &ideal{registers: make([]wide.Number, s.Registers)}, true)
}

func newRunner(ctx context.Context, s Setup, m machine, exact bool) *Runner {
	return &Runner{
		Setup: s, settings: settings{Mode: s.Unit.firstMode()}, ctx: ctx, machine: m,
		Own: s.Unit.Format, exact: exact, Formats: make([]format.Format, s.Registers),
	}
}

// Write adds text to the line that is being printed, unless the run has failed before it.
func (r *Runner) Write(text string) error {
	if err := r.machine.catchUp(); err != nil {
		return err
	}
	return r.Transcript.Write(text)
}

// Enter makes a line the running one, for errors and waveforms.
func (r *Runner) Enter(l *syntax.Line) {
	r.Line = l
	r.machine.label(l)
}

// Step counts a turn of a loop or a call, which may take no cycles and so need a limit of their own.
func (r *Runner) Step() bool {
	const interruptPeriod = 1024
	if r.Steps++; r.Steps > r.MaxSteps {
		r.Fail(r.Line.At, "the run has made more than %d turns of loops and calls; --max-cycles raises the limit", r.MaxSteps)
	}
	if r.Steps%interruptPeriod == 0 {
		r.Check(r.Line.At, r.ctx.Err())
	}
	return r.Err == nil
}

// Held returns the value in a register, which has no format until one is stored there.
func (r *Runner) Held(at Register) Value {
	return Value{Format: r.Formats[at], inRegister: true, register: at}
}

// Typed gives a format to a value that has none.
func (r *Runner) Typed(v Value, f format.Format, mode format.Rounding) Value {
	if v.Format == nil {
		r.giveFormat(&v, f, mode)
	}
	return v
}

func (r *Runner) giveFormat(v *Value, f format.Format, mode format.Rounding) {
	if v.Format = f; v.Literal != nil {
		var err error
		v.word, err = v.Literal.Parse(f, mode)
		r.Check(v.Literal.At, err)
		r.NoteLiteral(v.Literal, f, mode)
	}
}

// Operate starts an operation and returns the register that will hold its
// result. The compiler must have been told that it would need the operation.
func (r *Runner) Operate(op format.Op, at syntax.Position, to Register, operands []Value) Value {
	// A trap is precise: nothing more is sent until the outcome is known.
	if r.Traps != 0 {
		r.await(op, at, to, operands)
	} else if signature := r.prepare(op, at, operands); r.Err == nil {
		r.Check(at, r.machine.operate(signature, r.settings, to, operands, nil))
		r.Formats[to] = signature.Result
	}
	return r.Held(to)
}

// Compares reports whether a comparison of numbers of the unit's format is the unit's to make. Where a
// design cannot, the host does, with a note. A unit of the catalogue must, if it can be built to.
func (r *Runner) Compares(op format.Op, at syntax.Position) bool {
	operands := r.Unit.Signature(op).Operands
	if r.Unit.Spec != nil && r.Unit.Dot.Terms == 0 || r.exact || r.Unit.Has(op) && operands[0] == r.Own && operands[1] == r.Own {
		return true
	}
	r.Note(at, "unit "+r.Unit.Name+" has no "+op.String()+" for "+r.Own.Name()+", so the host compares, and raises no flag")
	return false
}

// Test makes a comparison and waits for the answer.
func (r *Runner) Test(op format.Op, at syntax.Position, scratch Register, a, b Value) bool {
	base := len(r.Operands)
	r.Operands = append(r.Operands, a, b)
	holds := r.await(op, at, scratch, r.Operands[base:]).Result == Truth(true)
	r.Operands = r.Operands[:base]
	return holds
}

// prepare checks an operation, and gives its operands their formats.
func (r *Runner) prepare(op format.Op, at syntax.Position, operands []Value) *format.Signature {
	if !r.Unit.Has(op) && !r.exact {
		r.Check(at, r.Unit.Require(op))
	}
	signature := r.Unit.Signature(op)
	for i, wanted := range signature.Operands {
		if v := &operands[i]; v.Format == nil {
			r.giveFormat(v, wanted, r.Mode)
		} else if v.Format != wanted {
			r.Fail(at, "%v takes %s, but operand %d is %s%s", op, wanted.Name(), i+1, v.Format.Name(), r.Unit.howToWrite(wanted))
		}
	}
	return signature
}

// await runs an operation to its end.
func (r *Runner) await(op format.Op, at syntax.Position, to Register, operands []Value) format.Outcome {
	signature, outcome := r.prepare(op, at, operands), &r.outcome
	if r.Err != nil {
		return format.Outcome{}
	}
	r.Check(at, r.machine.operate(signature, r.settings, to, operands, outcome))
	if trapped := outcome.Flags & r.Traps; trapped != 0 {
		r.Check(at, r.ReportTrap(trapped, op, r.Line.Caption))
	}
	if outcome.NoResult {
		r.Check(at, ErrNoResult)
	} else {
		r.Formats[to] = signature.Result
	}
	return *outcome
}

// Move puts a value in a register, unless it is there already.
func (r *Runner) Move(to Register, v Value) {
	if v.inRegister && v.register == to {
		return
	}
	if v = r.Typed(v, r.Own, r.Mode); r.Err == nil {
		r.Check(r.Line.At, r.machine.move(to, v))
		r.Formats[to] = v.Format
	}
}

// Read waits for a value and brings it to the host.
func (r *Runner) Read(v Value) Reading {
	if v = r.Typed(v, r.Own, r.Mode); r.Err == nil {
		if got, err := r.machine.read(v); r.Check(r.Line.At, err) {
			return got
		}
	}
	return Reading{Format: r.Own}
}

// Status waits for every operation to end.
func (r *Runner) Status(clearFlags bool) (s Status) {
	if r.Err == nil {
		var err error
		s, err = r.machine.status(clearFlags)
		r.Check(r.Line.At, err)
	}
	return s
}

// Flags waits for every operation to end, and returns the flags that they raised.
func (r *Runner) Flags(at syntax.Position, clearThem bool) format.Flags {
	if missing := r.Unit.MissingFlags; missing != 0 {
		r.Note(at, "unit "+r.Unit.Name+" has no output for "+missing.String()+", which is neither shown nor compared")
	}
	return r.Status(clearThem).Flags
}

// CommonFormat returns the format that a literal takes beside another value.
func (r *Runner) CommonFormat(a, b Value) format.Format {
	for _, v := range [...]Value{a, b} {
		if v.Format != nil && v.Format != r.Own {
			return v.Format
		}
	}
	return r.Own
}
