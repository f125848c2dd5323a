// Package calculator is what Wehner's and Jones's units have in common: the four
// functions, comparisons and conversions, for a format that has no subnormals,
// infinities or NaNs, and that drops the bits for which it has no room.
//
// Inside a unit a number is a sign, a magnitude with one bit above the point,
// and an exponent in two's complement with no bias.
package calculator

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// System is how a format differs from the others.
type System struct {
	// Precision is the bits of a magnitude, and ExponentBits those of a stored exponent.
	Precision, ExponentBits int
	// Floors makes dropped bits lower a number, as in two's complement. Else they lower its magnitude.
	Floors bool
	// Unpack takes a word apart. A zero is positive, and no exponent is below its.
	Unpack func(word rtl.Bus) Operand
	// Pack takes a normalized number with a sticky bit, or zero. While tooLarge is high it gives the word for that.
	Pack func(x steps.Number, tooLarge rtl.Bit) datapath.Rounded
	// The operations that take or give another format.
	FromInteger, ToInteger, FromBinary, ToBinary []format.Op
	// For the words: Unpacking is a sentence on what Unpack does, and TooLarge names the word for an overflow.
	Unpacking, TooLarge string
}

// Operand is a word taken apart.
type Operand struct {
	steps.Number
	Zero, Unnormalized rtl.Bit
	// Overflowed marks a word that stands for no number but an overflow.
	Overflowed rtl.Bit
}

var (
	additions   = []format.Op{format.Add, format.Sub}
	pipelined   = []format.Op{format.Add, format.Sub, format.Mul}
	comparisons = []format.Op{format.Eq, format.Lt, format.Le}
	// Ops are the operations that every calculator has, besides its conversions.
	Ops = []format.Op{format.Add, format.Sub, format.Mul, format.Div, format.Neg, format.Abs, format.Eq, format.Lt, format.Le}
)

// Halves gives a family its pipeline for add, sub and mul. The machine does the rest.
func Halves(system func(design.Options) System, machine func(*Machine) design.Response) design.Halves {
	return design.Halves{
		Loops: func(op format.Op) bool { return !slices.Contains(pipelined, op) },
		Compute: func(m *rtl.Module, o design.Options, request design.Request) design.Outcome {
			return newUnit(m, o, system(o)).compute(request)
		},
		Machine: func(m *rtl.Module, o design.Options, request design.Request) design.Response {
			return machine(newUnit(m, o, system(o)).machine(request))
		},
	}
}

// Check refuses the options that only IEEE 754 gives a meaning to.
func Check(o design.Options) error {
	if o.Traps || o.Symbols || o.Tininess != format.AfterRounding {
		return fmt.Errorf("%s takes only traps=off, symbols=ieee and tininess=after: it has no subnormals and no NaNs", o.Format.Name())
	}
	return o.RefuseRadix64("that divider is built only for the binary formats that round as IEEE 754 does")
}

// CycleLimit allows for a serial shifter in every step, and for several steps in one operation.
func CycleLimit(o design.Options) int { return 16*o.Format.Width() + 512 + o.Stages }

// unit is what both architectures know of the unit that they are building.
type unit struct {
	*rtl.Module
	design.Options
	System
	// exponentBits are enough that no exponent overflows before it is packed.
	exponentBits int
}

func newUnit(m *rtl.Module, o design.Options, system System) unit {
	u := unit{Module: m, Options: o, System: system}
	u.FromInteger, u.ToInteger = o.Built(u.FromInteger), o.Built(u.ToInteger)
	u.FromBinary, u.ToBinary = o.Built(u.FromBinary), o.Built(u.ToBinary)
	reach := 1<<u.ExponentBits + 2*u.Precision + u.integerBits() + 8
	for _, op := range slices.Concat(u.FromBinary, u.ToBinary) {
		reach = max(reach, u.binaryOf(op).MaxExponent()+u.binaryOf(op).Precision()+2)
	}
	u.exponentBits = bits.Len(uint(reach)) + 1
	return u
}

// integerBits returns the width of the widest integer that the unit takes or gives.
func (u unit) integerBits() int {
	width := 0
	for _, op := range u.FromInteger {
		width = max(width, op.Operand(u.Format).Width())
	}
	for _, op := range u.ToInteger {
		width = max(width, op.Result(u.Format).Width())
	}
	return width
}

func (u unit) exponent(value int) rtl.Bus { return rtl.Const(u.exponentBits, value) }

func (u unit) outcome(result datapath.Rounded) design.Outcome {
	return design.Outcome{Result: result.Bits.ZeroExtend(u.ResultWidth()), Flags: result.Flags.Bus()}
}

// Operands is a request taken apart.
type Operands struct {
	design.Decoded
	Words [3]rtl.Bus
	// B has its sign inverted for sub.
	A, B Operand
}

func (u unit) unpack(request design.Request) Operands {
	defer u.Enter("unpacker")()
	x := Operands{Decoded: design.Decode(request.Op, u.Ops), Words: request.Operands}
	for i, operand := range []*Operand{&x.A, &x.B} {
		*operand = u.Unpack(x.Words[i].Low(u.Format.Width()))
		operand.Exponent = operand.Exponent.SignExtend(u.exponentBits)
	}
	x.B.Sign = x.B.Sign.Xor(x.Is(format.Sub))
	return x
}

// overflowed is high if an operand that the operation reads has overflowed.
func (u unit) overflowed(x Operands) (overflowed rtl.Bit) {
	for _, op := range u.Ops {
		if op.Operand(u.Format) == u.Format {
			overflowed = overflowed.Or(x.Is(op).And(x.A.Overflowed.Or(x.B.Overflowed.And(rtl.ConstBit(op.Arity() > 1)))))
		}
	}
	return overflowed
}
