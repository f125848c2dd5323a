package decimal

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// verdict is what the operands' classes say of a result before any digit is computed.
type verdict struct {
	datapath.Special
	Zero rtl.Bit
	// Vanishes is high for a quotient by infinity, a zero that has the least exponent.
	Vanishes rtl.Bit
	// Sign is that of a NaN, an infinity, a product or a quotient.
	Sign rtl.Bit
}

// settled is high if there is nothing to compute.
func (v verdict) settled() rtl.Bit { return rtl.Any(v.NaN, v.Infinite, v.Zero) }

// screen applies IEEE 754's rules for NaNs, infinities and zeros. The payload is zero unless an operand is a NaN.
func (u unit) screen(x operands) (v verdict, payload rtl.Bus) {
	defer u.Enter("special_cases")()
	a, b := x.a, x.b
	aZero, bZero, nan := a.IsZero(), b.IsZero(), a.NaN.Or(b.NaN)
	infinite, opposed := a.Infinite.Or(b.Infinite), rtl.All(a.Infinite, b.Infinite, a.Sign.Xor(b.Sign))
	sumSign, productSign := rtl.Choose(b.Infinite, b.Sign, a.Sign), a.Sign.Xor(b.Sign)

	v = rtl.Merge(
		rtl.When(x.Is(additions...), verdict{Sign: sumSign, Special: datapath.Special{Infinite: infinite, Invalid: opposed}}),
		rtl.When(x.Is(comparisons...), verdict{Sign: sumSign, Zero: opposed, Special: datapath.Special{
			Infinite: infinite.AndNot(opposed),
			Invalid:  nan.And(x.Is(format.EqSignaling, format.Lt, format.Le)),
		}}),
		rtl.When(x.Is(format.Mul), verdict{Sign: productSign, Zero: aZero.Or(bZero), Special: datapath.Special{
			Infinite: infinite,
			Invalid:  infinite.And(aZero.Or(bZero)),
		}}),
		rtl.When(x.Is(format.Div), verdict{Sign: productSign, Zero: aZero.Or(b.Infinite), Vanishes: b.Infinite, Special: datapath.Special{
			Infinite:     a.Infinite.Or(bZero),
			Invalid:      aZero.And(bZero).Or(a.Infinite.And(b.Infinite)),
			DivideByZero: bZero.AndNot(rtl.Any(aZero, a.Infinite, a.NaN)),
		}}))

	// A signalling NaN passes on its sign and payload before a quiet one, and a before b.
	fromA := a.Signaling.Or(a.NaN.AndNot(b.Signaling))
	fromB := b.NaN.AndNot(fromA)
	v.Invalid = rtl.Any(v.Invalid, a.Signaling, b.Signaling)
	v.NaN = nan.Or(v.Invalid)
	v.Sign = rtl.Choose(v.NaN, fromA.And(a.Sign).Or(fromB.And(x.words[1].Top())), v.Sign)
	return v, rtl.Merge(rtl.When(fromA, a.Coefficient), rtl.When(fromB, b.Coefficient))
}
