package reference

import (
	"math/big"
	"math/bits"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

func init() {
	register(format.Rem, operation{
		fits: allBinary, fast: (*Fast).rem, draw: func(g *Generator) { g.related(forRemainder) },
		exact:   onNumbers(func(d destination, x []number) format.Outcome { return d.rem(x[0], x[1]) }),
		symbols: onRanges(func(s symbolCase) format.Outcome { return s.indet(s.sample().Flags) }),
	})
}

func (d destination) rem(x, y number) format.Outcome {
	switch {
	case x.isInfinite(), y.isZero():
		return d.invalid()
	case y.isInfinite():
		return d.deliver(x)
	}
	return d.deliver(remainder(x, y))
}

// remainder returns x less the nearest multiple of y, the even one in a tie.
func remainder(x, y number) number {
	scale := min(x.scale, y.scale)
	divisor := shifted(y.digits, y.scale-scale)
	whole, rest := new(big.Int).QuoRem(shifted(x.digits, x.scale-scale), divisor, new(big.Int))
	if side := shifted(rest, 1).Cmp(divisor); side > 0 || side == 0 && whole.Bit(0) == 1 {
		return number{negative: !x.negative, digits: rest.Sub(divisor, rest), scale: scale}
	}
	return number{negative: x.negative, digits: rest, scale: scale}
}

func (m *Fast) rem(a, b, _ uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case l.isNaN(a), l.isNaN(b):
		return m.propagate(a, b)
	case l.isInfinite(a), l.isZero(b):
		return m.invalid()
	case l.isZero(a):
		return a, 0
	}
	sign := a & l.sign
	rest, scale := l.justify(a, 52)
	y, yScale := l.justify(b, 53)
	if l.isInfinite(b) || scale < yScale {
		return m.deliver(sign, rest, scale)
	}
	// The remainder by twice y also tells whether the quotient is odd.
	for scale > yScale {
		step := min(scale-yScale, 63)
		shifted := wideProduct(rest, 1<<step)
		rest, scale = bits.Rem64(shifted.high, shifted.low, 2*y), scale-step
	}
	odd := rest >= y
	if rest %= y; 2*rest > y || 2*rest == y && odd {
		rest, sign = y-rest, sign^l.sign
	}
	if rest == 0 {
		return sign, 0
	}
	return m.deliver(sign, rest, scale)
}

// forRemainder keeps most exponent gaps small, since the hardware takes a step for each place.
func forRemainder(f *floats) operands {
	const farthest = 2200 // all of binary64's range
	exponent, p := f.AnyExponent(), f.Precision()
	a, b := f.At(exponent), f.At(exponent-f.Between(-3, p+3))
	switch f.Below(16) {
	case 0, 1, 2, 3: // a multiple of b, or halfway between two
		bits := f.Between(1, p)
		b = f.Short(exponent, p-bits)
		a = f.solve(format.Mul, f.Short(bits-1-f.Below(2), bits), b)
	case 4:
		b = f.At(exponent - f.Below(min(farthest, 2*f.Bias()+p)))
	case 5, 6, 7:
		a, b = f.Corner(), f.Corner()
		if x, y := f.Value(a.Word()), f.Value(b.Word()); x.Class == format.Finite && y.Class == format.Finite &&
			y.Coefficient.Sign() != 0 && x.Exponent-y.Exponent > farthest {
			a, b = b, a
		}
	case 8:
		b = f.FromFields(1<<f.ExponentBits-1, generate.Wide{})
	case 9, 10: // a quotient near one half
		b = f.At(exponent + 1)
	}
	return operands{a, b}
}
