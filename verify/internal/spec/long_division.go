package spec

import "github.com/fpusim/fpusim/rtl"

// LongDivision gives the first digits of the quotient of two normalized significands, from the units on, and says
// whether a remainder is left. Rounding reads the result's precision and one more digit, or one for each random bit;
// there must be one more than that, since the first may be a zero. What it gives where either is zero does not matter.
type LongDivision func(dividend, divisor rtl.Bus) (digits rtl.Bus, inexact rtl.Bit)

func (divide LongDivision) answer(q question) outcome {
	x, y := q.x[0].normalized(), q.x[1].normalized()
	digits, inexact := divide(x.digits, y.digits)
	quotient := number{
		negative: x.negative.Xor(y.negative),
		digits:   rtl.When(x.isZero().Or(y.infinite).Not(), rtl.Cat(digits, inexact)),
		exponent: x.exponent.minus(y.exponent),
	}
	return q.deliverQuotient(quotient)
}
