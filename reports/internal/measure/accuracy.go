package measure

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

const (
	// maxExponent bounds the rationals; it covers the range of binary128.
	maxExponent = 1 << 15
	// rootBits is the precision of a square root, four times the widest format's.
	rootBits = 4 * format.MaxWidth
)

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

// Exact returns the unrounded answer to add, sub, mul, div, sqrt or fma. It
// returns nil for other operations, and where there is no finite answer.
func Exact(f format.Format, c format.Case) *big.Rat {
	if c.Op > format.FMA {
		return nil
	}
	var x [3]*big.Rat
	for i := range c.Op.Arity() {
		if x[i] = Rational(f.Value(c.Operands[i])); x[i] == nil {
			return nil
		}
	}
	switch a, b := x[0], x[1]; {
	case c.Op == format.Add:
		return a.Add(a, b)
	case c.Op == format.Sub:
		return a.Sub(a, b)
	case c.Op == format.Mul:
		return a.Mul(a, b)
	case c.Op == format.FMA:
		return a.Add(a.Mul(a, b), x[2])
	case c.Op == format.Div && b.Sign() != 0:
		return a.Quo(a, b)
	case c.Op == format.Sqrt && a.Sign() >= 0:
		square := new(big.Float).SetPrec(rootBits).SetRat(a)
		root, _ := square.Sqrt(square).Rat(nil)
		return root
	}
	return nil
}

// RelativeError returns |got - exact| / |exact|. Where exact is zero, it divides by one.
func RelativeError(got, exact *big.Rat) float64 {
	difference := new(big.Rat).Sub(got, exact)
	if exact.Sign() != 0 {
		difference.Quo(difference, exact)
	}
	e, _ := difference.Abs(difference).Float64()
	return min(e, maxError)
}

// maxError keeps errors, and sums of them, finite.
const maxError = 1e200
