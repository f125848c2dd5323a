package decimal

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// compute is every operation but div as one combinational circuit: unpack,
// add or multiply, justify, round, pack.
func (u unit) compute(request design.Request) design.Outcome {
	x := u.unpack(request)
	verdict, payload := u.screen(x)
	exponents := u.exponentsOf(x)
	u.tellOperands(x, verdict)
	// computing tells body for those operations, unless a special case leaves no digits to compute.
	computing := func(body func(), ops ...format.Op) {
		words.Only(u.Module, func() rtl.Bit {
			return x.Is(ops...).AndNot(rtl.Any(verdict.NaN, verdict.Infinite, verdict.Zero.And(x.Is(comparisons...))))
		}, body)
	}
	arithmetic := []format.Op{format.Add, format.Sub, format.Mul}

	var n number
	var cancels rtl.Bit
	computing(func() { n, cancels = u.sum(x, exponents) }, slices.Concat(additions, comparisons)...)
	equal := rtl.Any(cancels, verdict.Zero, x.a.IsZero().And(x.b.IsZero()))
	compared := u.compare(x.Context, rtl.Choose(verdict.Infinite, verdict.Sign, n.Sign), equal, verdict.Special)
	n.Sign = rtl.Choose(cancels, x.Rounding.IsDown(), n.Sign)
	target := exponents.Preferred
	if u.Has(format.Mul) {
		product := u.product(x, exponents)
		computing(func() { u.tellProduct(x, exponents, product.Digits) }, format.Mul)
		n.Digits = n.Digits.PadLow(product.Digits.Width())
		n = rtl.Choose(x.Is(additions...), n, product)
		target = rtl.Choose(x.Is(additions...), target, u.clamped(x.Context, product, target))
	}

	var r result
	computing(func() {
		justified := u.justify(n, target)
		x.Telling(u.Module, additions, func() { u.While(cancels, func() { u.Say(cancelled) }) })
		u.tellJustified(justified, exponents.Preferred, target)
		r = u.round(x.Context, justified)
		u.tellRounded(justified, r.number)
	}, arithmetic...)
	verdict.Inexact = r.Inexact
	r.Special = verdict.Special
	r.Sign = rtl.Choose(verdict.Settled(), verdict.Sign, r.Sign)
	r.Digits = rtl.Choose(verdict.NaN, payload, r.Digits)
	u.tellComparison(x.Decoded, compared) // here, so that a pipeline tells it in the stage that packs
	return rtl.Merge(
		rtl.When(x.Is(arithmetic...), u.pack(x.Context, r)),
		rtl.When(x.Is(comparisons...), compared.Outcome),
		rtl.When(x.Is(signChanges...), u.changeSign(x)))
}

// justify brings a number's exponent as near to the target as its leading zeros allow.
func (u unit) justify(n number, target rtl.Bus) number {
	defer u.Enter("justifier")()
	excess, deficit := u.Add().Sub(n.Exponent, target).Value, u.Add().Sub(target, n.Exponent).Value
	left, right := u.shiftLeft(n.Digits, excess), u.shiftRight(n.Digits, deficit)
	return number{
		Sign:     n.Sign,
		Exponent: rtl.Choose(excess.Top().Or(n.Digits.IsZero()), target, u.Add().Sub(n.Exponent, left.Places).Value),
		Digits:   rtl.Named(u.Module, "digits", rtl.Choose(excess.Top(), right.Digits, left.Digits)),
	}
}

// round drops a justified number's fraction. All nines that round up leave zeros, and a one goes on top.
func (u unit) round(c design.Context, n number) result {
	rounding := u.roundingOf(c, n)
	defer u.Enter("incrementer")()
	rounded := u.Add().BCD().Increment(n.Digits.DropLow(roundingBits), rounding.Up)
	n.Digits = rounded.Value.Or(rounded.Carry.Bus().ZeroExtend(digit).PadLow(u.p * digit))
	n.Exponent = rtl.Choose(rounded.Carry, u.Add().Offset(n.Exponent, 1), n.Exponent)
	return result{number: n, Special: datapath.Special{Inexact: rounding.Inexact}, Underflow: rounding.Underflow}
}
