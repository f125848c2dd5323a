package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// operands is a request taken apart.
type operands struct {
	design.Context
	words [3]rtl.Bus
	// The exponents have the unit's exponentBits. To subtract or compare, b has its sign inverted.
	a, b datapath.Decimal
}

func (u unit) unpack(request design.Request) operands {
	defer u.Enter("unpacker")()
	x := operands{Context: u.ContextOf(request.Settings), words: request.Operands}
	x.a, x.b = datapath.UnpackDecimal(u.format, x.words[0]), datapath.UnpackDecimal(u.format, x.words[1])
	x.a.Exponent, x.b.Exponent = x.a.Exponent.ZeroExtend(u.exponentBits), x.b.Exponent.ZeroExtend(u.exponentBits)
	x.b.Sign = x.b.Sign.Xor(x.Is(format.Sub).Or(x.Is(comparisons...)))
	return x
}

func numberOf(x datapath.Decimal) number { return number{x.Sign, x.Exponent, x.Coefficient} }

// exponents is what the operands' exponents say of an operation.
type exponents struct {
	Order     datapath.Order // of a's to b's
	Scale     rtl.Bus        // b's, without its bias
	Preferred rtl.Bus
}

func (u unit) exponentsOf(x operands) exponents {
	defer u.Enter("preferred_exponent")()
	a, b, divides := x.a.Exponent, x.b.Exponent, x.Is(format.Div)
	e := exponents{Order: datapath.Compare(a, b), Scale: u.Add().Offset(b, -u.format.Bias())}
	e.Preferred = rtl.Choose(x.Is(scalings...), u.Add()(a, e.Scale.InvertIf(divides), divides).Value, rtl.Choose(e.Order.Less, a, b))
	return e
}

// changeSign does neg, abs and copysign, which leave every other bit as it is.
func (u unit) changeSign(x operands) design.Outcome {
	sign := x.Is(format.Neg).AndNot(x.words[0].Top()).Or(x.Is(format.CopySign).And(x.words[1].Top()))
	word := rtl.Cat(sign, x.words[0].DropHigh(1))
	x.Telling(u.Module, signChanges, func() {
		u.Say("The sign bit becomes {}, and all the other bits are a's: {}.", rtl.Count(sign), words.Hex(word))
	})
	return design.Outcome{Result: word, Flags: rtl.Zeros(design.FlagBits)}
}
