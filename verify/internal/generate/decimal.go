package generate

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// Decimal returns what draws the operands of an operation on a decimal format.
func Decimal(f format.Decimal, op format.Op) func(*Dice) [3]format.Word {
	least, greatest := f.Exponents()
	return func(dice *Dice) [3]format.Word {
		d := decimalDice{dice, f, f.Precision(), least, greatest}
		a, b := d.finite(), d.finite()
		switch {
		case d.OneIn(8):
		case op == format.Mul:
			d.relateFactors(&a, &b)
		case op == format.Div:
			d.relateQuotient(&a, &b)
		default:
			d.relateTerms(&a, &b)
		}
		words := [3]format.Word{d.word(a)}
		if op.Arity() > 1 {
			words[1] = d.word(b)
		}
		return words
	}
}

type decimalDice struct {
	*Dice
	format             format.Decimal
	p, least, greatest int
}

// word encodes a value, or now and then gives a special one or any bits at all, which need not be canonical.
func (d decimalDice) word(v format.Value) format.Word {
	v.Exponent = min(max(v.Exponent, int64(d.least)), int64(d.greatest))
	v.Coefficient = new(big.Int).Mod(v.Coefficient, tenTo(d.p))
	switch d.Below(48) {
	case 0, 1:
		v.Class = format.Infinite
	case 2:
		v.Class = format.QuietNaN
	case 3:
		v.Class = format.SignalingNaN
	case 4, 5:
		v.Coefficient = new(big.Int)
	case 6, 7:
		return d.Pattern(d.format.Width())
	}
	return d.format.Word(v)
}

func tenTo(power int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
}

func lengthOf(v *format.Value) int { return len(v.Coefficient.String()) }

func (d decimalDice) finite() format.Value {
	length, exponent := d.p, d.between(d.least, d.greatest)
	if d.OneIn(2) {
		length = d.between(1, d.p)
	}
	if d.OneIn(2) {
		exponent = d.near(d.least, d.least+d.p, -d.p, 0, d.greatest-d.p, d.greatest)
	}
	return format.Value{Negative: d.OneIn(2), Coefficient: d.digits(length), Exponent: int64(exponent)}
}

// digits are runs of zeros, nines and any digits, which make carries travel, with a stray digit that makes or breaks a tie.
func (d decimalDice) digits(length int) *big.Int {
	text := []byte{"1599"[d.Below(4)]}
	if d.OneIn(2) {
		text[0] = byte('1' + d.Below(9))
	}
	for len(text) < length {
		kind := min(d.Below(4), 2)
		for range d.between(1, length) {
			text = append(text, []byte{'0', '9', byte('0' + d.Below(10))}[kind])
		}
	}
	if d.OneIn(4) {
		text[d.Below(length)] = "145"[d.Below(3)]
	}
	n, _ := new(big.Int).SetString(string(text[:length]), 10)
	return n
}

// relateTerms makes the operands overlap, or nearly cancel though their exponents differ.
func (d decimalDice) relateTerms(a, b *format.Value) {
	switch d.Below(4) {
	case 0:
		places := d.between(0, d.p-lengthOf(a))
		b.Coefficient = new(big.Int).Mul(a.Coefficient, tenTo(places))
		b.Coefficient.Add(b.Coefficient, big.NewInt(int64(d.between(-1, 1))))
		b.Exponent = a.Exponent - int64(places)
	case 1: // b starts about where a, once it is padded, ends
		b.Exponent = a.Exponent - int64(d.near(d.p-lengthOf(a)+lengthOf(b)))
	default:
		b.Exponent = a.Exponent - int64(d.between(0, d.p+3))
	}
	if d.OneIn(2) {
		*a, *b = *b, *a
	}
}

// edge is a place for a result's first digit where it overflows, is clamped, turns subnormal or vanishes.
func (d decimalDice) edge() int {
	if d.OneIn(3) {
		return d.near(d.least, d.greatest) + d.Below(d.p)
	}
	return d.near(d.least-1, d.least+d.p-1, 0, d.greatest+d.p-1)
}

// share returns two exponents that add up to a total, both in range if that can be.
func (d decimalDice) share(total int) (first, second int64) {
	x := d.between(max(d.least, total-d.greatest), min(d.greatest, total-d.least))
	return int64(x), int64(total - x)
}

// relateFactors aims the product at an edge, and sometimes at a power of ten.
func (d decimalDice) relateFactors(a, b *format.Value) {
	if d.OneIn(4) {
		b.Coefficient = new(big.Int).Quo(tenTo(lengthOf(a)+lengthOf(b)-1), a.Coefficient)
		b.Coefficient.Add(b.Coefficient, big.NewInt(int64(d.Below(2))))
	}
	a.Exponent, b.Exponent = d.share(d.edge() + 1 - lengthOf(a) - lengthOf(b))
}

// relateQuotient aims the quotient at an edge, and often makes it exact, or a tie, or nearly so.
func (d decimalDice) relateQuotient(a, b *format.Value) {
	switch d.Below(4) {
	case 0:
		b.Coefficient = new(big.Int).Exp(big.NewInt(int64(2+3*d.Below(2))), big.NewInt(int64(d.Below(d.p))), nil)
	case 1:
		a.Coefficient = new(big.Int).Mul(b.Coefficient, d.digits(d.between(1, d.p)))
		a.Coefficient.Quo(a.Coefficient, tenTo(max(lengthOf(a)-d.p, 0)))
	}
	a.Exponent, b.Exponent = d.share(d.edge() - lengthOf(a) + lengthOf(b))
	b.Exponent = -b.Exponent
}
