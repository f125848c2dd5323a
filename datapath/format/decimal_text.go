package format

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// lowestPlainDecimal is the lowest place of a first digit that the scientific string writes with no exponent.
const lowestPlainDecimal = -6

var nanWithPayload = regexp.MustCompile(`^([sq]?nan)(\d+)$`)

// Text implements [Format]. It is the scientific string of the General Decimal
// Arithmetic specification, which keeps trailing zeros, and a NaN's sign and payload.
func (f Decimal) Text(word Word) string {
	v := f.Value(word)
	digits := v.Coefficient.String()
	top := int(v.Exponent) + len(digits) - 1
	var text string
	switch {
	case v.Class == Infinite:
		text = "Infinity"
	case v.Class == QuietNaN:
		text = "NaN" + strings.TrimPrefix(digits, "0")
	case v.Class == SignalingNaN:
		text = "sNaN" + strings.TrimPrefix(digits, "0")
	case v.Exponent > 0 || top < lowestPlainDecimal:
		text = fmt.Sprintf("%sE%+d", withPoint(digits, 1), top)
	default:
		text = withPoint(strings.Repeat("0", max(-top, 0))+digits, max(top, 0)+1)
	}
	if v.Negative {
		return "-" + text
	}
	return text
}

// Parse implements [Format]. A number keeps the exponent that it was written
// with, as far as it can, and a NaN may have a payload, as in NaN123.
func (f Decimal) Parse(text string, mode Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	unsigned, negative := cutSign(tidy(text))
	if match := nanWithPayload.FindStringSubmatch(unsigned); match != nil {
		payload := strings.TrimLeft(match[2], "0")
		if len(payload) >= f.Precision() {
			return Word{}, fmt.Errorf("%s has a payload of %d digits, but %s holds %d", quote(text), len(payload), f.Name(), f.Precision()-1)
		}
		v, err := parseNumber(match[1])
		v.Negative, v.Coefficient = negative, digitsValue(payload, 10)
		return f.Word(v), err
	}
	v, err := parseNumber(text)
	if err != nil {
		return Word{}, err
	}
	if v.Class == Finite {
		v = f.nearest(v, mode)
	}
	return f.Word(v), nil
}

// nearest rounds a finite value into the format. One that needs no rounding gets
// the exponent nearest to its own, or to 0 if it was written in binary.
func (f Decimal) nearest(v Value, mode Rounding) Value {
	least, greatest := f.Exponents()
	var preferred int64
	if v.Radix == 10 {
		preferred = min(max(v.Exponent, int64(least)), int64(greatest))
	}
	result := Value{Negative: v.Negative, Coefficient: v.Coefficient, Radix: 10, Exponent: preferred}
	if v.Coefficient.Sign() == 0 {
		return result
	}

	ten := big.NewInt(10)
	limit := new(big.Int).Exp(ten, big.NewInt(int64(f.Precision())), nil)
	result.Exponent = max(v.topDigit()+1-int64(f.Precision()), int64(least))
	digits := cut{whole: new(big.Int).Sub(limit, big.NewInt(1)), half: true, sticky: true}
	if result.Exponent <= int64(greatest) {
		digits = v.scaled(-result.Exponent, -result.Exponent)
	}
	result.Coefficient, result.Exponent = digits.rounded(mode, v.Negative), min(result.Exponent, int64(greatest))

	dropsZero := func() bool {
		if digits.half || digits.sticky {
			return result.Coefficient.Cmp(limit) == 0
		}
		return result.Exponent < preferred && new(big.Int).Rem(result.Coefficient, ten).Sign() == 0
	}
	for dropsZero() {
		result.Coefficient.Quo(result.Coefficient, ten)
		result.Exponent++
	}
	if result.Exponent > int64(greatest) {
		result.Class = Infinite
	}
	return result
}
