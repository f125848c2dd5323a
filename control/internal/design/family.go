package design

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family builds the units of one number system.
type Family interface {
	// Builds reports whether the format is one of the family's.
	Builds(f format.Format) bool
	// Ops lists, by code, the operations of a unit with no ops=.
	Ops(f format.Format) []format.Op
	// Check refuses options that cannot be built, and names those that can.
	Check(o Options) error
	// CycleLimit is more than any operation takes. It only stops runaways.
	CycleLimit(o Options) int
	// Build describes the unit inside a design.
	Build(m *rtl.Module, o Options, request Request) Response
}

// Extensible is a family with operations that are built only when asked for.
type Extensible interface {
	// OptionalOps lists them by code. None is among [Family.Ops].
	OptionalOps(f format.Format) []format.Op
}

// Bending is a family that builds rounding=, overflow= and subnormals=. Any other is refused them.
type Bending interface{ BuildsBentRounding() }

// Coprocessor is a family whose units keep their numbers in registers of their own, and take instructions.
type Coprocessor interface {
	// Word is the format of what passes through the ports.
	Word(o Options) format.Format
	// Instructions are the codes on the op port. [Family.Ops] are what those can start.
	Instructions() []format.Op
	// NeedsProgram says what to do in place of handing the named unit an operation with its operands.
	NeedsProgram(unit string) error
	// Views are what waveforms show in place of operands and a result.
	Views(d *device.Device) []device.View
}

// Widths of a request's fields.
const (
	OpBits   = 8
	ModeBits = 3
	FlagBits = 5
)

// Request is all that goes into a unit. A combinational unit ignores the handshake.
type Request struct {
	Valid rtl.Bit // an operation is offered
	Taken rtl.Bit // the result, if there is one, is taken at this edge
	Settings
	Operands [3]rtl.Bus // right-justified, as wide as [Options.OperandWidth] says
	// Dot takes the place of Operands in a dot product.
	Dot DotOperands
}

// DotOperands are the words of a dot product's operands.
type DotOperands struct {
	A, B           rtl.Bus // all the elements side by side, the first lowest
	C              rtl.Bus
	ScaleA, ScaleB rtl.Bus // no bits without scale=mx
}

// Settings say what to do with the operands.
type Settings struct {
	Op    rtl.Bus
	Mode  rtl.Bus
	Traps rtl.Bus // enables, laid out as the flags are; zeros without traps=on
	// Random has [Options.RandomBits] bits.
	Random rtl.Bus
}

// Response is all that comes out of a unit.
type Response struct {
	Ready rtl.Bit // an offered operation is accepted at this edge
	Valid rtl.Bit // the outcome is there, and holds until it is taken
	Outcome
}

// Outcome is the result of an operation.
type Outcome struct {
	Result   rtl.Bus // zero-extended to [Options.ResultWidth]
	Flags    rtl.Bus
	NoResult rtl.Bit // an invalid operation was trapped
}

// Combinational reports whether the unit has no clock and no handshake.
func (o Options) Combinational() bool { return o.Pipelined && o.Stages == 0 }

// OperandWidth returns the bits of operand i: at least the format's, but none
// for a third operand that no operation reads.
func (o Options) OperandWidth(i int) int {
	width := 0
	if i < 2 {
		width = o.Format.Width()
	}
	for _, op := range o.Ops {
		if i < op.Arity() {
			width = max(width, op.Operand(o.Format).Width())
		}
	}
	return width
}

// ResultWidth returns the bits of the widest result, and at least the format's but in a dot product.
func (o Options) ResultWidth() int {
	if o.Dot.Terms > 0 {
		return o.Dot.Accumulator.Width()
	}
	width := o.Format.Width()
	for _, op := range o.Ops {
		width = max(width, op.Result(o.Format).Width())
	}
	return width
}
