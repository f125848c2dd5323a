package reference

import (
	"math/big"
	"math/bits"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

func init() {
	register(format.Div, operation{
		fits: allBinary, fast: (*Fast).div, draw: aimed(forQuotient),
		exact: onNumbers(func(d destination, x []number) format.Outcome { return d.divide(x[0], x[1]) }),
		symbols: asSum(func(s symbolCase) (span, span) {
			return s.magnitude(s.x[0]).times(s.magnitude(s.x[1]).reciprocal()).negatedIf(s.x[0].Negative != s.x[1].Negative), nothing()
		}),
		decimal: onDecimals(decimalCase.divide), relateDecimals: relateQuotient,
	})
}

func (d destination) divide(x, y number) format.Outcome {
	negative := x.negative != y.negative
	switch {
	case x.isInfinite() && y.isInfinite(), x.isZero() && y.isZero():
		return d.invalid()
	case x.isInfinite():
		return d.deliver(infinity(negative))
	case y.isInfinite():
		return d.deliver(zero(negative))
	case y.isZero():
		return format.Outcome{Result: d.infinity(negative), Flags: format.DivideByZero}
	}
	return d.deliver(quotient(x, y, d.decidingBits()))
}

func (m *Fast) div(a, b, _ uint64) (uint64, format.Flags) {
	l := &m.from
	sign := (a ^ b) & l.sign
	switch {
	case l.isOrdinary(a) && l.isOrdinary(b):
		x, xScale := l.justify(a, 61)
		y, yScale := l.justify(b, 63)
		whole, rest := bits.Div64(x, 0, y)
		return m.deliver(sign, whole|sticky(rest), xScale-yScale-64)
	case l.isNaN(a), l.isNaN(b):
		return m.propagate(a, b)
	case l.isZero(a ^ b):
		return m.invalid()
	case l.isZero(a), l.isInfinite(b):
		return sign, 0
	}
	return sign | l.infinity, flagIf(!l.isInfinite(a), format.DivideByZero)
}

func forQuotient(f *floats) operands {
	exponent := f.Target()
	first, second := f.Split(exponent)
	b := f.At(-second)
	switch f.Below(4) {
	case 0:
		return operands{f.solve(format.Mul, f.At(exponent), b), b}
	case 1: // an exact quotient
		bits := f.Between(1, f.Precision())
		b = f.Short(-second, bits)
		return operands{f.solve(format.Mul, f.Short(exponent, f.Between(0, f.Precision()-bits)), b), b}
	}
	return operands{f.At(first), b}
}

func (d decimalCase) divide(x, y format.Value) format.Outcome {
	negative := x.Negative != y.Negative
	switch {
	case x.Class == format.Infinite && y.Class == format.Infinite, isDecimalZero(x) && isDecimalZero(y):
		return d.invalid()
	case x.Class == format.Infinite:
		return d.infinity(negative, 0)
	case y.Class == format.Infinite:
		return d.deliver(ratio{negative, new(big.Int), one, -int64(d.Bias())})
	case isDecimalZero(y):
		return d.infinity(negative, format.DivideByZero)
	}
	return d.deliver(ratio{negative, x.Coefficient, y.Coefficient, x.Exponent - y.Exponent})
}

// relateQuotient aims the quotient at an edge, and often makes it exact, or a tie, or nearly so.
func relateQuotient(d generate.Decimals, a, b *format.Value) {
	switch d.Below(4) {
	case 0:
		b.Coefficient = new(big.Int).Exp(big.NewInt(int64(2+3*d.Below(2))), big.NewInt(int64(d.Below(d.Precision()))), nil)
	case 1:
		a.Coefficient = new(big.Int).Mul(b.Coefficient, d.Digits(d.Between(1, d.Precision())))
		a.Coefficient.Quo(a.Coefficient, generate.TenTo(max(generate.LengthOf(a)-d.Precision(), 0)))
	}
	a.Exponent, b.Exponent = d.Share(d.Edge() - generate.LengthOf(a) + generate.LengthOf(b))
	b.Exponent = -b.Exponent
}
