package vectors

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

func fpgenInDecimal(f format.Decimal) fpgenFormat {
	return fpgenFormat{
		format: f,
		number: func(text string) (format.Word, error) { return fpgenDecimal(f, text) },
		amend: func(v *Vector) {
			// These lines leave out inexact, even where the wrapped result is.
			if v.Want.Flags&v.Case.Traps&(format.Overflow|format.Underflow) != 0 {
				v.Unsure = format.Inexact
			}
		},
	}
}

var fpgenDecimalFinite = regexp.MustCompile(`^[+-]0*(\d+)e([+-]?\d{1,6})$`)

func fpgenDecimal(f format.Decimal, text string) (format.Word, error) {
	text = strings.ReplaceAll(text, "\u2212", "-")
	if hex, isBits := strings.CutPrefix(text, "dpd_"); isBits {
		return hexField(hex, f.Width())
	}
	v := format.Value{Negative: text[0] == '-'}
	switch text {
	case "q":
		v.Class = format.QuietNaN
	case "s":
		v.Class = format.SignalingNaN
	case "+inf", "-inf":
		v.Class = format.Infinite
	default:
		parts := fpgenDecimalFinite.FindStringSubmatch(text)
		if parts == nil {
			return format.Word{}, fmt.Errorf("%.70q is not a number such as +125e-2, -inf, Q, S or DPD_ and hex digits", text)
		}
		exponent, _ := strconv.Atoi(parts[2])
		if least, greatest := f.Exponents(); len(parts[1]) > f.Precision() || exponent < least || exponent > greatest {
			return format.Word{}, fmt.Errorf("%.70q does not fit %s, which has %d digits and exponents from %d to %d",
				text, f.Name(), f.Precision(), least, greatest)
		}
		v.Coefficient, _ = new(big.Int).SetString(parts[1], 10)
		v.Exponent = int64(exponent)
	}
	return f.Word(v), nil
}
