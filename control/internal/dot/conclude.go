package dot

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// conclude normalizes and rounds the total of a step, unless its classes settle the result. The flags of earlier steps join its own.
func (u unit) conclude(x context, total number, seen classes, earlier rtl.Bus, isLast rtl.Bit) (result, flags rtl.Bus) {
	n := u.normalize(total)
	u.sayNormalized(n, seen)

	defer u.Enter("rounder")()
	zeroSign := rtl.Choose(x.mode.IsDown(), seen.Negative, seen.Positive.Not())
	unrounded := datapath.Unrounded{
		Sign:     rtl.Choose(seen.infinite(), seen.MinusInfinity, rtl.Choose(n.zero, zeroSign, n.Sign)),
		Exponent: n.Exponent, Significand: n.Significand,
		Special: datapath.Special{NaN: seen.NaN.Or(seen.Invalid), Infinite: seen.infinite(), Invalid: seen.Invalid, Inexact: seen.Cut},
	}
	rounder := datapath.Rounder{Format: u.Accumulator, Tininess: u.Tininess, Add: u.Add(), Mode: x.mode, Edges: u.Edges, Speaker: u.Module}
	if u.truncates() {
		// With zeros between the last bit and the sticky bit, rounding to nearest has nothing to add.
		kept, dropped := n.Significand.DropLow(datapath.RoundingBits), n.Significand.Low(datapath.RoundingBits)
		unrounded.Significand, rounder.Speaker = rtl.Cat(kept.PadLow(u.Accumulator.Precision()+u.guardBits), dropped.Any()), nil
	}

	var rounded datapath.Rounded
	u.While(isLast, func() {
		rounded = rounder.Round(unrounded)
		flags = earlier.Or(rounded.Flags.Bus())
		if u.truncates() {
			u.sayTruncated(n, seen.finite(), rounded)
		}
		u.sayFlags(flags, rounded.Flags, seen)
	})
	u.While(isLast.Not(), func() { u.sayHandedOn(rounded) })
	return rounded.Bits, flags
}

// normalized is a total as the rounder takes it: the bits that are kept, the guard bits and a sticky bit.
type normalized struct {
	number
	zero rtl.Bit
}

// normalize shifts a total left until its top bit is set or its exponent is 1.
func (u unit) normalize(total number) normalized {
	defer u.Enter("normalizer")()
	room := u.Add().Offset(total.Exponent, -1)
	tooLow := room.Top().And(rtl.ConstBit(u.mayStartLow()))

	// A one that many places down stops the count where the exponent runs out.
	one := rtl.High.Bus().PadLow(total.Significand.Width() + 1)
	stop := datapath.ShiftRight(one, rtl.When(tooLow.Not(), room.DropHigh(1))).DropLow(1)
	places, _ := datapath.LeadingZeros(rtl.Label("searched", total.Significand.Or(stop)))

	significand := datapath.ShiftLeft(total.Significand, rtl.Named(u.Module, "places", places), 1+u.keptFraction()+u.guardBits+1)
	significand = datapath.ShiftRight(significand, rtl.When(tooLow, u.Add().NegateIf(rtl.High, room)))
	exponent := rtl.Label("normalized_exponent", u.Add().Sub(total.Exponent, u.exponent(places)).Value)
	return normalized{
		number{Sign: total.Sign, Exponent: exponent, Significand: rtl.Named(u.Module, "significand", significand)},
		rtl.Label("nonzero", total.Significand.Any()).Not(),
	}
}

// truncates reports whether a step's sum is truncated, as into a GPU's binary32, and not rounded, as into its binary16.
func (u unit) truncates() bool {
	return u.Sum == format.SumAligned && u.Accumulator.Width() > format.Binary16.Width()
}

// keptFraction is how many fraction bits a step's result has.
func (u unit) keptFraction() int {
	if u.truncates() {
		return min(u.Align, u.Accumulator.FractionBits)
	}
	return u.Accumulator.FractionBits
}

// mayStartLow reports whether a total's exponent may be below 1. That of c holds it up, except in an aligned sum, which leaves out a c of zero.
func (u unit) mayStartLow() bool {
	least, _ := u.offsetRange()
	return u.Sum == format.SumAligned && leastField+least+u.wholeBits()-1 < 1
}
