package vectors

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

const (
	operandWord  = `(op|opnd|operand|in|input|src|source|arg|rs|num|val|value|x|f)`
	expectedWord = `(expected|expect|exp|golden|ref|reference|want)`
)

// headings holds what people call each column, as [plainHeading] spells it. The first that matches counts.
var headings = []struct {
	column  column
	pattern *regexp.Regexp
}{
	{operandA, whole(operandWord + `?a|` + operandWord + `1|ain|lhs|left|augend|minuend|multiplicand|dividend|numerator|radicand|operand|input|in`)},
	{operandB, whole(operandWord + `?b|` + operandWord + `2|bin|rhs|right|subtrahend|multiplier|divisor|denominator`)},
	{operandC, whole(operandWord + `?c|` + operandWord + `3|cin`)},
	{flagsColumn, whole(expectedWord + `?(f?flags?|flgs?|exc|exceptions?|exceptionflags|status)` + expectedWord + `?`)},
	{resultColumn, whole(expectedWord + `|` + expectedWord + `?(result|res|r|out|output|answer|sum|difference|diff|product|prod|quotient|root|remainder)` + expectedWord + `?`)},
	{opColumn, whole(`op|operation|opcode|function`)},
	{modeColumn, whole(`f?rm|mode|rnd|round|rounding|(r|rnd|round|rounding)mode`)},
	{randomColumn, whole(`rand|random`)},
	{inexactColumn, flagHeading(`inexact|nx`)},
	{underflowColumn, flagHeading(`underflow|uf|unf`)},
	{overflowColumn, flagHeading(`overflow|of|ovf`)},
	{divideByZeroColumn, flagHeading(`div(ide|ision)?(by)?(zero|0)|dz|infinite`)},
	{invalidColumn, flagHeading(`invalid(op|operation)?|nv`)},
	{skipColumn, whole(`|id|no|nr|index|idx|row|line|(test|case|testcase)(id|no|name)?|name|label|comments?|notes?|remarks?|description|cycles?|latency|time`)},
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }

func flagHeading(names string) *regexp.Regexp { return whole(`(flag)?(` + names + `)(flag)?`) }

// decoration is all that may differ between "Operand A (hex)" and "operand_a".
var decoration = regexp.MustCompile(`\(.*\)|\[.*\]|[^\pL\d]|(hex|bits)$`)

func plainHeading(heading string) string {
	return decoration.ReplaceAllString(strings.ToLower(heading), "")
}

func columnOf(heading string) column {
	name := plainHeading(heading)
	for _, h := range headings {
		if h.pattern.MatchString(name) {
			return h.column
		}
	}
	return unknownColumn
}

func isKnownHeading(heading string) bool { return heading != "" && columnOf(heading) != unknownColumn }

func namesAnOutcome(heading string) bool {
	c := columnOf(heading)
	return c == resultColumn || c == flagsColumn
}

// header is the names above a table's columns.
type header []string

