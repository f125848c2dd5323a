package spec

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// fused adds an addend to a product. In one format it normalizes neither, so that
// the exponents alone say how they align, and a proof can take each distance apart:
//
//	[ addend ][ guard digits ][ product ][ guard digits ]
//
// The addend shifts right from there. One that should lie further left stays, since the product is then wholly below
// the digits that rounding reads. One that ends in the sticky bit is under half of the product, which has as
// many digits as the result: were both factors subnormal, no addend would be so small.
func (q question) fused(product, addend number) outcome {
	if slices.ContainsFunc(q.Operands, func(f format.Format) bool { return f != q.Result }) {
		return q.add(product, addend)
	}
	guard := guardDigits + q.random.Width()
	above := addend.digits.Width() + guard
	width, top := above+product.digits.Width()+guard, product.exponent.offset(above)
	stays := top.less(addend.exponent).Or(product.digits.IsZero())
	exponent := chooseInteger(stays, addend.exponent, top)
	aligned := shiftRightSticky(addend.digits.PadLow(width), top.minus(addend.exponent))
	aligned = rtl.Choose(stays, addend.digits.PadLow(width), aligned)

	subtracts := product.negative.Xor(addend.negative)
	total := add(rtl.Cat(rtl.Zeros(above), product.digits, rtl.Zeros(guard)), aligned.InvertIf(subtracts), subtracts)
	addendIsLarger := subtracts.AndNot(total.Top())
	sum := number{
		digits:   rtl.Cat(total.Top().AndNot(subtracts), NegateIf(addendIsLarger, total.DropHigh(1))),
		exponent: exponent.offset(1),
		infinite: product.infinite.Or(addend.infinite),
	}
	addendDecides := addend.infinite.Or(addendIsLarger.AndNot(product.infinite))
	sum.negative = rtl.Choose(subtracts.And(sum.isZero()), q.in(format.Down), rtl.Choose(addendDecides, addend.negative, product.negative))
	return q.deliver(sum.orNaN(rtl.All(product.infinite, addend.infinite, subtracts), product, addend))
}
