package calculator

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Machine does one operation at a time, on the states of a [steps.Machine]:
//
//	add   idle, align, add by addition or by subtraction, justify, pack
//	mul   idle, load multiplier, leading multiply, justify, pack
//	div   idle, divide by subtraction and by addition, take quotient, justify, pack
//
// A family adds operations in three steps: it declares their states, calls Define
// with an [Extension] that jumps to them, and defines them. They end by joining
// one of the states above, or with Finish.
type Machine struct {
	*steps.Machine
	// Decoded is the operation that was accepted.
	design.Decoded
	// Format is the unit's own.
	Format format.Format
	// Offered is what stands at the inputs.
	Offered Operands
	// Mode is the rounding mode of a conversion to another format.
	Mode rtl.Reg[rtl.Bus]
	// Divider is there once Define has run.
	Divider *steps.Divider
	// The states in which a family's own operations may join.
	Normalizing, Aligning, Multiplying, Justifying *rtl.State

	unit      unit
	request   design.Request
	op        rtl.Reg[rtl.Bus]
	special   rtl.Reg[datapath.Special]
	sequencer *design.Sequencer
	extension Extension

	normalization                           steps.Normalization
	addition                                steps.Addition
	floorAddend, compare, denormalize, pack *rtl.State
}

// Extension is where a family's own operations branch off from the common ones.
// Any field but OnAccept may be left out.
type Extension struct {
	// OnAccept runs in idle, as an operation is accepted, and each After in the last
	// cycle of its step. The machine has chosen its next state by then, so a Goto here
	// overrules it. While overflowed is high, an operand has overflowed, and the result must too.
	OnAccept                                func(overflowed rtl.Bit)
	AfterAlign, AfterMultiply, AfterJustify func()
	// AtOnce are the operations that OnAccept finishes from the word alone.
	AtOnce []format.Op
	// WithNormalOperands is where to go from Normalizing, in place of multiplying, dividing
	// or comparing. It suits a format whose own numbers never need that state.
	WithNormalOperands func()
	// Remainder is the operations that use the divider for its remainder.
	Remainder steps.Borrower
	// AdjustInteger changes a number just before it is rounded to an integer.
	AdjustInteger func(datapath.FixedPoint) datapath.FixedPoint
	// AdjustBinary changes a result just after it is rounded to an IEEE format.
	AdjustBinary func(format.Op, datapath.Rounded) datapath.Rounded
}

func run(optional func()) {
	if optional != nil {
		optional()
	}
}

func (u unit) machine(request design.Request) *Machine {
	s := &Machine{Format: u.Format, Offered: u.unpack(request), Machine: steps.New(u.Module, u.Architecture, u.sizes()), unit: u, request: request}
	s.Scope("operation", func() {
		s.op, s.Mode = s.Reg("in_op", design.OpBits), s.Reg("in_mode", design.ModeBits)
		s.Decoded = design.Decode(s.op.Q, u.Ops)
		s.special = rtl.RegLike(s.Module, "special", datapath.Special{})
		s.sequencer = design.NewSequencer(s.Module, s.FSM, u.Options, request)
	})
	s.ReadAs(s.reading())
	s.sequencer.DeclareStates(func() {
		s.normalization = s.Normalization()
		s.Normalizing, s.Aligning, s.floorAddend = s.normalization.First, s.State("align"), s.State("floor_addend")
		s.compare, s.Justifying, s.denormalize = s.State("compare"), s.State("justify"), s.State("denormalize")
		s.pack = s.State("pack")
	})
	return s
}

// sizes makes the accumulator as wide as the most demanding conversion needs.
func (u unit) sizes() steps.Sizes {
	sizes := steps.Sizes{Precision: u.Precision, Operand: u.Precision, Exponent: u.exponentBits, QuotientBits: u.Precision}
	if u.Floors {
		sizes.QuotientBits++ // a floor is exact to its last bit, even after a leading zero
	}
	digits := max(u.Precision, u.integerBits())
	for _, op := range slices.Concat(u.FromBinary, slices.DeleteFunc(slices.Clone(u.ToBinary), u.staysNormal)) {
		digits = max(digits, u.binaryOf(op).Precision()+1)
	}
	sizes.Accumulator = digits + 3 // a carry, a guard and a sticky bit
	return sizes
}

// Define defines the common states.
func (s *Machine) Define(extension Extension) design.Response {
	s.extension = extension
	s.defineAdd()
	s.defineMultiply()
	s.defineDivide()
	normalized := extension.WithNormalOperands
	if normalized == nil {
		normalized = func() { s.beginNormalized(s.Decoded) }
	}
	s.normalization.Define(normalized, rtl.Low, normalized)
	s.In(s.compare, s.compareOperands)
	s.In(s.Justifying, func() {
		s.Justify(rtl.Low, func() {
			s.Goto(s.pack)
			run(extension.AfterJustify)
		})
	})
	s.definePacking()
	s.TellRegisters()
	return s.sequencer.Accept(s.accept)
}

// Finish ends the operation with a result.
func (s *Machine) Finish(result rtl.Value, flags datapath.Flags) {
	s.sequencer.Finish(s.unit.outcome(datapath.Rounded{Bits: result.Bus(), Flags: flags}))
}

// Kept returns the accumulator's carry bit and the bits that the format has room for.
func (s *Machine) Kept() rtl.Bus { return s.X.Significand.Q.High(1 + s.Precision) }

// LastPlace returns a small number of units in the last kept place, lined up with the accumulator.
func (s *Machine) LastPlace(units int) rtl.Bus {
	return rtl.Const(1+s.Precision, units).PadLow(s.Accumulator)
}
