package reference

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// The signature alone says what is converted to what.
func init() {
	for _, op := range []format.Op{
		format.FromF32, format.FromF64, format.ToF16, format.ToBF16, format.ToF32, format.ToF64, format.ToF128,
		format.FromI32, format.FromUI32, format.FromI64, format.FromUI64, format.ToI32, format.ToUI32, format.ToI64, format.ToUI64,
	} {
		register(op, operation{
			fits:  func(s format.Signature) bool { return isConvertible(s.Operands[0]) && isConvertible(s.Result) },
			exact: convert, fast: (*Fast).convert, converts: true, draw: drawConversion, symbols: convertSymbol,
		})
	}
}

func isConvertible(f format.Format) bool {
	_, isInteger := f.(format.Integer)
	return isInteger || isBinary(f)
}

func convert(c binaryCase) format.Outcome {
	if to, ok := c.Result.(format.Integer); ok {
		return c.toInteger(to, c.x[0])
	}
	return c.convert(c.x[0])
}

func (d destination) convert(x number) format.Outcome {
	if x.isNaN() {
		return d.propagate(x)
	}
	return d.deliver(x)
}

// toInteger judges the range after rounding, and saturates outside it.
func (d destination) toInteger(f format.Integer, x number) format.Outcome {
	least, most := new(big.Int), allOnes(f.Bits)
	if f.Signed {
		most = allOnes(f.Bits - 1)
		least.Not(most)
	}
	outcome := func(n *big.Int, flags format.Flags) format.Outcome {
		return format.Outcome{Result: format.WordOf(new(big.Int).And(n, allOnes(f.Bits))), Flags: flags}
	}
	if x.class == format.Finite {
		whole, inexact := d.round(x, 0)
		if n := whole.signedAt(0); n.Cmp(least) >= 0 && n.Cmp(most) <= 0 {
			return outcome(n, flagIf(inexact, format.Inexact))
		}
	}
	if x.negative && !x.isNaN() {
		return outcome(least, format.Invalid)
	}
	return outcome(most, format.Invalid)
}

func (m *Fast) convert(a, _, _ uint64) (uint64, format.Flags) {
	switch {
	case m.from.sign == 0:
		return m.fromInteger(a)
	case m.to.sign == 0:
		return m.toInteger(a)
	}
	return m.reformat(a)
}

func (m *Fast) reformat(a uint64) (uint64, format.Flags) {
	l := &m.from
	sign := sticky(a&l.sign) * m.to.sign
	switch {
	case l.isOrdinary(a):
		digits, scale := l.split(a)
		return m.deliver(sign, digits, scale)
	case l.isNaN(a):
		return m.propagate(a, a)
	case l.isInfinite(a):
		return sign | m.to.infinity, 0
	}
	return sign, 0
}

func (m *Fast) fromInteger(n uint64) (uint64, format.Flags) {
	var sign uint64
	if unused := 64 - m.integer.Bits; m.integer.Signed && int64(n<<unused) < 0 {
		sign, n = m.to.sign, -(n<<unused)>>unused
	}
	if n == 0 {
		return 0, 0
	}
	places := int(n >> 63)
	return m.deliver(sign, jam(n, places), places)
}

func (m *Fast) toInteger(a uint64) (uint64, format.Flags) {
	l := &m.from
	negative := a&l.sign != 0 && !l.isNaN(a)
	mask := ^uint64(0) >> (64 - m.integer.Bits)
	limit := mask // of the magnitude, and also the bits of the saturated result
	switch {
	case m.integer.Signed && negative:
		limit = mask>>1 + 1
	case m.integer.Signed:
		limit = mask >> 1
	case negative:
		limit = 0
	}
	digits, scale := l.split(a)
	var inexact format.Flags
	if scale < 0 {
		digits, inexact = m.whole(negative, digits, scale)
		scale = 0
	}
	if a&^l.sign >= l.infinity || digits > limit>>scale {
		return limit, format.Invalid
	}
	if digits <<= scale; negative {
		digits = -digits & mask
	}
	return digits, inexact
}

func drawConversion(g *Generator) {
	to, toBinary := g.model.Result.(format.IEEE)
	if from, ok := g.model.Operands[0].(format.Integer); ok {
		g.x[0] = g.Integer(from, to.Precision())
		return
	}
	g.amongCorners(func() {
		switch f := g.in(g.model.Operands[0].(format.IEEE)); {
		case !toBinary:
			g.x[0] = f.forInteger(g.model.Result.Width())[0].Word()
		case to == f.IEEE:
			g.x[0] = f.Corner().Word()
		default:
			g.x[0] = f.forConversion(generate.Floats{IEEE: to, Dice: f.Dice})[0].Word()
		}
	})
}

// forInteger aims at ties, and at the ends of an integer of so many bits.
func (f *floats) forInteger(bits int) operands {
	exponent := f.Between(-2, bits+1)
	if f.OneIn(2) {
		exponent = f.Near(0, bits-1)
	}
	if f.OneIn(2) {
		return operands{f.At(exponent)}
	}
	return operands{f.Scaled(exponent, f.Tied(f.FractionBits, f.FractionBits-exponent))}
}

func (f *floats) forConversion(to generate.Floats) operands {
	exponent := to.Target()
	if f.OneIn(8) { // where a wrapped exponent leaves the range
		wrap := 3 << (to.ExponentBits - 2)
		exponent = f.Near(to.Bias()+wrap, to.MinExponent()-wrap)
	}
	if f.OneIn(2) {
		return operands{f.At(exponent)}
	}
	dropped := f.FractionBits - to.FractionBits + max(to.MinExponent()-exponent, 0)*f.Below(2)
	return operands{f.Scaled(exponent, f.Tied(f.FractionBits, dropped))}
}

// convertSymbol takes OV to an integer as infinity goes.
func convertSymbol(s symbolCase) format.Outcome {
	switch {
	case s.to != nil:
		return asSum(func(s symbolCase) (span, span) { return s.span(s.x[0]), nothing() })(s)
	case s.x[0].Symbol == format.UN:
		return s.sample()
	case s.x[0].Symbol == format.OV:
		s.Operands[0] = s.signed(s.infiniteWord, s.x[0].Negative)
	}
	return ignoringSymbols(s)
}
