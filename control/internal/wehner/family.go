// Package wehner builds units for Charles Wehner's floating point: a
// left-justified mantissa whose top bit holds the sign, then an offset exponent.
package wehner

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

// The operations, by the hardware that they need.
var (
	splits     = []format.Op{format.FInt, format.FFrac}
	logic      = []format.Op{format.FAnd, format.FOr, format.FXor}
	scalings   = []format.Op{format.TimesTen, format.Tenth}
	divisions  = []format.Op{format.IDiv, format.IRem}
	byteForms  = []format.Op{format.ToBytes, format.FromBytes}
	toBinary   = []format.Op{format.ToF32, format.ToF64, format.ToF80}
	fromBinary = []format.Op{format.FromF32, format.FromF64, format.FromF80}
	// A remainder is a number like any other until it is aligned as an integer.
	toInteger   = []format.Op{format.ToI32, format.ToCell, format.IRem}
	fromInteger = []format.Op{format.FromI32, format.FromCell, format.IMul, format.IDiv, format.IRem}
)

// Family is the [design.Family] of Wehner's formats.
type Family struct{}

var halves = calculator.Halves(system, machine)

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool {
	_, ok := f.(format.Wehner)
	return ok
}

// Ops implements [design.Family]. Only whole bytes have a byte form.
func (Family) Ops(f format.Format) []format.Op {
	ops := slices.Concat(calculator.Ops, splits, logic, scalings, toBinary, fromBinary, toInteger, fromInteger)
	if w := f.(format.Wehner); w.MantissaBits%8 == 0 && w.ExponentBits%8 == 0 {
		ops = append(ops, byteForms...)
	}
	slices.Sort(ops)
	return slices.Compact(ops)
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
	f := layout{o.Format.(format.Wehner)}
	return calculator.System{
		Precision: f.MantissaBits, ExponentBits: f.ExponentBits, Unpack: f.unpack, Pack: f.pack,
		FromInteger: fromInteger, ToInteger: toInteger, FromBinary: fromBinary, ToBinary: toBinary,
		Unpacking: "In a word, the sign takes the place of the leading one.", TooLarge: "the overflow word",
	}
}

type layout struct{ format.Wehner }

// toggleOffset adds the offset, or takes it away: it is just the top bit.
func toggleOffset(exponent rtl.Bus) rtl.Bus {
	return rtl.Cat(exponent.Top().Not(), exponent.DropHigh(1))
}

func (f layout) unpack(word rtl.Bus) calculator.Operand {
	exponent, mantissa := word.Low(f.ExponentBits), word.DropLow(f.ExponentBits)
	nonzero, overflowed := exponent.Any(), word.All()
	return calculator.Operand{
		Number: steps.Number{
			Sign:        mantissa.Top().And(nonzero).AndNot(overflowed),
			Exponent:    toggleOffset(exponent),
			Significand: rtl.When(nonzero, rtl.Cat(rtl.High, mantissa.DropHigh(1))),
		},
		Zero: nonzero.Not(), Overflowed: overflowed,
	}
}

func (f layout) pack(x steps.Number, tooLarge rtl.Bit) datapath.Rounded {
	offset := 1 << (f.ExponentBits - 1)
	word := rtl.Cat(x.Sign, x.Significand.High(f.MantissaBits).DropHigh(1), toggleOffset(x.Exponent.Low(f.ExponentBits)))
	computed := x.Significand.Top().AndNot(tooLarge)
	underflow := computed.And(datapath.Below(x.Exponent, 1-offset))
	// The overflow word takes the place of the most negative number.
	overflow := computed.AndNot(underflow).And(datapath.Below(x.Exponent, offset).Not().Or(word.All()))
	return datapath.Rounded{
		Bits:  rtl.When(computed.AndNot(underflow), word).Or(rtl.Repeat(overflow.Or(tooLarge), f.Width())),
		Flags: datapath.Flags{Overflow: overflow, Underflow: underflow},
	}
}
