package explain

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// jonesPlaces are the bits after the point of Jones's mantissa.
const jonesPlaces = 31

// describe says what a word's fields are, and what they stand for.
func describe(f format.Format, word format.Word) string {
	var fields []string
	for _, field := range f.Fields() {
		fields = append(fields, field.Name+" "+bitsOf(word, field))
	}
	return fmt.Sprintf("%s has %s.\n%s", word.Hex(f.Width()), strings.Join(fields, ", "), meaning(f, word))
}

// summarize is [describe] in one line, for one of many operands.
func summarize(f format.Format, word format.Word) string {
	var fields []string
	for _, field := range f.Fields() {
		fields = append(fields, bitsOf(word, field))
	}
	return strings.Join(fields, " ") + " is " + numeral(f, word)
}

// inDecimal writes a word's own value, where its short text would only be near it.
func inDecimal(f format.Format, word format.Word) string {
	if v := f.Value(word); format.ExactNote(f, word) != "" && max(v.Exponent, -v.Exponent) <= plainBits {
		return decimalOf(numberOf(v), f)
	}
	return f.Text(word)
}

// numeral writes a binary number with its point and in decimal, and anything else as its text.
func numeral(f format.Format, word format.Word) string {
	if isNumber(f.Value(word)) {
		switch f := f.(type) {
		case format.Enhanced:
			return numeral(f.Plain, word)
		case format.IEEE, format.Wehner:
			return scientific(f, word, gridOf(f).digits-1)
		case format.Jones:
			return scientific(f, word, jonesPlaces)
		}
	}
	return f.Text(word)
}

func isNumber(v format.Value) bool { return v.Class == format.Finite && v.Coefficient.Sign() != 0 }

func bitsOf(word format.Word, field format.Field) string {
	return fmt.Sprintf("%0*b", field.Width, valueOf(word, field))
}

func valueOf(word format.Word, field format.Field) *big.Int {
	bits := word.Low(field.Low + field.Width).Int()
	return bits.Rsh(bits, uint(field.Low))
}

func exponentField(f format.Format, word format.Word) int64 {
	for _, field := range f.Fields() {
		if field.Name == "exponent" {
			return valueOf(word, field).Int64()
		}
	}
	return 0
}

// scientific writes a binary number as its word holds it, with so many places after the point, and then in decimal.
func scientific(f format.Format, word format.Word, places int) string {
	v := f.Value(word)
	text := fmt.Sprintf("%s%s × 2^%d", signOf(v), withPoint(fmt.Sprintf("%0*b", places+1, v.Coefficient), 1), v.Exponent+int64(places))
	if max(v.Exponent, -v.Exponent) > plainBits {
		return text + ", or about " + f.Text(word)
	}
	return text + " = " + decimalOf(numberOf(v), f)
}

func signOf(v format.Value) string {
	if v.Negative {
		return "-"
	}
	return ""
}

func meaning(f format.Format, word format.Word) string {
	switch f := f.(type) {
	case format.Enhanced:
		if symbol := f.Value(word).Symbol; symbol != format.NoSymbol {
			return fmt.Sprintf("It is a quiet NaN, which this unit reads as the symbol %s: %s.", f.Text(word), symbolMeanings[symbol])
		}
		return meaning(f.Plain, word)
	case format.IEEE:
		return binaryMeaning(f, word)
	case format.Extended:
		if isNumber(f.Value(word)) {
			return fmt.Sprintf("The exponent has the bias %d, and no bit is hidden: %s.", f.Hidden().Bias(), scientific(f, word, f.Hidden().FractionBits))
		}
	case format.Decimal:
		return decimalMeaning(f, word)
	case format.Wehner:
		return wehnerMeaning(f, word)
	case format.Jones:
		if !isNumber(f.Value(word)) {
			return "A mantissa of 0 is zero, whatever the exponent."
		}
		return fmt.Sprintf("Both are in two's complement, with the point after the mantissa's sign bit: %s.", scientific(f, word, jonesPlaces))
	case format.Scale:
		return fmt.Sprintf("A scale is a power of two, with the bias %d: %s.", f.Range().MaxExponent, f.Text(word))
	case format.Integer:
		if f.Signed {
			return fmt.Sprintf("In two's complement that is %s.", f.Text(word))
		}
		return fmt.Sprintf("As an unsigned integer that is %s.", f.Text(word))
	}
	return fmt.Sprintf("That is %s.", f.Text(word))
}

var symbolMeanings = map[format.Symbol]string{
	format.OV:    "a finite magnitude above the largest number",
	format.UN:    "a magnitude between zero and the smallest number",
	format.Indet: "a value of which nothing is known",
}

func binaryMeaning(f format.IEEE, word format.Word) string {
	switch v, field := f.Value(word), exponentField(f, word); {
	case v.Class == format.Infinite:
		return fmt.Sprintf("An exponent of all ones with a fraction of 0 is an infinity: %s.", f.Text(word))
	case v.Class != format.Finite && !f.Range().Infinities:
		return fmt.Sprintf("%s sets these bits aside for NaN, which is not a number.", f.Name())
	case v.Class == format.QuietNaN:
		return "An exponent of all ones with a fraction other than 0 is a NaN, not a number. Its first fraction bit is 1, so it is quiet."
	case v.Class == format.SignalingNaN:
		return "An exponent of all ones with a fraction other than 0 is a NaN, not a number. Its first fraction bit is 0, so it signals."
	case !isNumber(v):
		return fmt.Sprintf("An exponent and a fraction of 0 are a zero: %s.", f.Text(word))
	case field == 0:
		return fmt.Sprintf("An exponent of 0 marks a subnormal, whose hidden bit is 0 and whose exponent is 1 - %d: %s.", f.Bias(), scientific(f, word, f.FractionBits))
	default:
		return fmt.Sprintf("The hidden bit is 1, and the exponent less its bias is %d - %d: %s.", field, f.Bias(), scientific(f, word, f.FractionBits))
	}
}

func decimalMeaning(f format.Decimal, word format.Word) string {
	switch v := f.Value(word); v.Class {
	case format.Infinite:
		return fmt.Sprintf("The combination 11110 is an infinity: %s.", f.Text(word))
	case format.QuietNaN:
		return "The combination 11111 is a NaN, not a number. The next bit is 0, so it is quiet."
	case format.SignalingNaN:
		return "The combination 11111 is a NaN, not a number. The next bit is 1, so it signals."
	default:
		digits := fmt.Sprintf("%0*d", f.Precision(), v.Coefficient)
		declets := make([]string, 0, len(digits)/3)
		for at := 1; at < len(digits); at += 3 {
			declets = append(declets, digits[at:at+3])
		}
		return fmt.Sprintf("The combination holds the first digit, %s, and each declet of ten bits three more: %s. "+
			"The combination and the continuation give the exponent, which less its bias is %d - %d: %s%v × 10^%d = %s.",
			digits[:1], strings.Join(declets, " "), v.Exponent+int64(f.Bias()), f.Bias(), signOf(v), v.Coefficient, v.Exponent, f.Text(word))
	}
}

func wehnerMeaning(f format.Wehner, word format.Word) string {
	switch v := f.Value(word); {
	case v.Class != format.Finite:
		return "The word of all ones means overflow."
	case !isNumber(v):
		return "An exponent of 0 is zero, whatever the mantissa."
	}
	return fmt.Sprintf("The sign stands in place of the mantissa's top bit, a hidden 1, and the exponent less its bias is %d - %d: %s.",
		exponentField(f, word), 1<<(f.ExponentBits-1), scientific(f, word, f.MantissaBits-1))
}
