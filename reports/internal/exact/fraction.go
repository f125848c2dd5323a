package exact

import (
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// maxExponent bounds the rationals; it covers the range of binary128.
const maxExponent = 1 << 15

// Rational returns a value as a fraction, or nil if it is not finite or is too far from one.
func Rational(v format.Value) *big.Rat {
	switch distance := max(v.Exponent, -v.Exponent); {
	case v.Class != format.Finite:
		return nil
	case v.Coefficient.Sign() == 0:
		return new(big.Rat)
	case distance > maxExponent:
		return nil
	default:
		scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(v.Radix)), big.NewInt(distance), nil))
		if v.Exponent < 0 {
			scale.Inv(scale)
		}
		if v.Negative {
			scale.Neg(scale)
		}
		return scale.Mul(scale, new(big.Rat).SetInt(v.Coefficient))
	}
}

// Rational returns the sum as a fraction.
func (s *Sum) Rational() *big.Rat {
	whole := new(big.Int)
	for _, digit := range slices.Backward(s.digits[s.low:s.high]) {
		whole.Add(whole.Lsh(whole, digitBits), big.NewInt(digit))
	}
	return Rational(format.Value{Coefficient: whole, Radix: 2, Exponent: int64(s.low*digitBits + leastExponent)})
}

// DotOfFractions adds the products of two lists, pair by pair.
func DotOfFractions(xs, ys []*big.Rat) *big.Rat {
	// A common denominator that seldom grows spares the reduction that each big.Rat operation makes.
	sum, common := new(big.Int), big.NewInt(1)
	var term, denominator, factor, rest big.Int
	for i, x := range xs {
		denominator.Mul(x.Denom(), ys[i].Denom())
		if factor.QuoRem(common, &denominator, &rest); rest.Sign() != 0 {
			factor.Quo(&denominator, rest.GCD(nil, nil, common, &denominator))
			sum.Mul(sum, &factor)
			factor.Quo(common.Mul(common, &factor), &denominator)
		}
		sum.Add(sum, term.Mul(term.Mul(x.Num(), ys[i].Num()), &factor))
	}
	return new(big.Rat).SetFrac(sum, common)
}
