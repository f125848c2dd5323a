package numerals

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/fpusim/fpusim/datapath/format"
)

// Print returns a word as text.
func (c *Converter) Print(x format.Word, form Form) string {
	switch {
	case c.isOverflow(x):
		return overflowText
	case c.isZero(x):
		return "0"
	case c.format.Value(x).Negative:
		return "-" + c.Print(c.operate(format.Neg, x), form)
	case form.Method == ByDivision:
		n, known := c.byDivision(x, form.Base)
		return n.text(form, known)
	}
	n, known := c.rounded(x, form.Method)
	return n.text(form, known)
}

// rounded prints on the spot, after adding a five in the first place that is not shown.
func (c *Converter) rounded(x format.Word, method Method) (n numeral, count int) {
	x, places := c.scale(x)
	count = len(c.cellLimit)
	wholeDigits := 1
	for wholeDigits < count && c.holds(format.Le, c.constant("1", wholeDigits), x) {
		wholeDigits++
	}
	switch {
	case method == Calculator:
		count -= 2
	case c.holds(format.Lt, c.constant(c.largestCell(), wholeDigits-count), x):
		count--
	default:
		return c.digits(x, places, count), count
	}
	return c.digits(c.operate(format.Add, x, c.constant("5", wholeDigits-count-1)), places, count), count
}

// largestCell is 2^n - 1. No power of two ends in 0.
func (c *Converter) largestCell() string {
	digits := []byte(c.cellLimit)
	digits[len(digits)-1]--
	return string(digits)
}

// scale exchanges binary places for decimal ones, until x is from 1 to below 2^n.
// It never puts a larger number below a smaller one, which [Converter.Read] relies on.
func (c *Converter) scale(x format.Word) (_ format.Word, places int) {
	for ; c.holds(format.Lt, x, c.constant("1", 0)); places-- {
		x = c.operate(format.TimesTen, x)
	}
	for ; places >= 0 && c.holds(format.Le, c.constant(c.cellLimit, 0), x); places++ {
		x = c.operate(format.Tenth, x)
	}
	// A tenth falls a little short, and may cross the bound that the number before it kept.
	if bound := c.constant(c.cellLimit, -1); places > 0 && c.holds(format.Le, x, bound) {
		line := c.numberLine(false)
		x = line.word(step(line.place(bound), 1))
	}
	return x, places
}

// digits takes the whole part apart by tenths, and the fraction by tens.
func (c *Converter) digits(x format.Word, places, count int) numeral {
	var digits []byte
	for whole := c.operate(format.FInt, x); !c.isZero(whole); {
		var last format.Word
		whole, last = c.divideByTen(whole)
		digits = append(digits, c.digit(last))
	}
	slices.Reverse(digits)
	beforePoint := len(digits)
	for len(digits) < count {
		if x = c.operate(format.FFrac, x); c.isZero(x) {
			break
		}
		x = c.operate(format.TimesTen, x)
		digits = append(digits, c.digit(c.operate(format.FInt, x)))
	}
	return numeralOf(string(digits), beforePoint+places, count)
}

// divideByTen is exact, since the remainder shows where a tenth fell short.
func (c *Converter) divideByTen(whole format.Word) (quotient, remainder format.Word) {
	ten := c.constant("1", 1)
	if c.holds(format.Lt, whole, ten) {
		return format.Word{}, whole
	}
	quotient = c.operate(format.FInt, c.operate(format.Tenth, whole))
	remainder = c.operate(format.Sub, whole, c.operate(format.TimesTen, quotient))
	for c.holds(format.Le, ten, remainder) {
		quotient, remainder = c.operate(format.Add, quotient, c.constant("1", 0)), c.operate(format.Sub, remainder, ten)
	}
	return quotient, remainder
}

// digit returns the character of a whole number below ten.
func (c *Converter) digit(x format.Word) byte {
	v := c.format.Value(x)
	return alphabet[new(big.Int).Rsh(v.Coefficient, uint(-v.Exponent)).Uint64()]
}

// byDivision scales x to an integer of as many digits as a cell holds, whose remainders are those digits.
func (c *Converter) byDivision(x format.Word, base int) (n numeral, count int) {
	radix, least, limit := big.NewInt(int64(base)), big.NewInt(1), big.NewInt(int64(base))
	cellLimit := new(big.Int).Lsh(big.NewInt(1), uint(c.format.MantissaBits))
	for count = 1; new(big.Int).Mul(limit, radix).Cmp(cellLimit) <= 0; count++ {
		least.Set(limit)
		limit.Mul(limit, radix)
	}

	places, factor := 0, c.constant(strconv.Itoa(base), 0)
	for bound := c.constant(least.String(), 0); c.holds(format.Lt, x, bound); places-- {
		x = c.operate(format.Mul, x, factor)
	}
	for bound := c.constant(limit.String(), 0); c.holds(format.Le, bound, x); places++ {
		x = c.operate(format.Div, x, factor)
	}
	var digits []byte
	divisor := format.Word{uint64(base)}
	for cell := c.operate(format.ToCell, x); cell != (format.Word{}); cell = c.operate(format.IDiv, cell, divisor) {
		digits = append(digits, alphabet[c.operate(format.IRem, cell, divisor)[0]])
	}
	slices.Reverse(digits)
	return numeralOf(string(digits), len(digits)+places, count), count
}