func headerOf(line string, s separator) header {
	cells := s.split(line)
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isPlain reports whether the names alone show this to be a header.
func (h header) isPlain() bool {
	return countOf(h, isKnownHeading) >= 2 && slices.ContainsFunc(h, namesAnOutcome)
}

func isPlainHeader(line string) bool {
	return slices.ContainsFunc(separators, func(s separator) bool { return s != spaces && headerOf(line, s).isPlain() })
}

// followsHeader reports whether a line stands where a first row must, so that it is no title however damaged it is.
func followsHeader(above, line string) bool {
	return slices.ContainsFunc(separators, func(s separator) bool {
		h := headerOf(above, s)
		return s != spaces && h.isPlain() && len(s.split(line)) >= len(h) && !headerOf(line, s).isPlain()
	})
}

// findHeader returns the line above a first row that names its columns, or "".
// Any sentence splits at spaces and a comment may say anything, so those count only if every name is known.
func findHeader(titles []string, comment string, s separator, row []string) (line string) {
	allKnown := func(h header) bool {
		return len(h) == len(row) && h.isPlain() && !slices.ContainsFunc(h, func(name string) bool { return columnOf(name) == unknownColumn })
	}
	best := -1
	if s != spaces && allKnown(headerOf(comment, s)) {
		line, best = comment, 0
	}
	for _, title := range titles {
		h := headerOf(title, s)
		fits := allKnown(h) || s != spaces && (h.isPlain() || len(h) > 1 && len(h) >= len(filled(row)) && len(h) <= len(row))
		if known := countOf(h, isKnownHeading); fits && known >= best {
			line, best = title, known
		}
	}
	return line
}

// resultOps holds the names of a result that tell the operation.
var resultOps = map[string]format.Op{"sum": format.Add, "difference": format.Sub, "product": format.Mul, "quotient": format.Div}

// impliedOp finds the operation of a header such as a,b,sum. With a third operand, a sum may be an fma's.
func (h header) impliedOp() (op format.Op, heading string) {
	if slices.ContainsFunc(h, func(name string) bool { return columnOf(name) == operandC || columnOf(name) == opColumn }) {
		return 0, ""
	}
	for _, name := range h {
		if op, found := resultOps[plainHeading(name)]; found {
			return op, name
		}
	}
	return 0, ""
}

// named gives each column the role that its name and its first cell leave in no doubt.
func (h header) named(arity int, row []string) (Layout, error) {
	names := make([]string, len(h))
	for i := range h {
		names[i] = plainHeading(h[i])
	}
	layout := make(Layout, 0, len(h))
	for i, name := range names {
		c := columnOf(name)
		if letter := slices.Index([]string{"x", "y", "z"}, name); letter >= 0 && slices.Contains(names, "x") {
			c = column(letter)
		}
		if _, err := format.ParseOp(cellAt(row, i)); c == opColumn && err != nil || c <= operandC && int(c) >= arity {
			c = unknownColumn
		}
		if twin := slices.Index(layout, c); twin >= 0 && c != skipColumn && c != unknownColumn {
			return nil, fmt.Errorf("the header's %.30q and %.30q could each be %s; %s", h[twin], h[i], columnNames[c], columnsAdvice)
		}
		layout = append(layout, c)
	}
	// Operands that are numbered from 0 would be taken one place off.
	if slices.ContainsFunc(names, operandZero.MatchString) {
		for i, c := range layout {
			if c <= operandC {
				layout[i] = unknownColumn
			}
		}
	}
	return layout, nil
}

var operandZero = whole(operandWord + `0`)

const columnsAdvice = "say what each column holds with --columns, as in a,b,skip,result,flags"

// layout places the columns whose names say nothing by their order: operands, result, flags. It reports whether there were any.
func (h header) layout(arity int, row []string) (layout Layout, guessed bool, err error) {
	if layout, err = h.named(arity, row); err != nil {
		return nil, false, err
	}
	guessed = layout.has(unknownColumn)
	missing := slices.DeleteFunc(plainLayout(arity), func(c column) bool {
		return layout.has(c) || layout.has(opColumn) && (c == operandB || c == operandC)
	})
	var open []int
	for i, c := range layout {
		if c == unknownColumn {
			layout[i], open = skipColumn, append(open, i)
		}
	}
	if len(open) > len(missing) {
		open = slices.DeleteFunc(open, func(i int) bool { return !isHex(bareDigits(cellAt(row, i))) })
	}
	if len(open) == len(missing)+1 && layout.flags() == 0 {
		last := open[len(open)-1]
		if _, err := flagsField(cellAt(row, last)); err == nil && last > slices.Index(layout, resultColumn) {
			missing = append(missing, flagsColumn)
		}
	}
	if len(missing) > 0 && len(open) != len(missing) {
		return nil, false, fmt.Errorf("cannot tell %v from the header %.80q; %s", missing, strings.Join(h, ","), columnsAdvice)
	}
	for i, c := range missing {
		layout[open[i]] = c
	}
	return layout, guessed, nil
}

func cellAt(row []string, i int) string {
	if i >= len(row) {
		return ""
	}
	cell, _ := cutComment(row[i])
	return strings.TrimSpace(cell)
}
