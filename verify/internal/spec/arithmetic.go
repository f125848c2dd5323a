package spec

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// guardDigits follow the digits of a sum's terms, and those that its result keeps.
//
// A term that is shifted further ends in a sticky bit, and rounds the same. For it is then under half
// of the other, so at most one leading digit cancels: that takes one guard digit, the half takes the
// second, and of all beyond only whether it is zero matters. Each random bit takes one more.
const guardDigits = 3

func (q question) add(x, y number) outcome {
	var swap rtl.Bit
	if len(q.Operands) == 2 && q.Operands[0] == q.Operands[1] && q.Operands[0] == q.Result {
		// In one format the exponents and digits are in order as they stand, and only a normal number makes the other
		// shift. That spares a prover two shifters.
		swap = x.exponent.minus(y.exponent).less(fromUnsigned(isBelow(x.digits, y.digits).Bus()))
	} else {
		x, y = x.normalized(), y.normalized()
		swap = isSmaller(x, y)
	}
	larger, smaller := chooseNumber(swap, y, x), chooseNumber(swap, x, y)
	subtracts := x.negative.Xor(y.negative)

	width := max(larger.digits.Width(), q.precision()) + guardDigits + q.random.Width()
	aligned := shiftRightSticky(smaller.digits.PadLow(width), larger.exponent.minus(smaller.exponent))
	total := add(larger.digits.PadLow(width), aligned.InvertIf(subtracts), subtracts)
	sum := number{digits: rtl.Cat(total.Top().AndNot(subtracts), total.DropHigh(1)), exponent: larger.exponent.offset(1), infinite: larger.infinite}

	// Terms that cancel give +0, or -0 when rounding down.
	sum.negative = rtl.Choose(subtracts.And(sum.isZero()), q.in(format.Down), larger.negative)
	return q.deliver(sum.orNaN(rtl.All(x.infinite, y.infinite, subtracts), x, y))
}

// product is that of the first two operands, with every digit.
func (q question) product() number {
	x, y := q.x[0], q.x[1]
	return number{
		negative: x.negative.Xor(y.negative),
		digits:   multiply(x.digits, y.digits),
		exponent: x.exponent.plus(y.exponent).offset(1),
		infinite: x.infinite.Or(y.infinite),
	}.orNaN(x.isZero().And(y.infinite).Or(x.infinite.And(y.isZero())), x, y)
}
