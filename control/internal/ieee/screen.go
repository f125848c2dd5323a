package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// verdict is what the operands' classes say of a result before any digit is computed.
type verdict struct {
	datapath.Special
	// Zero is high for a product, quotient, root or remainder that must be zero.
	Zero rtl.Bit
	// Sign is that of an infinite or zero result. Otherwise it is the product's
	// or the quotient's, and for any other operation a's.
	Sign rtl.Bit
}

// screen applies IEEE 754's rules for NaNs, infinities and zeros.
func (u unit) screen(x operands) verdict {
	defer u.Enter("special_cases")()
	a, b, c := x.a, x.b, x.c
	var verdicts []verdict
	rule := func(applies rtl.Bit, v verdict, reads ...datapath.Unpacked) {
		for _, operand := range reads {
			v.Invalid, v.NaN = v.Invalid.Or(operand.Signaling), v.NaN.Or(operand.NaN)
		}
		v.NaN = v.NaN.Or(v.Invalid)
		verdicts = append(verdicts, rtl.When(applies, v))
	}

	rule(x.Is(additions...), sumOf(a.Sign, a.Infinite, b), a, b)

	product := verdict{Sign: a.Sign.Xor(b.Sign), Zero: a.Zero.Or(b.Zero)}
	product.Infinite = a.Infinite.Or(b.Infinite)
	product.Invalid = product.Infinite.And(product.Zero)
	rule(x.Is(format.Mul), product, a, b)

	fused := sumOf(product.Sign, product.Infinite.AndNot(a.NaN.Or(b.NaN)), c)
	fused.Invalid = fused.Invalid.Or(product.Invalid)
	rule(x.Is(format.FMA), fused, a, b, c)

	rule(x.Is(format.Div), verdict{Sign: product.Sign, Zero: a.Zero.Or(b.Infinite), Special: datapath.Special{
		Infinite:     a.Infinite.Or(b.Zero),
		Invalid:      a.Zero.And(b.Zero).Or(a.Infinite.And(b.Infinite)),
		DivideByZero: b.Zero.AndNot(rtl.Any(a.Zero, a.Infinite, a.NaN)),
	}}, a, b)

	rule(x.Is(format.Rem), verdict{Sign: a.Sign, Zero: a.Zero, Special: datapath.Special{
		Invalid: a.Infinite.AndNot(b.NaN).Or(b.Zero.AndNot(a.NaN)),
	}}, a, b)

	root := unchanged(a)
	root.Zero, root.Invalid = a.Zero, a.Sign.AndNot(a.Zero.Or(a.NaN))
	rule(x.Is(format.Sqrt), root, a)

	rule(rtl.Any(x.Is(format.Round), x.Is(toBinary...), x.Is(toInteger...)), unchanged(a), a)
	for _, op := range u.Built(fromBinary) {
		source := u.foreign(x, op)
		rule(x.Is(op), unchanged(source), source)
	}
	return rtl.Merge(verdicts...)
}

// sumOf screens the sum of an addend and a first term of the given sign.
func sumOf(sign, infinite rtl.Bit, addend datapath.Unpacked) verdict {
	return verdict{Sign: rtl.Choose(addend.Infinite, addend.Sign, sign), Special: datapath.Special{
		Infinite: infinite.Or(addend.Infinite),
		Invalid:  rtl.All(infinite, addend.Infinite, sign.Xor(addend.Sign)),
	}}
}

func unchanged(a datapath.Unpacked) verdict {
	return verdict{Sign: a.Sign, Special: datapath.Special{Infinite: a.Infinite}}
}
