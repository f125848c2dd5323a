package vectors

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

const (
	flagBits = 5
	allFlags = format.Flags(1<<flagBits - 1)
)

// fromHex fills in a vector, whose format and operation are set, from its operands and result. Its flags come first.
func (v *Vector) fromHex(operands []string, result string, strict bool) (err error) {
	to := v.ResultFormat()
	words := make([]format.Word, 0, len(v.Case.Operands))
	for i, operand := range operands {
		from := v.operandFormat(i)
		word, err := hexField(operand, from.Width())
		if err != nil {
			return fmt.Errorf("%s operand %w", from.Name(), err)
		}
		words = append(words, word)
	}
	v.Case.SetOperands(words...)
	if v.Want.Result, err = hexField(result, to.Width()); err != nil {
		return fmt.Errorf("%s result %w", to.Name(), err)
	}
	if !strict {
		v.Match = Loosely(to, v.Want)
	}
	return nil
}

// flagsField reads flags in hex or by name. They may lack a leading zero, since a digit lost there can only add a mismatch.
func flagsField(field string) (format.Flags, error) {
	digits := bareDigits(field)
	if !isHex(digits) {
		flags, err := format.ParseFlags(strings.ReplaceAll(field, "|", "+"))
		if err != nil {
			return 0, fmt.Errorf("flags field %.70q is neither hexadecimal nor names such as overflow+inexact", field)
		}
		return flags, nil
	}
	if len(digits) > 2 {
		return 0, fmt.Errorf("flags field %.70q has %d hex digits, not 1 or 2", field, len(digits))
	}
	flags := hexValue(digits[len(digits)-1])
	if len(digits) == 2 {
		flags |= hexValue(digits[0]) << 4
	}
	if flags > int(allFlags) {
		return 0, fmt.Errorf("flags field %q does not fit in %d bits", field, flagBits)
	}
	return format.Flags(flags), nil
}

// Loosely leaves free what x86, ARM and RISC-V each do in their own way.
func Loosely(result format.Format, want format.Outcome) Match {
	_, isInteger := result.(format.Integer)
	switch {
	case isInteger && result != format.Truth && want.Flags&format.Invalid != 0:
		return AnyResult
	case result.Value(want.Result).Class == format.QuietNaN:
		return SameClass
	}
	return SameBits
}

// hexField reads bits. It insists on every digit, since a lost one is how damage shows.
func hexField(field string, width int) (word format.Word, err error) {
	digits := bareDigits(field)
	if !isHex(digits) {
		return word, fmt.Errorf("%.70q is not hexadecimal", field)
	}
	if want := hexDigits(width); len(digits) != want {
		return word, fmt.Errorf("%.70q has %d hex digits, not %d", field, len(digits), want)
	}
	if hexValue(digits[0])>>((width-1)%4+1) != 0 {
		return word, fmt.Errorf("%q does not fit in %d bits", field, width)
	}
	for i := range len(digits) {
		word[i/16] |= uint64(hexValue(digits[len(digits)-1-i])) << (i % 16 * 4)
	}
	return word, nil
}

func hexDigits(width int) int { return (width + 3) / 4 }

// bareDigits drops the marks of C and Verilog: 0x3f800000, 32'h3f80_0000.
func bareDigits(field string) string {
	if base := strings.TrimLeft(field, "0123456789"); len(base) > 2 && strings.EqualFold(base[:2], "'h") {
		field = base[2:]
	} else if len(field) > 2 && strings.EqualFold(field[:2], "0x") {
		field = field[2:]
	}
	return strings.ReplaceAll(field, "_", "")
}

func isHex(digits string) bool {
	for i := range len(digits) {
		if hexValue(digits[i]) < 0 {
			return false
		}
	}
	return digits != ""
}

func hexValue(c byte) int {
	switch lower := c | ' '; {
	case '0' <= c && c <= '9':
		return int(c - '0')
	case 'a' <= lower && lower <= 'f':
		return int(lower-'a') + 10
	}
	return -1
}

// withoutComment splits a line into fields, up to a # or //.
func withoutComment(text string) []string {
	text, _ = cutComment(text)
	return strings.Fields(text)
}

func cutComment(text string) (before string, found bool) {
	before, _, _ = strings.Cut(text, "#")
	before, _, _ = strings.Cut(before, "//")
	return before, len(before) < len(text)
}
