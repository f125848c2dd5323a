package vectors

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

var errDotAlone = errors.New("dot products need a file of their own, with rows of a0.. b0.. c and the result")

// GPUOf returns the GPU that a file's name has, as h100.binary16.binary32.txt does, or "".
func GPUOf(name string) string {
	words := wordsOf(name)
	for _, gpu := range control.GPUs() {
		if slices.Contains(words, gpu.Name) {
			return gpu.Name
		}
	}
	return ""
}

// binaryFormatsIn returns those that a file's name has, in order.
func binaryFormatsIn(name string) (formats []format.IEEE) {
	for _, word := range wordsOf(name) {
		if f, _ := format.Named(word); f != nil {
			if f, ok := f.(format.IEEE); ok {
				formats = append(formats, f)
			}
		}
	}
	return formats
}

// holdsDots reports whether a file that names no other operation is of dot products.
func (f File) holdsDots() bool {
	return f.Dot.Terms > 0 || slices.Contains(wordsOf(f.Name), format.Dot.String()) || GPUOf(f.Name) != "" && len(binaryFormatsIn(f.Name)) > 0
}

// namedDot returns the rule that the name gives: the format of the elements, and then that of
// c and the result. What it leaves out is as the unit has it. The rows give the number of terms.
func (f File) namedDot() (rule format.DotRule, err error) {
	formats, isMeasured := binaryFormatsIn(f.Name), GPUOf(f.Name) != ""
	switch own, isBinary := f.Format.(format.IEEE); {
	case len(formats) > 0:
		rule.Element = formats[0]
	case isBinary:
		rule.Element = own
	default:
		return rule, errors.New("cannot tell the format of these dot products; name the file like h100.binary16.binary32.txt")
	}
	if rule.Accumulator = format.Binary32; f.Dot.Terms > 0 && f.Dot.Element == rule.Element {
		rule.Accumulator, rule.Scaled = f.Dot.Accumulator, f.Dot.Scaled && !isMeasured
	}
	if len(formats) > 1 {
		rule.Accumulator = formats[1]
	}
	rule.Scaled = rule.Scaled || slices.Contains(wordsOf(f.Name), "mx")
	return rule, nil
}

// layOutDot takes the cells in the operands' order, or in that of a header which names them as the ports are.
func (t *table) layOutDot(above []string, row []string) error {
	if t.Columns != nil {
		return errors.New("--columns is not for dot products; their rows are a0.. b0.. c, any scales, the result and any flags, or as a header with those names says")
	}
	rule, err := t.namedDot()
	if err != nil {
		return err
	}
	for _, line := range above {
		if names := headerOf(line, t.separator); len(names) == len(filled(row)) && slices.ContainsFunc(names, func(name string) bool { return plainHeading(name) == "a0" }) {
			t.header = line
		}
	}
	if t.header != "" {
		err = t.layOutDotByHeader(&rule, headerOf(t.header, t.separator))
	} else {
		err = t.layOutDotInOrder(&rule, filled(row))
	}
	t.template.Format, t.template.Own = rule.Element, new(rule.Signature())
	return err
}

func (t *table) layOutDotInOrder(rule *format.DotRule, row []string) error {
	blanks := max(slices.IndexFunc(row, func(cell string) bool { return cell != "" }), 0)
	// The cells besides the factors are even in number, unless flags follow.
	cells, others := len(row)-blanks, 2
	if rule.Scaled {
		others += 2
	}
	hasFlags := cells%2 == 1
	if rule.Terms = (cells - others) / 2; rule.Terms < 1 {
		return fmt.Errorf("a line of dot has a0.. b0.. c, any scales, the result and any flags, but this has only %d fields", cells)
	}
	if last := row[len(row)-1]; hasFlags && isHex(bareDigits(last)) && len(bareDigits(last)) > 2 {
		return fmt.Errorf("a line of dot has as many a as b, so an even number of fields unless flags end it; this has %d, and %.30q is no flags", cells, last)
	}
	t.layout = slices.Repeat(Layout{skipColumn}, blanks)
	for i := range rule.Signature().Operands {
		t.layout, t.places = append(t.layout, operandA), append(t.places, i)
	}
	if t.layout = append(t.layout, resultColumn); hasFlags {
		t.layout = append(t.layout, flagsColumn)
	}
	return nil
}

func (t *table) layOutDotByHeader(rule *format.DotRule, names header) error {
	plain := make([]string, len(names))
	for i, name := range names {
		plain[i] = strings.Map(func(r rune) rune { return map[bool]rune{false: r, true: -1}[strings.ContainsRune("_[] ", r)] }, strings.ToLower(name))
	}
	for slices.Contains(plain, fmt.Sprint("a", rule.Terms)) {
		rule.Terms++
	}
	var operands []string
	for i := range 2 * rule.Terms {
		operands = append(operands, fmt.Sprintf("%c%d", "ab"[i/rule.Terms], i%rule.Terms))
	}
	if operands, rule.Scaled = append(operands, "c"), slices.Contains(plain, "scalea"); rule.Scaled {
		operands = append(operands, "scalea", "scaleb")
	}
	isWhole := rule.Terms > 0
	for i, name := range plain {
		c := columnOf(names[i])
		if place := slices.Index(operands, name); place >= 0 {
			isWhole = isWhole && !slices.Contains(t.places, place)
			c, t.places = operandA, append(t.places, place)
		} else if c <= operandC || c == opColumn || c == unknownColumn || c != skipColumn && t.layout.has(c) {
			isWhole = false
		}
		t.layout = append(t.layout, c)
	}
	if !isWhole || len(t.places) != len(operands) || !t.layout.has(resultColumn) {
		return fmt.Errorf("cannot read the header %.80q; that of dot products has each of a0, a1.., b0, b1.., c and result once, and may have scale_a, scale_b, flags, round and random",
			strings.Join(names, ","))
	}
	return nil
}

// dotOperands picks a row's operands, in their own order.
func (t *table) dotOperands(cells []string) []string {
	operands, places := make([]string, len(t.places)), t.places
	for i, c := range t.layout {
		if c == operandA {
			operands[places[0]], places = cells[i], places[1:]
		}
	}
	return operands
}

// DotOf returns what the signature of a dot product tells of its rule.
func DotOf(s *format.Signature) format.DotRule {
	c := len(s.Operands) - 1
	if s.Operands[c] == (format.Scale{}) {
		c -= 2
	}
	return format.DotRule{Terms: c / 2, Element: s.Operands[0].(format.IEEE), Accumulator: s.Result.(format.IEEE), Scaled: c < len(s.Operands)-1}
}
