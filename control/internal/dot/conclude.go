package dot

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// conclude normalizes and rounds the total of a step, unless its classes settle the result.
func (u unit) conclude(x context, total number, seen classes, isLast rtl.Bit) datapath.Rounded {
	n, zero := u.normalize(total, seen.finite())

	defer u.Enter("rounder")()
	zeroSign := rtl.Choose(x.mode.IsDown(), seen.Negative, seen.Positive.Not())
	unrounded := datapath.Unrounded{
		Sign:     rtl.Choose(seen.infinite(), seen.MinusInfinity, rtl.Choose(zero, zeroSign, n.Sign)),
		Exponent: n.Exponent, Significand: n.Significand,
		Special: datapath.Special{NaN: seen.NaN.Or(seen.Invalid), Infinite: seen.infinite(), Invalid: seen.Invalid, Inexact: seen.Cut},
	}
	rounded := datapath.Rounder{Format: u.Accumulator, Tininess: u.Tininess, Add: u.Add(), Mode: x.mode}.Round(unrounded)
	u.sayOutcome(seen, zero, rounded, isLast)
	return rounded
}

// normalize shifts a total left until its top bit is set or its exponent is 1, and keeps what the rounder reads.
func (u unit) normalize(total number, finite rtl.Bit) (n number, zero rtl.Bit) {
	defer u.Enter("normalizer")()
	width, kept := total.Significand.Width(), u.Accumulator.Precision()+u.guardBits+1
	if u.truncates() {
		kept = u.truncatedBits() + 1
	}
	room := u.Add().Offset(total.Exponent, -1)
	tooLow := room.Top().And(rtl.ConstBit(u.mayStartLow()))

	// A one that many places down stops the count where the exponent runs out.
	stop := datapath.ShiftRight(rtl.High.Bus().PadLow(width+1), rtl.When(tooLow.Not(), room.DropHigh(1))).DropLow(1)
	places, _ := datapath.LeadingZeros(total.Significand.Or(stop))
	significand := datapath.ShiftLeft(total.Significand, rtl.Named(u.Module, "places", places), kept)
	significand = datapath.ShiftRight(significand, rtl.When(tooLow, u.Add().NegateIf(rtl.High, room)))
	n = number{Sign: total.Sign, Exponent: u.Add().Sub(total.Exponent, u.exponent(places)).Value, Significand: rtl.Named(u.Module, "significand", significand)}

	zero = total.Significand.IsZero()
	u.If(finite.AndNot(zero), func() { u.sayNormalized(n) })
	if u.truncates() {
		// With zeros between the last bit and the sticky bit, rounding to nearest has nothing to add.
		n.Significand = rtl.Cat(significand.DropLow(1).PadLow(u.Accumulator.Precision()+u.guardBits), significand.Bit(0))
	}
	return n, zero
}

// truncatedBits is the precision of a result that is truncated.
func (u unit) truncatedBits() int { return 1 + min(u.Align, u.Accumulator.FractionBits) }

// mayStartLow reports whether a total's exponent may be below 1. Only in an aligned sum does a c of zero not hold it up.
func (u unit) mayStartLow() bool {
	least, _ := u.offsetRange()
	return u.Sum == format.SumAligned && leastField+least+u.wholeBits()-1 < 1
}
