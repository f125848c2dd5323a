package judge

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// class is a set of kinds of number. Any other number has none.
type class uint8

const (
	nan class = 1 << iota
	infinite
	zero
	subnormal
)

func classOf(f format.Format, word format.Word) class {
	if binary, ok := f.(format.IEEE); ok {
		return binaryClass(binary, word)
	}
	if _, isInteger := f.(format.Integer); isInteger || f == (format.ClassMask{}) {
		return 0
	}
	switch value := f.Value(word); {
	case value.Class == format.Infinite:
		return infinite
	case value.Class != format.Finite:
		return nan
	case value.Coefficient.Sign() == 0:
		return zero
	}
	return 0
}

func binaryClass(f format.IEEE, word format.Word) class {
	fraction, ones := magnitude(f, word), 0
	for i := f.FractionBits; i < f.Width()-1; i++ {
		if word.Bit(i) {
			fraction, ones = fraction.WithBit(i, false), ones+1
		}
	}
	switch isEmpty := fraction == (format.Word{}); {
	case f.Specials != format.AsIEEE && !generate.IsFinite(f, word):
		return nan
	case ones == 0 && isEmpty:
		return zero
	case ones == 0:
		return subnormal
	case ones < f.ExponentBits, f.Specials != format.AsIEEE:
		return 0
	case isEmpty:
		return infinite
	}
	return nan
}

func magnitude(f format.IEEE, word format.Word) format.Word { return word.WithBit(f.Width()-1, false) }

// flushed returns the zero that has a number's sign.
func flushed(f format.IEEE, word format.Word) format.Word {
	return format.Word{}.WithBit(f.Width()-1, word.Bit(f.Width()-1) && f.Specials != format.UnsignedZero)
}

// steps counts the numbers from one to another, with infinity after the largest. It
// fails for a NaN, and for a format whose numbers do not lie in the order of their bits.
func steps(f format.Format, x, y format.Word) (float64, bool) {
	var rank func(format.Word) *big.Int
	switch f := f.(type) {
	case format.IEEE:
		rank = func(word format.Word) *big.Int { return signed(word.Bit(f.Width()-1), magnitude(f, word).Int()) }
	case format.Integer:
		rank = func(word format.Word) *big.Int {
			value := f.Value(word)
			return signed(value.Negative, value.Coefficient)
		}
	}
	if rank == nil || f == format.Truth || (classOf(f, x)|classOf(f, y))&nan != 0 {
		return 0, false
	}
	difference := rank(x)
	distance, _ := difference.Abs(difference.Sub(difference, rank(y))).Float64()
	return distance, true
}

func signed(negative bool, n *big.Int) *big.Int {
	if negative {
		n.Neg(n)
	}
	return n
}
