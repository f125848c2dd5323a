package format

import (
	"fmt"
	"math/big"
)

// Value implements [Format].
func (f IEEE) Value(word Word) Value {
	fraction, field := word.Low(f.FractionBits).Int(), word.field(f.FractionBits, f.ExponentBits)
	value := Value{Negative: word.Bit(f.Width() - 1), Coefficient: fraction, Radix: 2}
	switch {
	case f.Specials == OneNaN && word.Low(f.Width()-1).Int().Cmp(f.largest()) > 0:
		value.Class = QuietNaN
	case f.Specials == UnsignedZero && value.Negative && word.Low(f.Width()-1) == Word{}:
		value.Class = QuietNaN
	case field <= f.MaxExponent()+f.Bias():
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
func (f IEEE) Text(word Word) string {
	return shortestText(f, word, func(v Value) Word {
		// A number that overflows may be read as the largest, but is no way to write it.
		if f.unbounded(v, NearestEven).Cmp(f.largest()) > 0 {
			return Word{}
		}
		return f.encode(v, NearestEven)
	})
}

// Parse implements [Format]. It refuses an infinity or a NaN that the format lacks.
func (f IEEE) Parse(text string, mode Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	v, err := parseNumber(text)
	switch {
	case err != nil:
		return Word{}, err
	case v.Class == Infinite && !f.Range().Infinities:
		return Word{}, fmt.Errorf("%s has no infinity: its largest number is %s", f.Name(), ExactText(f, WordOf(f.largest())))
	case v.Class != Finite && !f.Range().NaNs:
		return Word{}, fmt.Errorf("%s has no NaN: every one of its words is a number", f.Name())
	case v.Class == SignalingNaN && f.Specials != AsIEEE:
		return Word{}, fmt.Errorf("%s has no snan: its NaN is quiet", f.Name())
	case v.Class == SignalingNaN && f.FractionBits < 2:
		return Word{}, fmt.Errorf("%s has no snan: that takes two fraction bits", f.Name())
	}
	return f.encode(v, mode), nil
}

// largest returns the bits of the largest number. The next word up is what an overflow to nearest gives, if there is such.
func (f IEEE) largest() *big.Int {
	bits := new(big.Int).Lsh(big.NewInt(int64(f.MaxExponent()+f.Bias()+1)), uint(f.FractionBits))
	if f.Specials == OneNaN {
		return bits.Sub(bits, big.NewInt(2))
	}
	return bits.Sub(bits, big.NewInt(1))
}

// unbounded returns the bits of a finite magnitude as if the exponent field had no end.
func (f IEEE) unbounded(v Value, mode Rounding) *big.Int {
	if v.Coefficient.Sign() == 0 {
		return new(big.Int)
	}
	top := max(v.topBit(), int64(f.MinExponent()))
	// The hidden bit, and a carry out of rounding, add themselves to the exponent field.
	bits := new(big.Int).Lsh(big.NewInt(top-int64(f.MinExponent())), uint(f.FractionBits))
	return bits.Add(bits, v.scaled(int64(f.FractionBits)-top, 0).rounded(mode, v.Negative))
}

func (f IEEE) encode(v Value, mode Rounding) Word {
	bits := new(big.Int).Add(f.largest(), big.NewInt(1))
	switch {
	case v.Class == Finite:
		staysFinite := f.Specials == AllFinite || !mode.leavesRange(v.Negative)
		if rounded := f.unbounded(v, mode); rounded.Cmp(bits) < 0 {
			bits = rounded
		} else if staysFinite {
			bits = f.largest()
		}
	case v.Class == QuietNaN && f.Specials == AsIEEE:
		bits.SetBit(bits, f.FractionBits-1, 1)
	case v.Class == SignalingNaN:
		bits.SetBit(bits, f.FractionBits-2, 1)
	}
	if v.Negative && (bits.Sign() != 0 || f.Range().NegativeZero) {
		bits.SetBit(bits, f.Width()-1, 1)
	}
	return WordOf(bits)
}
