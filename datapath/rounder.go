package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Special is what is known of a result besides its digits. NaN overrides
// Infinite, and either overrides the digits.
type Special struct {
	NaN, Infinite         rtl.Bit
	Invalid, DivideByZero rtl.Bit
	Inexact               rtl.Bit // an earlier rounding already lost something
}

// Unrounded is a result on its way to the rounder.
type Unrounded struct {
	Sign     rtl.Bit
	Exponent rtl.Bus // biased, in two's complement; that of the significand's top bit
	// Significand has any width. Bit 0 may be sticky if there are [Mode.RoundingBits] or more beyond the precision.
	Significand rtl.Bus
	Special
}

// Rounded is a finished result.
type Rounded struct {
	Bits  rtl.Bus
	Flags Flags
}

// Rounder rounds and packs every result of a format, and raises all the flags.
type Rounder struct {
	Format   format.IEEE
	Tininess format.Tininess
	Add      Adder
	Mode     Mode
	// Traps are for a format with infinities, and with the Edges of IEEE 754.
	Traps Flags
	Edges format.Edges
	// NeverSubnormal says that the significand is normalized whatever its exponent. It is only for Edges that flush.
	NeverSubnormal bool
	// SignsFailedWraps keeps the sign in the NaN that stands for a trapped result too far out of range to wrap.
	SignsFailedWraps bool
	// TinyIsExact says that no subnormal needs rounding, as no sum does.
	TinyIsExact bool
	// OverflowsEarly spends a few gates so that only the flags wait to learn whether the increment overflowed.
	OverflowsEarly bool
	// Speaker, if set, is given the words that tell the rounding.
	Speaker *rtl.Module
}

// RoundingBits are needed beyond the precision: guard, round and sticky. The
// round bit matters only for judging tininess after rounding.
const RoundingBits = 3

// Round takes a normalized significand with an exponent of 1 or more, a
// subnormal one with an exponent of 1, or zero. If underflow traps, the
// significand is normalized whatever its exponent.
//
// A format without NaN gives +0 for one, and raises invalid.
func (r Rounder) Round(x Unrounded) Rounded {
	exponent, significand := r.fit(x)
	normal, fraction, lost := r.split(significand)
	guard, round, sticky := guardRoundSticky(lost)
	inexact := rtl.Label("inexact", rtl.Any(guard, round, sticky))

	n := Incremented{Sign: x.Sign, Up: r.Mode.RoundsUp(x.Sign, fraction.Bit(0), guard, round.Or(sticky)).Or(r.Mode.roundsUpAtRandom(lost))}
	n.Up = rtl.Label("round_up", n.Up)
	rounded := r.Add.Increment(fraction, n.Up)
	n.Fraction, n.Carry = rtl.Label("rounded_fraction", rounded.Value), rtl.Label("carries_out", rounded.Carry)
	n.Field = rtl.Label("rounded_exponent", r.Add.Increment(rtl.When(normal, exponent), n.Carry).Value)

	largest := r.Format.MaxExponent() + r.Format.Bias()
	n.Overflow = normal.AndNot(rtl.Choose(n.Carry, Below(exponent, largest), Below(exponent, largest+1)))
	return r.finish(x, n, inexact)
}

// Incremented is a result whose last bit is decided, and which is yet to be packed.
type Incremented struct {
	// Up is the mode's decision, and Carry is high if adding it carried out of the fraction.
	Up, Carry rtl.Bit
	// Sign is the one that the mode went by. The result's may differ if it is zero, and so may settle later.
	Sign rtl.Bit
	// Field is the exponent after that carry, in two's complement, or zero for a subnormal.
	Field, Fraction rtl.Bus
	// Overflow is high if Field is beyond the largest number's.
	Overflow rtl.Bit
}

// Finish is [Rounder.Round] for a datapath that has a quicker way to increment x.
func (r Rounder) Finish(x Unrounded, n Incremented) Rounded {
	_, significand := r.fit(x)
	_, _, lost := r.split(significand)
	return r.finish(x, n, lost.Any())
}

func (r Rounder) fit(x Unrounded) (exponent, significand rtl.Bus) {
	return x.Exponent.SignExtend(max(x.Exponent.Width(), r.Format.ExponentBits+1)), Fit(x.Significand, r.Format.Precision()+r.Mode.RoundingBits())
}

func (r Rounder) split(significand rtl.Bus) (normal rtl.Bit, fraction, lost rtl.Bus) {
	p := r.Format.Precision()
	return rtl.Label("normal", significand.Top()), significand.High(p).DropHigh(1), significand.DropHigh(p)
}

