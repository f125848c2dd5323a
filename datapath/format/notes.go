package format

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// OperandNotes warns of what someone who typed an operand may not expect of Parse: that
// the number is beyond the format's range, or that what looks like raw bits is read as a decimal.
func OperandNotes(f Format, text string, mode Rounding) (notes []string) {
	word, err := f.Parse(text, mode)
	written, noNumber := parseNumber(text)
	if _, isDump := f.(byteForm); isDump || err != nil || noNumber != nil || written.Class != Finite {
		return nil
	}
	if spelling, bits, ok := likeBits(f, tidy(text)); ok && bits != word {
		notes = append(notes, fmt.Sprintf("%s is read as a decimal number; for raw bits write %s, which is %s in %s",
			quote(text), spelling, f.Text(bits), f.Name()))
	}
	if fate := outOfRange(written, f.Value(word)); fate != "" {
		read := f.Text(word)
		if exact := ExactNote(f, word); exact != "" {
			read += " (" + exact + ")"
		}
		notes = append(notes, fmt.Sprintf("%s %s in %s, and is read as %s", quote(text), fate, f.Name(), read)+finiteTwinNote(f, text, mode, word))
	}
	return notes
}

// finiteTwinNote points from a format such as e4m3 to its namesake with no infinities, if that holds a number which overflowed.
func finiteTwinNote(f Format, text string, mode Rounding, read Word) string {
	twin, err := Named(f.Name() + "fn")
	if err != nil || f.Value(read).Class != Infinite {
		return ""
	}
	written, _ := parseNumber(text)
	if word, err := twin.Parse(text, mode); err != nil || outOfRange(written, twin.Value(word)) != "" {
		return ""
	}
	return fmt.Sprintf("; OCP's format, which has no infinities and reaches further, is %s", twin.Name())
}

// outOfRange says what became of a finite number, if that is more than rounding.
// Directed modes and Jones's format stop at the ends of the range, with no infinity or zero to show it.
func outOfRange(written, read Value) string {
	const overflows, underflows = "overflows", "underflows"
	const farBeyond = 8 // more than the error of two rough logarithms
	switch {
	case written.Coefficient.Sign() == 0:
		return ""
	case read.Symbol == UN, read.Class == Finite && read.Coefficient.Sign() == 0:
		return underflows
	case read.Class != Finite, written.roughLog2() > read.roughLog2()+farBeyond:
		return overflows
	}
	switch units := written.inUnitsOf(read); {
	case units.whole.Cmp(read.Coefficient) > 0:
		return overflows
	case units.whole.Sign() == 0 && !units.half:
		return underflows
	}
	return ""
}

// padded matches a zero that no decimal number needs, as in 0400 or 3e00.
var padded = regexp.MustCompile(`(^|e)0\d`)

// likeBits returns the raw bits that a decimal looks like: it has a digit for every bit of the
// format, or for every four. Many ordinary numbers have the latter, such as 1000 and 16777216. So
// these count only if they are padded with zeros, or if as bits they are a likelier operand.
func likeBits(f Format, text string) (spelling string, bits Word, ok bool) {
	digits := strings.ReplaceAll(text, "_", "")
	switch len(digits) {
	case f.Width():
		spelling = "0b" + text
	case (f.Width() + 3) / 4:
		spelling = "0x" + text
	}
	bits, isBits, err := parseBits(f, spelling)
	if !isBits || err != nil {
		return "", Word{}, false
	}
	n, err := strconv.ParseUint(digits, 10, 64)
	isPowerOfTwo := err == nil && n&(n-1) == 0
	return spelling, bits, len(digits) == f.Width() || padded.MatchString(digits) || !isPowerOfTwo && isLikelyOperand(f, bits)
}

// isLikelyOperand reports whether a word is special, or near 1 for a format of its width:
// within a factor of 16 for 16 bits, and of a million for 32. No word of a narrower format is.
func isLikelyOperand(f Format, word Word) bool {
	const narrow = 12
	v := f.Value(word)
	if f.Width() <= narrow {
		return false
	}
	return v.Class != Finite || v.Coefficient.Sign() == 0 || math.Abs(float64(v.topBit())) <= float64(f.Width()-narrow)
}
