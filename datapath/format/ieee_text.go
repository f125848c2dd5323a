package format

import (
	"fmt"
	"math/big"
)

// Value implements [Format].
func (f IEEE) Value(word Word) Value {
	fraction, field := word.low(f.FractionBits).Int(), word.field(f.FractionBits, f.ExponentBits)
	value := Value{Negative: word.Bit(f.Width() - 1), Coefficient: fraction, Radix: 2}
	switch {
	case field <= 2*f.Bias():
		value.Exponent = int64(max(field, 1) - f.Bias() - f.FractionBits)
		fraction.SetBit(fraction, f.FractionBits, uint(min(field, 1)))
	case fraction.Sign() == 0:
		value.Class = Infinite
	case word.Bit(f.FractionBits - 1):
		value.Class = QuietNaN
	default:
		value.Class = SignalingNaN
	}
	return value
}

// Text implements [Format].
func (f IEEE) Text(word Word) string { return word.Hex(f.Width()) }

// Parse implements [Format].
func (f IEEE) Parse(text string, _ Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	return Word{}, fmt.Errorf("%q is not raw bits such as %s", text, WordOf(big.NewInt(1)).Hex(f.Width()))
}