func (r Rounder) finish(x Unrounded, n Incremented, inexact rtl.Bit) Rounded {
	f, field, overflow := r.Format, n.Field, rtl.Label("overflows", n.Overflow)
	exponent, significand := r.fit(x)
	normal, fraction, lost := r.split(significand)
	guard, round, sticky := guardRoundSticky(lost)
	if f.Specials == format.OneNaN { // the last word of the top exponent is no number
		overflow = overflow.Or(rtl.All(normal, Below(exponent, f.MaxExponent()+f.Bias()).Not(), n.Fraction.All()))
	}

	subnormal := normal.Not().AndNot(rtl.ConstBit(r.NeverSubnormal || r.TinyIsExact && !r.Edges.Flushes))
	belowRange := rtl.All(r.Traps.Underflow.Or(rtl.ConstBit(r.NeverSubnormal)), normal, Below(exponent, 1))
	if r.Tininess == format.AfterRounding {
		// With an unbounded exponent, a subnormal would keep its guard bit too.
		reachesNormal := rtl.All(fraction.All(), guard, r.Mode.RoundsUp(x.Sign, guard, round, sticky).Or(r.Mode.roundsUpAtRandom(lost.DropHigh(1))))
		subnormal = rtl.Label("tiny", subnormal.AndNot(rtl.Label("reaches_normal", reachesNormal)))
		belowRange = belowRange.AndNot(exponent.IsZero().And(n.Carry))
	}

	flushed, kept := rtl.Low, n.Fraction
	if r.Edges.Flushes {
		flushed, belowRange = belowRange.Or(subnormal.And(significand.Any())), rtl.Low
		field, kept = rtl.When(flushed.Not(), field), rtl.When(flushed.Not(), kept)
	}

	trapped := overflow.And(r.Traps.Overflow).Or(belowRange)
	field, unwrappable := r.wrap(field, trapped, belowRange)
	saturated := overflow.AndNot(r.Traps.Overflow)
	replaced := saturated
	if r.OverflowsEarly && f.Specials == format.AsIEEE && !r.Edges.Saturates {
		// A carry out of the largest number leaves the bits of infinity by itself.
		replaced = normal.AndNot(Below(exponent, f.MaxExponent()+f.Bias()+1)).AndNot(r.Traps.Overflow)
	}
	replaced = rtl.Label("out_of_range", replaced)
	stopsAtLargest := replaced.AndNot(r.Mode.RoundsUp(n.Sign, rtl.High, rtl.High, rtl.High).Or(r.Mode.isStochastic()))

	finite := rtl.Label("finite", x.NaN.Or(x.Infinite).Not())
	failedWrap := finite.And(unwrappable)
	result := Rounded{
		Bits: r.pack(packing{
			sign: x.Sign.AndNot(x.NaN.Or(failedWrap.AndNot(rtl.ConstBit(r.SignsFailedWraps)))), field: field, fraction: kept,
			nan:      x.NaN.Or(failedWrap),
			infinite: x.Infinite.Or(replaced),
			largest:  finite.And(stopsAtLargest),
		}),
		Flags: Flags{
			Invalid:      x.Invalid.Or(x.NaN.And(rtl.ConstBit(f.Specials == format.AllFinite))),
			DivideByZero: x.DivideByZero,
			Overflow:     finite.And(overflow),
			Underflow:    finite.And(subnormal.And(inexact).Or(belowRange).Or(flushed)),
			Inexact:      finite.And(rtl.Any(inexact, x.Inexact, saturated).Or(flushed)),
		},
	}
	result = Rounded{Bits: rtl.Label("rounded", result.Bits), Flags: rtl.Label("flag", result.Flags)}
	if r.Speaker != nil {
		x.Significand = significand
		r.tell(roundingWires{x, result, n, finite, stopsAtLargest, trapped, failedWrap, flushed})
	}
	return result
}

func guardRoundSticky(lost rtl.Bus) (guard, round, sticky rtl.Bit) {
	return rtl.Label("guard", lost.Top()), rtl.Label("round", lost.DropHigh(1).Top()), rtl.Label("sticky", lost.DropHigh(2).Any())
}

// wrap moves the exponent of a trapped result three quarters of the range
// toward its middle. In a narrow format even that may not be enough.
func (r Rounder) wrap(exponent rtl.Bus, trapped, up rtl.Bit) (field rtl.Bus, unwrappable rtl.Bit) {
	f := r.Format
	distance := wrapDistance(f)
	wide := exponent.SignExtend(exponent.Width() + 1)
	wrapped := r.Add(wide, rtl.Choose(up, rtl.Const(wide.Width(), distance), rtl.Const(wide.Width(), -distance)), rtl.Low).Value
	inRange := Below(wrapped, f.MaxExponent()+f.Bias()+1).AndNot(Below(wrapped, 1))
	return rtl.Choose(trapped, wrapped, wide).Low(f.ExponentBits), trapped.AndNot(inRange)
}

func wrapDistance(f format.IEEE) int { return 3 << (f.ExponentBits - 2) }
