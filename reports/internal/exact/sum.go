// Package exact has the arithmetic, with no rounding, against which errors are measured.
package exact

import (
	"math"
	"math/bits"
)

const (
	digitBits = 32
	digitMask = 1<<digitBits - 1
	// leastExponent is that of the last bit of the product of two subnormals.
	leastExponent = -2 * 1074
	// productDigits hold the 106 bits of a product wherever they start, and what a sum carries out of them.
	productDigits = 6
)

// Sum is a fixed-point number that is wide enough for any product. Its digits have
// room for the carries of 2^30 terms, which are so put off until it is read. The zero value is 0.
type Sum struct {
	digits [2*2046/digitBits + productDigits]int64
	// Only the digits from low to before high may be other than zero.
	low, high int
}

// Reset makes the sum 0.
func (s *Sum) Reset() {
	clear(s.digits[s.low:s.high])
	s.low, s.high = 0, 0
}

// split returns a finite magnitude as significand * 2^(place - 1074).
func split(word uint64) (significand, place uint64) {
	significand, place = word&(1<<52-1), word>>52&0x7ff
	if place == 0 {
		return significand, 0
	}
	return significand | 1<<52, place - 1
}

// AddProduct adds x times y, which are finite.
func (s *Sum) AddProduct(x, y float64) {
	xWord, yWord := math.Float64bits(x), math.Float64bits(y)
	xSignificand, xPlace := split(xWord)
	ySignificand, yPlace := split(yWord)
	high, low := bits.Mul64(xSignificand, ySignificand)
	if high|low == 0 {
		return
	}
	at, shift := int((xPlace+yPlace)/digitBits), (xPlace+yPlace)%digitBits
	if s.high == 0 {
		s.low = at
	}
	s.low, s.high = min(s.low, at), max(s.high, at+productDigits)
	top, high, low := high>>(64-shift), high<<shift|low>>(64-shift), low<<shift
	sign, d := int64(xWord^yWord)>>63|1, s.digits[at:at+productDigits]
	d[0] += sign * int64(low&digitMask)
	d[1] += sign * int64(low>>digitBits)
	d[2] += sign * int64(high&digitMask)
	d[3] += sign * int64(high>>digitBits)
	d[4] += sign * int64(top)
}

// AddDot adds the products of two lists of finite values, pair by pair.
func (s *Sum) AddDot(xs, ys []float64) {
	for i, x := range xs {
		s.AddProduct(x, ys[i])
	}
}

// Float64 returns the sum to within a few ulps, and 0 only if it is 0 or too small for a float64.
func (s *Sum) Float64() float64 {
	// With every digit carried into -2^31 to 2^31, the highest that is not zero outweighs the rest, and nothing cancels.
	top := s.low
	for i := s.low; i < s.high; i++ {
		if i+1 < s.high {
			carry := (s.digits[i] + 1<<(digitBits-1)) >> digitBits
			s.digits[i] -= carry << digitBits
			s.digits[i+1] += carry
		}
		if s.digits[i] != 0 {
			top = i
		}
	}
	leading := 0.0
	for _, digit := range s.digits[max(0, top-2) : top+1] {
		leading = leading/(1<<digitBits) + float64(digit)
	}
	return math.Ldexp(leading, top*digitBits+leastExponent)
}
