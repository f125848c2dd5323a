package explain

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

const (
	// workingBits is far more than any format tells apart.
	workingBits = 1024
	// plainBits bounds the powers of two that are written in decimal. It covers binary128 and decimal128.
	plainBits = 21_000
	// wholeDigits is the longest number that is written in full.
	wholeDigits = 40
)

// number is fraction × 2^twos. The power stands apart, since one of Jones's would fill 256 MB.
type number struct {
	fraction *big.Rat
	twos     int64
	// isRough says that something beyond the working precision was left out.
	isRough bool
}

func whole(n int64) number { return number{fraction: big.NewRat(n, 1)} }

// numberOf takes a finite value.
func numberOf(v format.Value) number {
	x := number{fraction: new(big.Rat).SetInt(v.Coefficient)}.times(power(v.Radix, v.Exponent))
	if v.Negative {
		return x.negated()
	}
	return x
}

func power(radix int, exponent int64) number {
	x := number{fraction: big.NewRat(1, 1), twos: exponent}
	if radix == 10 {
		if x.fraction.SetInt(new(big.Int).Exp(big.NewInt(5), big.NewInt(max(exponent, -exponent)), nil)); exponent < 0 {
			x.fraction.Inv(x.fraction)
		}
	}
	return x
}

func (x number) sign() int { return x.fraction.Sign() }

func (x number) negated() number { return x.times(whole(-1)) }

func (x number) times(y number) number {
	return number{new(big.Rat).Mul(x.fraction, y.fraction), x.twos + y.twos, x.isRough || y.isRough}
}

// over takes a divisor other than zero.
func (x number) over(y number) number {
	return x.times(number{new(big.Rat).Inv(y.fraction), -y.twos, y.isRough})
}

// root takes a number that is not negative.
func (x number) root() number {
	scale := workingBits + x.fraction.Denom().BitLen()
	square := new(big.Int).Mul(x.fraction.Num(), x.fraction.Denom())
	square.Lsh(square, uint(2*scale)+uint(x.twos&1))
	root := new(big.Int).Sqrt(square)
	isRough := new(big.Int).Mul(root, root).Cmp(square) != 0
	return number{new(big.Rat).SetFrac(root, x.fraction.Denom()), x.twos>>1 - int64(scale), isRough}
}

// inUnitsOf returns x / 2^twos, which must be of a size that memory holds.
func (x number) inUnitsOf(twos int64) *big.Rat {
	places := x.twos - twos
	if x.sign() == 0 {
		return x.fraction
	}
	scale := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(places, -places))))
	if places < 0 {
		scale.Inv(scale)
	}
	return scale.Mul(scale, x.fraction)
}

// top returns the exponent of the leading digit, of a number other than zero.
func (x number) top(radix int) int64 {
	bit := x.twos + int64(x.fraction.Num().BitLen()-x.fraction.Denom().BitLen())
	top := int64(math.Floor(float64(bit)/math.Log2(float64(radix)))) + 1
	for {
		if ratio := x.over(power(radix, top)).inUnitsOf(0); ratio.Num().CmpAbs(ratio.Denom()) >= 0 {
			return top
		}
		top--
	}
}

// sum adds from the greatest term down, and so can leave out what is too small to show even after others have cancelled.
func sum(terms ...number) number {
	total := whole(0)
	for _, term := range bySize(terms) {
		switch {
		case total.sign() == 0:
			total.fraction, total.twos = term.fraction, term.twos
		case total.top(2)-term.top(2) > workingBits:
			total.isRough = true
		default:
			total.fraction = new(big.Rat).Add(total.fraction, term.inUnitsOf(total.twos))
		}
		total.isRough = total.isRough || term.isRough
	}
	return total
}

// bySize returns the terms other than zero, the greatest first.
func bySize(terms []number) []number {
	terms = slices.DeleteFunc(slices.Clone(terms), func(x number) bool { return x.sign() == 0 })
	slices.SortStableFunc(terms, func(x, y number) int { return cmp.Compare(y.top(2), x.top(2)) })
	return terms
}

// float returns the nearest float64, or an infinity.
func (x number) float() float64 {
	if x.sign() == 0 {
		return 0
	}
	top := x.top(2)
	f, _ := x.inUnitsOf(top).Float64()
	return math.Ldexp(f, int(min(max(top, -plainBits), plainBits)))
}

// text writes the number in decimal: in full if it has no more digits than most, and else the first few and "...".
// One that is vast or minute is written as a multiple of a power of two.
func (x number) text(most, few int) string {
	switch {
	case x.sign() == 0:
		return "0"
	case x.sign() < 0:
		return "-" + x.negated().text(most, few)
	}
	if top := x.top(2); max(top, -top) > plainBits {
		return fmt.Sprintf("%s × 2^%d", x.over(power(2, top)).text(most, few), top)
	}
	top, most := x.top(10), max(most, few)
	scaled := x.over(power(10, top+1-int64(most))).inUnitsOf(0)
	digits, more := new(big.Int).Quo(scaled.Num(), scaled.Denom()).String(), ""
	if scaled.IsInt() && !x.isRough {
		digits = strings.TrimRight(digits, "0")
	} else {
		digits, more = digits[:few], "..."
	}
	const lowestPlain, highestPlain = -6, 20
	switch point := int(top) + 1; {
	case top < lowestPlain || top > highestPlain || more != "" && point >= len(digits):
		return fmt.Sprintf("%s%se%+d", withPoint(digits, 1), more, top)
	case point <= 0:
		return "0." + strings.Repeat("0", -point) + digits + more
	default:
		return withPoint(digits+strings.Repeat("0", max(point-len(digits), 0)), point) + more
	}
}

func withPoint(digits string, point int) string {
	return strings.TrimSuffix(digits[:point]+"."+digits[point:], ".")
}
