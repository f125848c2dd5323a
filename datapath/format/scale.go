package format

import (
	"fmt"
	"math/big"
)

// Scale is the byte that the elements of an OCP MX block share. A byte s stands for 2^(s - 127), and 255 for NaN.
type Scale struct{}

const (
	scaleBias = 127
	scaleNaN  = 255
	// Scales further from 1 than this power of two are written as hex floats.
	plainScales = 16
)

// Name implements [Format].
func (Scale) Name() string { return "e8m0" }

// Width implements [Format].
func (Scale) Width() int { return 8 }

// Fields implements [Format].
func (f Scale) Fields() []Field { return []Field{{Name: "exponent", Width: f.Width()}} }

// Range implements [Format].
func (Scale) Range() Range { return Range{MaxExponent: scaleBias, NaNs: true} }

func (Scale) sealed() {}

// Value implements [Format].
func (f Scale) Value(word Word) Value {
	field := word.field(0, f.Width())
	if field == scaleNaN {
		return Value{Class: QuietNaN, Coefficient: new(big.Int), Radix: 2}
	}
	return Value{Coefficient: big.NewInt(1), Radix: 2, Exponent: int64(field - scaleBias)}
}

// Text implements [Format]. It is exact.
func (f Scale) Text(word Word) string {
	switch v := f.Value(word); {
	case v.Class != Finite:
		return "nan"
	case max(v.Exponent, -v.Exponent) > plainScales:
		return fmt.Sprintf("0x1p%+d", v.Exponent)
	default:
		return layOut(v.scaled(plainScales, plainScales).whole, -plainScales)
	}
}

// Parse implements [Format]. It rounds nothing, since a scale that is off would move a whole block.
func (f Scale) Parse(text string, _ Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	v, err := parseNumber(text)
	switch {
	case err != nil:
		return Word{}, err
	case v.Class == QuietNaN:
		return Word{scaleNaN}, nil
	case v.Class == Finite && !v.Negative && v.Coefficient.Sign() != 0:
		if top := v.topBit(); max(top, -top) <= scaleBias && v.scaled(-top, 0).isExact() {
			return Word{uint64(top + scaleBias)}, nil
		}
	}
	return Word{}, fmt.Errorf("%s is not a scale: give a power of two from 0x1p-127 to 0x1p127, nan, or raw bits (0x7f is 1)", quote(text))
}
