package vectors

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

func fpgenInBinary(f format.IEEE) fpgenFormat {
	return fpgenFormat{
		format: f,
		number: func(text string) (format.Word, error) { return fpgenBinary(f, text) },
		amend:  func(v *Vector) { v.TinyBefore = true },
	}
}

// fpgenFinite is sign, hidden bit, fraction field (right-aligned, unlike C's) and exponent.
var fpgenFinite = regexp.MustCompile(`^[+-]([01])\.([0-9a-f]+)p([+-]?\d{1,6})$`)

func fpgenBinary(f format.IEEE, text string) (format.Word, error) {
	text = strings.ReplaceAll(text, "\u2212", "-")
	var fraction format.Word
	field := 2*f.Bias() + 1
	switch text {
	case "q":
		fraction = fraction.WithBit(f.FractionBits-1, true)
	case "s":
		fraction = fraction.WithBit(f.FractionBits-2, true)
	case "+inf", "-inf":
	case "+zero", "-zero":
		field = 0
	default:
		parts := fpgenFinite.FindStringSubmatch(text)
		if parts == nil {
			return fraction, fmt.Errorf("%.70q is not a number such as +1.400000P-3, -Zero, +Inf, Q or S", text)
		}
		var err error
		if fraction, err = hexField(parts[2], f.FractionBits); err != nil {
			return fraction, fmt.Errorf("%s fraction %w", f.Name(), err)
		}
		exponent, _ := strconv.Atoi(parts[3])
		if field = exponent + f.Bias(); field < 1 || field > 2*f.Bias() || parts[1] == "0" && field != 1 {
			return fraction, fmt.Errorf("the exponent of %q does not fit %s", text, f.Name())
		}
		if parts[1] == "0" {
			field = 0
		}
	}
	bits := big.NewInt(int64(field))
	bits.Lsh(bits, uint(f.FractionBits)).Or(bits, fraction.Int())
	return format.WordOf(bits).WithBit(f.Width()-1, text[0] == '-'), nil
}
