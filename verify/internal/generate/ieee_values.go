package generate

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// floats draws single values of an IEEE format.
type floats struct {
	format.IEEE
	*Dice
}

// corner returns any value, with the ends of the range and the special values favoured.
func (f floats) corner() format.Word {
	special := 2*f.Bias() + 1
	switch f.Below(16) {
	case 0:
		return f.fields(special, f.pattern(f.FractionBits))
	case 1:
		return f.fields(special*f.Below(2), new(big.Int))
	case 2, 3:
		return f.fields(0, f.pattern(f.FractionBits))
	case 4:
		return format.WordOf(f.uniform(f.Width()))
	}
	return f.at(f.anyExponent())
}

func (f floats) anyExponent() int {
	switch f.Below(4) {
	case 0:
		return f.edge()
	case 1:
		return f.between(-f.Precision(), f.Precision())
	}
	return f.between(f.tiniest(), f.Bias())
}

// edge returns an exponent at which results overflow, turn subnormal or vanish.
func (f floats) edge() int {
	if f.OneIn(4) {
		return f.between(f.tiniest(), f.MinExponent())
	}
	return f.near(f.Bias(), f.MinExponent(), f.tiniest())
}

func (f floats) tiniest() int { return f.MinExponent() - f.FractionBits }

// at returns a finite value with that exponent, or the nearest that the format has.
func (f floats) at(exponent int) format.Word { return f.scaled(exponent, f.pattern(f.FractionBits)) }

// short is like at, but keeps to so many significant bits, so that products are exact or tie.
func (f floats) short(exponent, bits int) format.Word {
	kept := min(max(bits-1, 0), f.FractionBits)
	fraction := f.uniform(kept)
	if kept > 0 {
		fraction.SetBit(fraction, 0, 1)
	}
	return f.scaled(exponent, fraction.Lsh(fraction, uint(f.FractionBits-kept)))
}

func (f floats) scaled(exponent int, fraction *big.Int) format.Word {
	exponent = min(max(exponent, f.tiniest()), f.Bias())
	if lost := f.MinExponent() - exponent; lost > 0 {
		return f.fields(0, fraction.SetBit(fraction, f.FractionBits, 1).Rsh(fraction, uint(lost)))
	}
	return f.fields(exponent+f.Bias(), fraction)
}

// fields lays out a word with a random sign.
func (f floats) fields(exponent int, fraction *big.Int) format.Word {
	bits := big.NewInt(int64(exponent))
	return f.eitherSign(format.WordOf(bits.Lsh(bits, uint(f.FractionBits)).Or(bits, fraction)))
}

func (f floats) eitherSign(word format.Word) format.Word {
	return word.WithBit(f.Width()-1, f.OneIn(2))
}

// nudged returns the word, a close neighbour, or one that shares its leading bits.
func (f floats) nudged(word format.Word) format.Word {
	bits := word.Int()
	switch f.Below(4) {
	case 0:
		bits.Add(bits, big.NewInt(int64(f.between(-2, 2)))).And(bits, ones(f.Width()))
	case 1:
		bits.Xor(bits, f.pattern(f.between(1, f.FractionBits)))
	}
	return format.WordOf(bits)
}

// solve works backwards from a wanted result to the operand that gives it.
func (f floats) solve(op format.Op, a, b format.Word) format.Word {
	c := format.Case{Op: op, Mode: format.Rounding(f.Below(len(format.Roundings()))), Operands: [3]format.Word{a, b}}
	return f.nudged(reference.IEEE{Format: f.IEEE}.Expect(c).Result)
}
