package reference

import (
	"cmp"

	"github.com/fpusim/fpusim/datapath/format"
)

// What Wehner's and Jones's packages share. Their exponents can lie billions of
// places apart, so nothing here lines two numbers up in full.

func operandsOf(own format.Format, c format.Case) (x, y number) {
	x, y = decode(c.Op.Operand(own), c.Operands[0]), zero(false)
	if c.Op.Arity() > 1 {
		y = decode(c.Op.Operand(own), c.Operands[1])
	}
	return x, y
}

// ordered answers eq, lt or le. An overflow is in no order.
func ordered(op format.Op, x, y number) format.Outcome {
	if x.isInfinite() || y.isInfinite() {
		return format.Outcome{Flags: flagIf(op != format.Eq, format.Invalid)}
	}
	order := cmp.Compare(x.sign(), y.sign())
	if order == 0 && !x.isZero() {
		if order = x.sign() * cmp.Compare(x.exponent(), y.exponent()); order == 0 {
			order = compare(x, y)
		}
	}
	holds := order == 0 && op != format.Lt || order < 0 && op != format.Eq
	return format.Outcome{Result: format.Word{}.WithBit(0, holds)}
}

func (x number) sign() int {
	if x.negative {
		return -x.digits.Sign()
	}
	return x.digits.Sign()
}

// unguardedSum rounds both terms to the last place of the one with the greater exponent, and adds them.
func unguardedSum(x, y number, mode format.Rounding) number {
	switch {
	case x.isZero():
		return y
	case y.isZero():
		return x
	}
	place := max(x.scale, y.scale)
	x, _ = x.roundAt(place, mode)
	y, _ = y.roundAt(place, mode)
	return sum(x, y)
}

// exported converts to an integer or to an IEEE format, in any mode.
func exported(to format.Format, x number, mode format.Rounding) format.Outcome {
	switch to := to.(type) {
	case format.Integer:
		x.scale = min(x.scale, format.MaxWidth)
		return toInteger(to, x, mode)
	case format.Extended:
		outcome := exported(to.Hidden(), x, mode)
		signAndExponent := outcome.Result[1]<<1 | outcome.Result[0]>>63
		outcome.Result = format.Word{outcome.Result[0], signAndExponent}.WithBit(63, signAndExponent&0x7fff != 0)
		return outcome
	default:
		return destination{IEEE: to.(format.IEEE), mode: mode}.deliver(x)
	}
}

// importFlags are raised by an IEEE operand that is no finite number.
func importFlags(x number) format.Flags {
	return flagIf(x.isNaN(), format.Invalid) | flagIf(x.isInfinite(), format.Overflow)
}
