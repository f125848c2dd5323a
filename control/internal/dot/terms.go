package dot

import (
	"fmt"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// context is what all the terms of an operation share.
type context struct {
	mode datapath.Mode
	// offset, added to a product's field, gives its exponent. It takes in the biases and both scales.
	offset   rtl.Bus
	scaleNaN rtl.Bit
}

func (u unit) contextOf(settings design.Settings, operands design.DotOperands) context {
	least, _ := u.offsetRange()
	x := context{offset: rtl.Const(u.exponentBits, least)}
	if u.Scaled {
		u.Scope("scaler", func() {
			x = u.scaledBy(operands)
			rtl.Named(u.Module, "offset", x.offset)
		})
	}
	x.mode = u.ContextOf(settings).Rounding
	return x
}

// scaledBy is the context that the scales give, without a mode.
func (u unit) scaledBy(operands design.DotOperands) context {
	least, _ := u.offsetRange()
	a, b := operands.ScaleA, operands.ScaleB
	both := u.Add()(a, b, rtl.Low)
	return context{offset: u.Add().Offset(u.exponent(rtl.Cat(both.Carry, both.Value)), least), scaleNaN: a.All().Or(b.All())}
}

// pair is the words of two elements, and their index.
type pair struct{ index, a, b rtl.Bus }

func (u unit) pairsOf(operands design.DotOperands) []pair {
	pairs, width := make([]pair, u.Terms), u.Element.Width()
	for i := range pairs {
		pairs[i] = pair{rtl.Const(u.indexBits(), i), operands.A.Slice(i*width, (i+1)*width), operands.B.Slice(i*width, (i+1)*width)}
	}
	return pairs
}

// product is a*b, exact and not normalized.
type product struct {
	sign, zero rtl.Bit
	// field is the sum of the factors' biased exponents, so it is 2 or more.
	field rtl.Bus
	// significand has two bits above the point.
	significand rtl.Bus
	classes     classes

	index   rtl.Bus
	factors [2]datapath.Unpacked
}

// addend is the c of a step.
type addend struct {
	number
	zero    rtl.Bit
	classes classes
}

// classes is what is known of a step's terms besides their digits. Each bit is high if it is for any term.
type classes struct {
	NaN, Invalid                rtl.Bit
	PlusInfinity, MinusInfinity rtl.Bit
	Positive, Negative          rtl.Bit
	Cut                         rtl.Bit // alignment lost a one
}

func classOf(sign, infinite rtl.Bit) classes {
	return classes{PlusInfinity: infinite.AndNot(sign), MinusInfinity: infinite.And(sign), Positive: sign.Not(), Negative: sign}
}

func (c classes) infinite() rtl.Bit { return c.PlusInfinity.Or(c.MinusInfinity) }

func (c classes) finite() rtl.Bit { return rtl.Any(c.NaN, c.Invalid, c.infinite()).Not() }

// prepare unpacks the operands of a step, and multiplies its pairs.
func (u unit) prepare(x context, pairs []pair, word rtl.Bus) (products []product, c addend) {
	u.Scope("unpacker", func() {
		for _, pair := range pairs {
			a, b := u.unpack(u.Element, pair.a), u.unpack(u.Element, pair.b)
			products = append(products, product{index: pair.index, factors: [2]datapath.Unpacked{a, b}, classes: classify(a, b, x.scaleNaN)})
		}
		c = u.unpackAddend(word)
	})
	u.Scope("multipliers", func() {
		for i := range products {
			p := &products[i]
			a, b := p.factors[0], p.factors[1]
			fields := u.Add()(a.Exponent, b.Exponent, rtl.Low)
			p.sign, p.zero, p.field = a.Sign.Xor(b.Sign), a.Zero.Or(b.Zero), rtl.Label(fmt.Sprint("exponent", i), rtl.Cat(fields.Carry, fields.Value))
			p.significand = rtl.Named(u.Module, fmt.Sprint("product", i), datapath.Dadda(a.Significand, b.Significand).Resolve(u.Add()))
		}
	})
	return products, c
}

func (u unit) unpack(f format.IEEE, word rtl.Bus) datapath.Unpacked {
	if u.Flushes {
		return datapath.UnpackFlushed(f, word)
	}
	return datapath.Unpack(f, word)
}

func (u unit) unpackAddend(word rtl.Bus) addend {
	c := u.unpack(u.Accumulator, word)
	seen := classOf(c.Sign, c.Infinite)
	seen.NaN, seen.Invalid = c.NaN, c.Signaling
	return addend{number{Sign: c.Sign, Exponent: u.exponent(c.Exponent), Significand: c.Significand}, c.Zero, seen}
}

func classify(a, b datapath.Unpacked, scaleNaN rtl.Bit) classes {
	v := special.Product(a, b)
	nan, invalid := rtl.Any(a.NaN, b.NaN, scaleNaN), rtl.Any(v.Invalid, a.Signaling, b.Signaling)
	seen := classOf(v.Sign, v.Infinite.AndNot(nan))
	seen.NaN, seen.Invalid = nan, invalid
	return seen
}

// screen gathers the classes of all the terms of a step. Infinities of unlike signs are invalid.
func (u unit) screen(terms ...classes) classes {
	defer u.Enter("special_cases")()
	seen := rtl.Merge(terms...)
	seen.Invalid = seen.Invalid.Or(seen.PlusInfinity.And(seen.MinusInfinity))
	return rtl.Label("any", seen)
}

// exponentOf returns the exponent of the bit that lies that many places above the point, in a product with that field.
func (u unit) exponentOf(x context, field rtl.Bus, places int) rtl.Bus {
	return u.Add()(u.exponent(field), u.Add().Offset(x.offset, places), rtl.Low).Value
}
