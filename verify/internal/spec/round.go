package spec

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// rounder is all that decides how a number gets into a format.
type rounder struct {
	mode, random rtl.Bus
	Rules
}

func (r rounder) in(mode format.Rounding) rtl.Bit { return r.mode.Is(int(mode)) }

// roundsAway says whether a magnitude goes up, given its last digit, the half after it, and any more beyond.
func (r rounder) roundsAway(negative, odd, half, more rtl.Bit) rtl.Bit {
	outward := rtl.Choose(negative, r.in(format.Down), r.in(format.Up))
	return rtl.Any(
		rtl.All(r.in(format.NearestEven), half, more.Or(odd)),
		r.in(format.NearestAway).And(half),
		outward.Or(r.in(format.Odd).AndNot(odd)).And(half.Or(more)),
	)
}

// round rounds a normalized number to so many digits, of which the first weighs at least 2^minExponent.
// The result has one more digit in front of those, for the carry.
func (r rounder) round(x number, precision, minExponent int) (rounded number, inexact rtl.Bit) {
	least := constant(minExponent)
	digits := shiftRightSticky(cutSticky(x.digits, precision+2+r.random.Width()), least.minus(x.exponent))
	kept, dropped := digits.High(precision), digits.DropHigh(precision)
	half, more := dropped.Top(), dropped.DropHigh(1).Any()
	carries := add(dropped.High(r.random.Width()), r.random, rtl.Low).Top()
	isSmall := x.exponent.less(least).Or(x.digits.Top().Not())

	x.digits = increment(kept, r.roundsAway(x.negative, kept.Bit(0), half, more).Or(r.in(format.Stochastic).And(carries)))
	x.exponent = chooseInteger(isSmall, least, x.exponent).offset(1)
	return x, half.Or(more).And(x.isFinite())
}

// isTiny says whether a normalized number lies below the normal range.
func (r rounder) isTiny(f format.IEEE, x number) rtl.Bit {
	exponent := x.exponent
	if r.Tininess == format.AfterRounding {
		unbounded, _ := r.round(x, f.Precision(), exponent.least-1)
		exponent = exponent.plus(fromUnsigned(unbounded.digits.High(1)))
	}
	return exponent.less(constant(f.MinExponent()))
}

func (r rounder) toFloat(f format.IEEE, x number) outcome {
	x = x.normalized()
	rounded, inexact := r.round(x, f.Precision(), f.MinExponent())

	// The digits before the fraction add to the exponent field: 0 if subnormal, 1 if normal, 2 after a carry.
	field := rounded.exponent.offset(-1 - f.MinExponent()).plus(fromUnsigned(rounded.digits.High(2)))
	magnitude := rtl.Cat(field.resized(f.ExponentBits), rounded.digits.Low(f.FractionBits))
	overflow := constant(f.MaxExponent() + f.Bias()).less(field)
	if f.Specials == format.OneNaN {
		overflow = overflow.Or(magnitude.All())
	}
	overflow = overflow.And(x.isFinite())
	tiny := r.isTiny(f, x)
	if r.Flushes {
		flushes := rtl.All(tiny, x.isFinite(), x.digits.Top())
		magnitude, inexact = rtl.When(flushes.Not(), magnitude), inexact.Or(flushes)
	}

	largest, infinity, nan := r.specials(f, x.negative)
	overflowsToInfinity := overflow.And(r.roundsAway(x.negative, rtl.High, rtl.High, rtl.High).Or(r.in(format.Stochastic)))
	word := rtl.Choose(overflow, largest, signed(f, x.negative, magnitude))
	word = rtl.Choose(x.nan, nan, rtl.Choose(x.infinite.Or(overflowsToInfinity), infinity, word))
	isNaN := x.nan
	if f.Specials != format.AsIEEE {
		isNaN = IsNaN(f, word)
	}
	invalid := x.signaling.Or(x.nan.And(rtl.ConstBit(f.Specials == format.AllFinite)))
	return outcome{word, isNaN, flags{invalid: invalid, overflow: overflow, underflow: inexact.And(tiny), inexact: inexact.Or(overflow)}}
}

// specials returns the largest number and the infinity of a sign, and the NaN, or what stands in their places.
func (r rounder) specials(f format.IEEE, negative rtl.Bit) (largest, infinity, nan rtl.Bus) {
	width := f.Width()
	ones := rtl.Repeat(rtl.High, width-1)
	largest = rtl.Cat(negative, ones)
	switch f.Specials {
	case format.AsIEEE:
		field := ones.High(f.ExponentBits)
		largest = rtl.Cat(negative, field.DropLow(1), rtl.Low, ones.Low(f.FractionBits))
		infinity, nan = rtl.Cat(negative, field).PadLow(width), rtl.Cat(rtl.Low, field, rtl.High).PadLow(width)
	case format.OneNaN:
		largest, infinity, nan = rtl.Cat(largest.DropLow(1), rtl.Low), largest, rtl.Cat(rtl.Low, ones)
	case format.UnsignedZero:
		nan = rtl.High.Bus().PadLow(width)
		infinity = nan
	case format.AllFinite:
		infinity, nan = largest, rtl.Zeros(width)
	}
	if r.Saturates {
		infinity = largest
	}
	return largest, infinity, nan
}

// toInteger judges the range after rounding, and saturates outside it. A NaN counts as positive.
func (r rounder) toInteger(f format.Integer, x number) outcome {
	whole, inexact := r.round(x.normalized(), f.Bits, f.Bits-1)
	negative, isSigned := x.negative.AndNot(x.nan), rtl.ConstBit(f.Signed)

	// The magnitude of the range's end on this side has the same bits as the end itself.
	least := isSigned.Bus().PadLow(f.Bits)
	end := least.InvertIf(negative.Not())
	invalid := rtl.Any(x.isFinite().Not(), constant(0).less(whole.lastPlace()), isBelow(rtl.Cat(rtl.Low, end), whole.digits))
	return outcome{
		word:  rtl.Choose(invalid, end, NegateIf(negative, whole.digits.Low(f.Bits))),
		flags: flags{invalid: invalid, inexact: inexact.AndNot(invalid)},
	}
}

// roundToIntegral rounds to an integer that has no more digits than the result, so delivering it rounds no further.
func (q question) roundToIntegral() outcome {
	whole, inexact := q.round(q.x[0].normalized(), q.precision(), q.precision()-1)
	result := q.deliver(whole)
	result.inexact = result.inexact.Or(inexact)
	return result
}

func (q question) precision() int { return q.Result.(format.IEEE).Precision() }
