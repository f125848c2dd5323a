package scenario

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// hostBits is the precision of the host's numbers. It holds any binary word exactly.
const hostBits = 2560

// number is a value on the host, or nil for one that is no number.
type number = *big.Float

func newNumber() number { return new(big.Float).SetPrec(hostBits) }

func numberOf(v format.Value) number {
	x := newNumber()
	switch {
	case v.Class == format.Infinite:
		return x.SetInf(v.Negative)
	case v.Class != format.Finite:
		return nil
	case v.Radix == 2:
		const beyondAny = 1<<31 - 1
		x.SetMantExp(x.SetInt(v.Coefficient), int(min(max(v.Exponent, -beyondAny), beyondAny)))
	default:
		exact, ok := rational(v)
		if !ok {
			return nil
		}
		return withSign(x.SetRat(exact), v.Negative)
	}
	return withSign(x, v.Negative)
}

func withSign(x number, negative bool) number {
	if x.Signbit() != negative {
		return newNumber().Neg(x)
	}
	return x
}

// ordered makes the comparison eq, lt or le.
func ordered(op format.Op, a, b number) bool {
	if a == nil || b == nil {
		return false
	}
	order := a.Cmp(b)
	return order < 0 && op != format.Eq || order == 0 && op != format.Lt
}

// sum adds two numbers without lining up one that is too small to matter, which could take gigabytes.
func sum(a, b number) number {
	switch {
	case a == nil || b == nil || a.IsInf() && b.IsInf() && a.Sign() != b.Sign():
		return nil
	case a.Sign() == 0 || b.Sign() == 0 || a.IsInf() || b.IsInf():
	case magnitude(a)-magnitude(b) > hostBits:
		return a
	case magnitude(b)-magnitude(a) > hostBits:
		return b
	}
	return newNumber().Add(a, b)
}

func difference(a, b number) number {
	if b == nil {
		return nil
	}
	return sum(a, newNumber().Neg(b))
}

func magnitude(x number) int64 { return int64(x.MantExp(nil)) }

// wholeNumber returns x if it is a whole number from 0 to a limit.
func wholeNumber(x number, limit int64) (int64, bool) {
	if x == nil || !x.IsInt() {
		return 0, false
	}
	if n, _ := x.Int64(); n >= 0 && n <= limit {
		return n, true
	}
	return 0, false
}

func power(radix, exponent int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(radix)), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		x.Inv(x)
	}
	return x
}

// decimalText writes in full a number whose decimal expansion ends.
func decimalText(x *big.Rat) string {
	places, _ := x.FloatPrec()
	return x.FloatString(places)
}

// maxPlainExponent bounds the numbers that are written out in full; binary128's are within it.
const maxPlainExponent = 40_000

// rational returns a finite value of modest size as a fraction.
func rational(v format.Value) (*big.Rat, bool) {
	switch {
	case v.Class != format.Finite:
		return nil, false
	case v.Coefficient.Sign() == 0:
		return new(big.Rat), true
	case max(v.Exponent, -v.Exponent) > maxPlainExponent:
		return nil, false
	}
	x := power(v.Radix, int(v.Exponent))
	if x.Mul(x, new(big.Rat).SetInt(v.Coefficient)); v.Negative {
		x.Neg(x)
	}
	return x, true
}
