package vectors

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

const flagBits = 5

// fromHex fills in a vector, whose format and operation are set, from its operands, result and flags.
func (v *Vector) fromHex(fields []string, strict bool) (err error) {
	op := v.Case.Op
	if len(fields) != op.Arity()+2 {
		return fmt.Errorf("a line of %v has %d fields (operands, result, flags), but this has %d", op, op.Arity()+2, len(fields))
	}
	operand, result := op.Operand(v.Format), op.Result(v.Format)
	for i := range op.Arity() {
		if v.Case.Operands[i], err = hexField(fields[i], operand.Width()); err != nil {
			return fmt.Errorf("%s operand %w", operand.Name(), err)
		}
	}
	if v.Want.Result, err = hexField(fields[op.Arity()], result.Width()); err != nil {
		return fmt.Errorf("%s result %w", result.Name(), err)
	}
	flags, err := hexField(fields[op.Arity()+1], flagBits)
	if err != nil {
		return fmt.Errorf("flags field %w", err)
	}
	if v.Want.Flags = format.Flags(flags[0]); !strict {
		v.Match = loosely(result, v.Want)
	}
	return nil
}

// loosely leaves free what x86, ARM and RISC-V each do in their own way.
func loosely(result format.Format, want format.Outcome) Match {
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
	if want := (width + 3) / 4; len(digits) != want {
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
	text, _, _ = strings.Cut(text, "#")
	text, _, _ = strings.Cut(text, "//")
	return strings.Fields(text)
}
