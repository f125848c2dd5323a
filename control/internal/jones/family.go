// Package jones builds the unit for Douglas W. Jones's two-word floating point:
// an exponent and a mantissa, both in two's complement.
package jones

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/control/internal/calculator"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

const (
	wordBits = 32
	// precision leaves out the mantissa's sign.
	precision   = wordBits - 1
	minExponent = -1 << (wordBits - 1)
)

var (
	toInteger   = []format.Op{format.ToI32, format.IntFloor, format.IntTrunc, format.IntRound}
	fromInteger = []format.Op{format.FromI32}
	toBinary    = []format.Op{format.ToF32, format.ToF64, format.Pack}
	fromBinary  = []format.Op{format.FromF32, format.FromF64}
)

// Family is the [design.Family] of jones64.
type Family struct{}

var halves = calculator.Halves(system, machine)

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool { return f == format.Jones{} }

// Ops implements [design.Family].
func (Family) Ops(format.Format) []format.Op {
	own := []format.Op{format.Copy, format.Test, format.Normalize}
	return slices.Sorted(slices.Values(slices.Concat(calculator.Ops, own, toInteger, fromInteger, toBinary, fromBinary)))
}

// Check implements [design.Family].
func (Family) Check(o design.Options) error { return cmp.Or(calculator.Check(o), halves.Check(o)) }

// CycleLimit implements [design.Family].
func (Family) CycleLimit(o design.Options) int { return calculator.CycleLimit(o) }

// Build implements [design.Family].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return halves.Build(m, o, request)
}

func system(o design.Options) calculator.System {
	f := layout{o.Add()}
	return calculator.System{
		Precision: precision, ExponentBits: wordBits, Floors: true, Unpack: f.unpack, Pack: f.pack,
		FromInteger: fromInteger, ToInteger: toInteger, FromBinary: fromBinary, ToBinary: toBinary,
		Unpacking: "A word's mantissa is a fraction in two's complement; here it is a sign and twice the magnitude, so the exponent is 1 less.",
		TooLarge:  "the largest number of its sign",
	}
}

// layout goes between two's complement in [1/2, 1) and sign and magnitude in [1, 2).
type layout struct{ add datapath.Adder }

func (f layout) unpack(word rtl.Bus) calculator.Operand {
	exponent, mantissa := word.High(wordBits).SignExtend(wordBits+1), word.Low(wordBits)
	magnitude := f.add.NegateIf(mantissa.Top(), mantissa)
	// The most negative mantissa is -1, which is -1/2 with the next exponent.
	isMinusOne := mantissa.Top().And(mantissa.DropHigh(1).IsZero())
	significand := magnitude.DropHigh(1).Or(isMinusOne.Bus().PadLow(precision))
	exponent = f.add(exponent, rtl.Const(wordBits+1, -1), isMinusOne).Value
	zero := mantissa.IsZero()
	return calculator.Operand{
		Number: steps.Number{
			Sign: mantissa.Top(), Exponent: rtl.Choose(zero, rtl.Const(wordBits+1, minExponent-1), exponent), Significand: significand,
		},
		Zero: zero, Unnormalized: significand.Top().Or(zero).Not(),
	}
}

func (f layout) pack(x steps.Number, tooLarge rtl.Bit) datapath.Rounded {
	kept, dropped := x.Significand.High(precision), x.Significand.DropHigh(precision).Any()
	// The floor of a negative number is the inverse of its magnitude, and one more if nothing was dropped.
	mantissa := f.add.Increment(rtl.Cat(rtl.Low, kept).InvertIf(x.Sign), x.Sign.AndNot(dropped)).Value
	isMinusOne := rtl.All(x.Sign, dropped, kept.All())
	mantissa = mantissa.Or(rtl.Cat(rtl.Low, isMinusOne).PadLow(wordBits))
	exponent := f.add(x.Exponent, rtl.Const(x.Exponent.Width(), 1), isMinusOne).Value

	computed := kept.Top().AndNot(tooLarge)
	underflow := computed.And(datapath.Below(exponent, minExponent))
	overflow := computed.AndNot(datapath.Below(exponent, -minExponent))
	zero := rtl.Const(wordBits, minExponent).PadLow(2 * wordBits)
	largest := rtl.Cat(rtl.Const(wordBits, -minExponent-1), x.Sign, rtl.Repeat(x.Sign.Not(), wordBits-2), rtl.High)
	return datapath.Rounded{
		Bits:  rtl.Choose(overflow.Or(tooLarge), largest, rtl.Choose(computed.AndNot(underflow), rtl.Cat(exponent.Low(wordBits), mantissa), zero)),
		Flags: datapath.Flags{Overflow: overflow, Underflow: underflow},
	}
}
