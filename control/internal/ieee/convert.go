package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// magnitude is the operand of a conversion from an integer, in sign and magnitude.
func (u unit) magnitude(x operands) number {
	defer u.Enter("from_integer")()
	n := u.integer(x)
	return number{Sign: n.Negative, Exponent: n.Exponent, Significand: u.Add().NegateIf(n.Negative, n.Bits)}
}

// integerPart aligns a so that it has that many bits above the point, if they are enough.
func (u unit) integerPart(x operands, wholeBits int) datapath.FixedPoint {
	defer u.Enter("integer_aligner")()
	places := u.Add().Sub(u.exponent(u.format.Bias()+wholeBits-1), x.a.Exponent).Value
	huge := places.Top()
	aligned := datapath.ShiftRight(datapath.Fit(x.a.Significand, wholeBits+2), rtl.When(huge.Not(), places))
	n := datapath.SplitAtPoint(x.a.Sign, aligned, wholeBits)
	n.Huge, n.NaN = huge.Or(x.a.Infinite), x.a.NaN
	return n
}

// integral is a, rounded to a whole number. One that is too large to have a fraction is not shifted.
func (u unit) integral(x operands) term {
	n := u.integerPart(x, u.p)
	defer u.Enter("integral_rounder")()
	whole := u.Add().Increment(n.Whole, x.Rounding.RoundsUp(n.Sign, n.Whole.Bit(0), n.Guard, n.Sticky))
	return term{
		Number: number{
			Sign:        n.Sign,
			Exponent:    rtl.Choose(n.Huge, u.Add().Offset(x.a.Exponent, 1), u.exponent(u.format.Bias()+u.p)),
			Significand: rtl.Cat(whole.Carry, whole.Value),
		},
		inexact: n.Guard.Or(n.Sticky),
		applies: x.Is(format.Round),
	}
}

// convert is a in another binary format.
func (u unit) convert(x operands, target format.IEEE, verdict verdict) datapath.Rounded {
	leave := u.Enter("to_" + target.Name())
	// Normalizing in full needs no limit, so all targets share those gates.
	result := u.normalize(numberOf(x.a), u.p, rtl.High, false)
	result.Exponent, result.Special = u.exponentIn(target, result.Exponent), verdict.Special
	if u.mayUnderflow(target) {
		significand := datapath.Fit(result.Significand, target.Precision()+datapath.RoundingBits)
		result.Significand = u.denormalize(significand, result.Exponent, x.Trapping.Underflow)
	}
	leave()
	return u.roundTo(target, x.Context, result)
}
