package calculator

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// compute is add, sub and mul as one combinational circuit. Sum and product
// both have two bits above the point.
func (u unit) compute(request design.Request) design.Outcome {
	x := u.unpack(request)
	exact, product := u.sum(x.A.Number, x.B.Number), u.product(x.A.Number, x.B.Number)
	if u.Has(format.Mul) {
		exact.Significand = exact.Significand.PadLow(product.Significand.Width())
		exact = rtl.Choose(x.Is(format.Mul), product, exact)
	}

	leave := u.Enter("justifier")
	zeros, _ := datapath.LeadingZeros(exact.Significand)
	exact.Significand = datapath.ShiftLeft(exact.Significand, zeros, u.Precision+1)
	exact.Exponent = u.Add().Sub(u.Add().Offset(exact.Exponent, 1), zeros.ZeroExtend(u.exponentBits)).Value
	leave()

	defer u.Enter("packer")()
	return u.outcome(u.Pack(exact, u.overflowed(x)))
}

// sum shifts the lesser operand right, with no guard bits, and adds it.
func (u unit) sum(a, b steps.Number) steps.Number {
	defer u.Enter("adder")()
	swap := u.Add().Sub(a.Exponent, b.Exponent).Value.Top()
	greater, lesser := rtl.Choose(swap, b, a), rtl.Choose(swap, a, b)
	gap := rtl.Named(u.Module, "gap", u.Add().Sub(greater.Exponent, lesser.Exponent).Value)
	aligned := rtl.Named(u.Module, "aligned", datapath.ShiftRight(rtl.Cat(lesser.Significand, rtl.Low), gap))

	subtract := a.Sign.Xor(b.Sign)
	addend := rtl.Cat(rtl.Low, aligned.DropLow(1)).InvertIf(subtract)
	total := u.Add()(rtl.Cat(rtl.Low, greater.Significand), addend, subtract.Xor(u.dropsDown(lesser.Sign, aligned.Low(1))))
	borrowed := subtract.AndNot(total.Carry)
	return steps.Number{
		Sign:        greater.Sign.Xor(borrowed),
		Exponent:    greater.Exponent,
		Significand: rtl.Named(u.Module, "sum", u.Add().NegateIf(borrowed, total.Value)),
	}
}

func (u unit) product(a, b steps.Number) steps.Number {
	defer u.Enter("multiplier")()
	return steps.Number{
		Sign:        a.Sign.Xor(b.Sign),
		Exponent:    u.Add()(a.Exponent, b.Exponent, rtl.Low).Value,
		Significand: rtl.Named(u.Module, "product", datapath.Dadda(a.Significand, b.Significand).Resolve(u.Add())),
	}
}
