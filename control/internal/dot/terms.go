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
	x := context{mode: u.ContextOf(settings).Rounding, offset: rtl.Const(u.exponentBits, least)}
	if u.Scaled {
		defer u.Enter("scaler")()
		a, b := operands.ScaleA, operands.ScaleB
		both := u.Add()(a, b, rtl.Low)
		x.offset = rtl.Named(u.Module, "offset", u.Add().Offset(u.exponent(rtl.Cat(both.Carry, both.Value)), least))
		x.scaleNaN = a.All().Or(b.All())
	}
	return x
}

// product is a*b, exact and not normalized.
type product struct {
	sign, zero rtl.Bit
	// field is the sum of the factors' biased exponents, so it is 2 or more.
	field rtl.Bus
	// significand has two bits above the point.
	significand rtl.Bus

	// index and factors are only for the words.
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

// prepare unpacks the operands of a step, and multiplies the elements in pairs. The classes are those of the products.
func (u unit) prepare(x context, indexes, a, b []rtl.Bus, word rtl.Bus) ([]product, addend, classes) {
	products, seen := make([]product, len(a)), make([]classes, len(a))
	leave := u.Enter("unpacker")
	for i := range products {
		products[i] = product{index: indexes[i], factors: [2]datapath.Unpacked{u.unpack(u.Element, a[i]), u.unpack(u.Element, b[i])}}
		seen[i] = classify(products[i].factors[0], products[i].factors[1], x.scaleNaN)
	}
	c, all := u.unpackAddend(word), rtl.Merge(seen...)
	leave()

	defer u.Enter("multipliers")()
	for i := range products {
		p := &products[i]
		a, b := p.factors[0], p.factors[1]
		fields := u.Add()(a.Exponent, b.Exponent, rtl.Low)
		p.sign, p.zero, p.field = a.Sign.Xor(b.Sign), a.Zero.Or(b.Zero), rtl.Cat(fields.Carry, fields.Value)
		p.significand = rtl.Named(u.Module, fmt.Sprint("product", i), datapath.Dadda(a.Significand, b.Significand).Resolve(u.Add()))
	}
	return products, c, all
}

func (u unit) unpack(f format.IEEE, word rtl.Bus) datapath.Unpacked {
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
func (u unit) screen(products, c classes) classes {
	defer u.Enter("special_cases")()
	seen := rtl.Merge(products, c)
	seen.Invalid = seen.Invalid.Or(seen.PlusInfinity.And(seen.MinusInfinity))
	return seen
}

// exponentOf returns the exponent of the bit that lies that many places above the point, in a product with that field.
func (u unit) exponentOf(x context, field rtl.Bus, places int) rtl.Bus {
	return u.Add()(u.exponent(field), u.Add().Offset(x.offset, places), rtl.Low).Value
}
