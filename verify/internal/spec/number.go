package spec

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// number is an operand or an unrounded result. If finite, its magnitude is d.ddd * 2^exponent: the
// point follows the first of the digits, which may be a zero.
type number struct {
	negative rtl.Bit
	digits   rtl.Bus
	exponent integer

	infinite, nan rtl.Bit // never both
	// signaling marks a NaN that raises invalid: an operand, or the result of an invalid step.
	signaling rtl.Bit
}

func unpack(f format.Format, word rtl.Bus) number {
	if f, ok := f.(format.Integer); ok {
		negative := word.Top().And(rtl.ConstBit(f.Signed))
		return number{negative: negative, digits: NegateIf(negative, word), exponent: constant(f.Bits - 1)}
	}
	return unpackFloat(f.(format.IEEE), word)
}

// IsNaN builds the test of a word for any NaN.
func IsNaN(f format.IEEE, word rtl.Bus) rtl.Bit {
	switch magnitude := word.DropHigh(1); f.Specials {
	case format.AsIEEE:
		return magnitude.High(f.ExponentBits).All().And(word.Low(f.FractionBits).Any())
	case format.OneNaN:
		return magnitude.All()
	case format.UnsignedZero:
		return word.Top().And(magnitude.IsZero())
	}
	return rtl.Low
}

// flushed returns an operand as the operation reads it.
func (r Rules) flushed(of format.Format, word rtl.Bus) rtl.Bus {
	f, isBinary := of.(format.IEEE)
	if !isBinary || !r.Flushes {
		return word
	}
	magnitude := word.DropHigh(1)
	isSubnormal := magnitude.High(f.ExponentBits).IsZero().And(magnitude.Any())
	return rtl.Choose(isSubnormal, signed(f, word.Top(), rtl.Zeros(magnitude.Width())), word)
}

// signed puts a sign before a magnitude, unless that would make a -0 which the format lacks.
func signed(f format.IEEE, negative rtl.Bit, magnitude rtl.Bus) rtl.Bus {
	if f.Specials == format.UnsignedZero {
		negative = negative.And(magnitude.Any())
	}
	return rtl.Cat(negative, magnitude)
}

func unpackFloat(f format.IEEE, word rtl.Bus) number {
	field, fraction := word.DropHigh(1).High(f.ExponentBits), word.Low(f.FractionBits)
	nan, isIEEE := IsNaN(f, word), rtl.ConstBit(f.Specials == format.AsIEEE)
	// A subnormal number has no hidden one, and the exponent of a field of 1.
	atLeastOne := rtl.Cat(field.DropLow(1), field.Bit(0).Or(field.IsZero()))
	return number{
		negative:  word.Top(),
		digits:    rtl.Cat(field.Any(), fraction),
		exponent:  fromUnsigned(atLeastOne).offset(-f.Bias()),
		infinite:  field.All().AndNot(nan).And(isIEEE),
		nan:       nan,
		signaling: nan.AndNot(fraction.Top()).And(isIEEE),
	}
}

func (x number) isFinite() rtl.Bit { return x.infinite.Or(x.nan).Not() }
func (x number) isZero() rtl.Bit   { return x.isFinite().And(x.digits.IsZero()) }

// lastPlace returns the exponent of the last digit.
func (x number) lastPlace() integer { return x.exponent.offset(1 - x.digits.Width()) }

func (x number) negated() number {
	x.negative = x.negative.Not()
	return x
}

// normalized returns the same number with a first digit of one, unless it is zero.
func (x number) normalized() number {
	digits, places := justify(x.digits)
	x.digits, x.exponent = digits, x.exponent.minus(fromUnsigned(places))
	return x
}

// orNaN makes x a NaN if the step that gave it was invalid, or had a NaN among its operands.
func (x number) orNaN(invalid rtl.Bit, operands ...number) number {
	x.nan, x.signaling = invalid, invalid
	for _, operand := range operands {
		x.nan, x.signaling = x.nan.Or(operand.nan), x.signaling.Or(operand.signaling)
	}
	x.infinite = x.infinite.AndNot(x.nan)
	return x
}

// sameWidth pads the digits of the shorter number with zeros.
func sameWidth(x, y number) (number, number) {
	width := max(x.digits.Width(), y.digits.Width())
	x.digits, y.digits = x.digits.PadLow(width), y.digits.PadLow(width)
	return x, y
}

func chooseNumber(condition rtl.Bit, whenHigh, whenLow number) number {
	x, y := sameWidth(whenHigh, whenLow)
	return number{
		negative:  rtl.Choose(condition, x.negative, y.negative),
		digits:    rtl.Choose(condition, x.digits, y.digits),
		exponent:  chooseInteger(condition, x.exponent, y.exponent),
		infinite:  rtl.Choose(condition, x.infinite, y.infinite),
		nan:       rtl.Choose(condition, x.nan, y.nan),
		signaling: rtl.Choose(condition, x.signaling, y.signaling),
	}
}
