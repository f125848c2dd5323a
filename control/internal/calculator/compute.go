package calculator

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// compute is add, sub and mul as one combinational circuit. Sum and product
// both have two bits above the point.
func (u unit) compute(request design.Request) design.Outcome {
	x := u.unpack(request)
	u.tellOperands(x)
	computing := func(body func(), ops ...format.Op) {
		words.Only(u.Module, func() rtl.Bit { return x.Is(ops...).AndNot(u.overflowed(x)) }, body)
	}
	var exact steps.Number
	computing(func() { exact = u.sum(x.A.Number, x.B.Number) }, additions...)
	product := u.product(x.A.Number, x.B.Number)
	computing(func() { u.tellProduct(x.A.Number, x.B.Number, product) }, format.Mul)
	if u.Has(format.Mul) {
		exact.Significand = exact.Significand.PadLow(product.Significand.Width())
		exact = rtl.Choose(x.Is(format.Mul), product, exact)
	}

	leave := u.Enter("justifier")
	unshifted := exact.Significand
	zeros, _ := datapath.LeadingZeros(unshifted)
	exact.Significand = datapath.ShiftLeft(unshifted, zeros, u.Precision+1)
	exact.Exponent = u.Add().Sub(u.Add().Offset(exact.Exponent, 1), zeros.ZeroExtend(u.exponentBits)).Value
	leave()

	defer u.Enter("packer")()
	overflowed := u.overflowed(x)
	packed := u.Pack(exact, overflowed)
	u.tellOverflowed(overflowed)
	u.tellJustified(exact, unshifted, zeros, overflowed, packed)
	return u.outcome(packed)
}
