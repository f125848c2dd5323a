package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// sum is a + b. Ordering the operands first keeps a difference from going negative.
func (u unit) sum(x operands) number {
	defer u.Enter("adder")()
	magnitude := func(word rtl.Bus) rtl.Bus { return word.Low(u.format.Width() - 1) }
	swap := datapath.Compare(magnitude(x.words[0]), magnitude(x.words[1])).Less
	a, b := numberOf(x.a), numberOf(x.b)
	larger, smaller := rtl.Choose(swap, b, a), rtl.Choose(swap, a, b)

	width := u.p + datapath.RoundingBits
	gap := rtl.Named(u.Module, "gap", u.Add().Sub(larger.Exponent, smaller.Exponent).Value.Low(u.format.ExponentBits))
	aligned := rtl.Named(u.Module, "aligned", datapath.ShiftRight(smaller.Significand.PadLow(width), gap))

	subtract := a.Sign.Xor(b.Sign)
	total := u.Add()(larger.Significand.PadLow(width), aligned.InvertIf(subtract), subtract)
	significand := rtl.Named(u.Module, "sum", rtl.Cat(total.Carry.AndNot(subtract), total.Value))
	cancels := subtract.And(magnitude(x.words[0]).Equal(magnitude(x.words[1])))
	return number{
		Sign:        rtl.Choose(cancels, x.Rounding.IsDown(), larger.Sign),
		Exponent:    u.Add().Offset(larger.Exponent, 1),
		Significand: significand,
	}
}

// product is a * b.
func (u unit) product(x operands) number {
	defer u.Enter("multiplier")()
	return number{
		Sign:        x.a.Sign.Xor(x.b.Sign),
		Exponent:    u.Add().Offset(u.Add()(x.a.Exponent, x.b.Exponent, rtl.Low).Value, 1-u.format.Bias()),
		Significand: rtl.Named(u.Module, "product", datapath.Dadda(x.a.Significand, x.b.Significand).Resolve(u.Add())),
	}
}

// fused is a*b + c, and also a*1 + b and a*b + 0. The product stands still, and
// the addend starts above it and shifts right while the tree multiplies:
//
//	[ addend, p ][ gap, 2 ][ product, 2p ][ rounding, 3 ]
//
// An addend that is larger still stays at the top. The product then lies wholly
// below its round bit, where only being nonzero matters.
func (u unit) fused(x operands) number {
	a, b, c := u.fusedOperands(x)
	leave := u.Enter("multiplier")
	product := datapath.Dadda(a.Significand, b.Significand)
	leave()

	defer u.Enter("fused_adder")()
	const gap, low = 2, datapath.RoundingBits
	width, productBits := 3*u.p+gap+low, 2*u.p+low
	productSign := a.Sign.Xor(b.Sign)
	subtract := productSign.Xor(c.Sign)

	// The exponent that the top bit has if the product decides.
	byProduct := u.Add().Offset(u.Add()(a.Exponent, b.Exponent, rtl.Low).Value, 1-u.format.Bias()+gap+u.p)
	distance := u.Add().Sub(byProduct.SignExtend(u.exponentBits+1), c.Exponent.SignExtend(u.exponentBits+1)).Value
	// Only a trapped underflow could show the digits of a product below a zero addend's exponent.
	addendDecides := rtl.Any(a.Zero, b.Zero, distance.Top().AndNot(c.Zero.And(x.Trapping.Underflow)))
	places := rtl.Named(u.Module, "places", rtl.When(addendDecides.Not(), distance.DropHigh(1)))
	addend := rtl.Named(u.Module, "addend", datapath.ShiftRight(c.Significand.PadLow(width), places)).InvertIf(subtract)

	row := func(bits rtl.Bus) rtl.Bus { return rtl.Cat(rtl.Low, bits.PadLow(productBits)) }
	rows := datapath.Compress(row(product.Sum), row(product.Carry), rtl.Cat(rtl.Low, addend.Low(productBits)), rtl.Low)
	total := u.Add()(rtl.Cat(addend.DropLow(productBits), rows.Sum.DropHigh(1)), rows.Carry.ZeroExtend(width), rtl.Low)

	// A subtraction has left product - addend - 1: one short if it carried, else the inverse of the magnitude.
	short, inverse := subtract.And(total.Carry), subtract.AndNot(total.Carry)
	significand := rtl.Named(u.Module, "sum", u.Add().Increment(total.Value, short).Value.InvertIf(inverse))
	cancels := inverse.And(total.Value.All())
	return number{
		Sign:        rtl.Choose(cancels, x.Rounding.IsDown(), productSign.Xor(inverse)),
		Exponent:    rtl.Choose(addendDecides, c.Exponent, byProduct),
		Significand: significand,
	}
}

func (u unit) fusedOperands(x operands) (a, b, c datapath.Unpacked) {
	defer u.Enter("fused_operands")()
	one := u.unpackAs(u.format, rtl.Const(u.format.ExponentBits+1, u.format.Bias()).PadLow(u.format.Width()))
	zero := u.unpackAs(u.format, x.a.Sign.Xor(x.b.Sign).Bus().PadLow(u.format.Width()))
	adds := x.Is(additions...)
	a, b, c = x.a, rtl.Choose(adds, one, x.b), rtl.Choose(adds, x.b, rtl.Choose(x.Is(format.Mul), zero, x.c))

	// A trapped underflow keeps all p digits, so the gap must start at the addend's highest one.
	zeros, _ := datapath.LeadingZeros(c.Significand)
	places := rtl.When(x.Trapping.Underflow, zeros)
	c.Significand = datapath.ShiftLeft(c.Significand, places, u.p)
	c.Exponent = u.Add().Sub(c.Exponent, u.signed(places)).Value
	return a, b, c
}
