package vectors

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// table reads rows of bare hex: the output of Berkeley TestFloat's testfloat_gen, CSV, and the like.
// Its first row fixes the layout, so that a later one which has lost a cell is an error.
type table struct {
	File
	template  Vector
	separator separator
	header    string // the line, which recurs where files are joined
	layout    Layout
	// places is for dot products, whose operands' columns are all operandA. It says which operand each of those holds.
	places []int
	// sawFullWidth says that some operand had all its digits, so the file is not of a narrower format.
	sawFullWidth bool
}

var errNoOp = errors.New("cannot tell which operation these vectors test; give --op, or name the file like f32_add.rne.tv")

// newTable lays a table out by its first row, and by the titles and the last comment above that.
func newTable(file File, titles []string, comment, first string) (*table, error) {
	t := &table{File: file}
	t.findSeparator(titles, comment, first)
	row, names := t.separator.split(first), headerOf(t.header, t.separator)
	var hasOp bool
	if t.template, hasOp = templateOf(file); !hasOp {
		if op, heading := names.impliedOp(); heading != "" {
			t.template.Case.Op, hasOp = op, true
			t.note(fmt.Sprintf("taking the operation to be %v, from the heading %.30q", op, heading))
		}
	}
	var err error
	if hasOp && t.template.Case.Op == format.Dot {
		err = t.layOutDot(append(titles, comment), row)
	} else {
		err = t.layOut(names, row, hasOp)
	}
	if err != nil {
		return nil, err
	}
	t.template.HasRandom = t.layout.has(randomColumn)
	if t.layout.has(modeColumn) {
		t.template.ModeFrom = FromLine
	}
	t.template.Unsure = allFlags &^ t.layout.flags()
	if !t.template.HasFlags() {
		t.note("the lines give no flags, so only results are compared")
	} else if t.template.Unsure != 0 {
		t.note(fmt.Sprintf("no column gives %v, so those flags are not compared", t.template.Unsure))
	}
	return t, nil
}

func (t *table) findSeparator(titles []string, comment, first string) {
	t.separator, _ = separatorOf(first)
	// A row too damaged to show its separator has that of the header.
	for _, s := range separators {
		if len(titles) > 0 && s != spaces && headerOf(titles[len(titles)-1], s).isPlain() && strings.ContainsRune(first, rune(s)) && t.separator == spaces {
			t.separator = s
		}
	}
	row := t.separator.split(first)
	t.header = findHeader(titles, comment, t.separator, row)
	// Tabs that only line the numbers up are white space, however many they are.
	if t.separator == tabs && len(row) != len(t.Columns) && (t.header == "" || len(filled(row)) > len(headerOf(t.header, tabs))) {
		t.separator = spaces
		t.header = findHeader(titles, comment, spaces, spaces.split(first))
	}
}

func (t *table) layOut(names header, row []string, hasOp bool) (err error) {
	arity, guessed := len(format.Case{}.Operands), false
	if named, _ := names.named(arity, row); hasOp && !named.has(opColumn) {
		arity = t.template.Case.Op.Arity()
	}
	switch {
	case t.Columns != nil:
		t.layout = t.Columns
	case t.header != "":
		t.layout, guessed, err = names.layout(arity, row)
	default:
		// A spreadsheet's table need not start in its first column.
		row = filled(row)
		blanks := max(slices.IndexFunc(row, func(cell string) bool { return cell != "" }), 0)
		if t.layout = append(slices.Repeat(Layout{skipColumn}, blanks), plainLayout(arity)...); len(row) != len(t.layout) {
			t.layout = append(t.layout, flagsColumn)
		}
		if len(row) != len(t.layout) {
			err = fmt.Errorf("a line of %v has %d fields (operands, result, flags) or %d without flags, but this has %d; for another layout, %s",
				t.template.Case.Op, arity+2, arity+1, len(row)-blanks, columnsAdvice)
		}
	}
	switch {
	case !hasOp && !t.layout.has(opColumn):
		return errNoOp
	case err != nil:
		return err
	case guessed:
		t.note(fmt.Sprintf("reading the header %.80q as %v; --columns says otherwise", strings.Join(names, ","), t.layout))
	}
	if t.layout.has(opColumn) {
		return nil
	}
	return t.layout.suits(t.template.Case.Op)
}

func (t *table) read(text string) (v Vector, err error) {
	if t.header != "" && text == t.header {
		return v, errNoVector
	}
	cells := t.cells(text)
	if len(cells) != len(t.layout) {
		return v, t.wrongCount(len(cells))
	}
	v = t.template
	var numbers [resultColumn + 1]string
	for i, c := range t.layout {
		if c <= resultColumn {
			numbers[c] = cells[i]
		} else if err := t.readSetting(&v, c, cells[i]); err != nil {
			return v, err
		}
	}
	operands := numbers[:v.Case.Op.Arity()]
	if t.places != nil {
		operands = t.dotOperands(cells)
	} else if v.Format == t.Format {
		v.Own = t.Signatures[v.Case.Op]
	}
	if t.separator != spaces {
		for i := range operands {
			t.pad(operands[i:i+1], v.operandFormat(i).Width())
		}
		t.pad(numbers[resultColumn:], v.ResultFormat().Width())
	}
	err = v.fromHex(operands, numbers[resultColumn], t.Strict)
	if err != nil && t.separator != spaces {
		err = fmt.Errorf("%w; a cell holds bits in hex, and a 0x before them keeps a spreadsheet from changing them", err)
	}
	return v, err
}

// cells fits a row to the layout, where they differ only by a comment or by cells that hold nothing to check.
func (t *table) cells(text string) []string {
	cells := t.separator.split(text)
	if t.separator == spaces {
		return cells
	}
	for i, cell := range cells {
		if before, found := cutComment(cell); found && (i >= len(t.layout) || t.layout[i] != skipColumn && before != "") {
			cells = append(cells[:i], strings.TrimSpace(before))
			break
		}
	}
	for len(cells) > len(t.layout) && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	for t.Columns == nil && len(cells) < len(t.layout) && t.layout[len(cells)] == skipColumn {
		cells = append(cells, "")
	}
	return cells
}

func (t *table) wrongCount(cells int) error {
	switch {
	case t.Columns != nil:
		return fmt.Errorf("--columns names %d fields (%v), but this line has %d", len(t.layout), t.layout, cells)
	case t.header != "":
		return fmt.Errorf("the header names %d fields, but this line has %d", len(t.layout), cells)
	case t.places != nil:
		return fmt.Errorf("a line of dot has %d fields in this file, for %d terms, but this has %d", len(t.layout), DotOf(t.template.Own).Terms, cells)
	}
	return fmt.Errorf("a line of %v has %d fields (%v) in this file, but this has %d", t.template.Case.Op, len(t.layout), t.layout, cells)
}

// readSetting reads any cell but an operand or the result.
func (t *table) readSetting(v *Vector, c column, cell string) (err error) {
	switch c {
	case skipColumn:
	case opColumn:
		if v.Case.Op, err = format.ParseOp(cell); err == nil {
			err = t.layout.suits(v.Case.Op)
		}
	case modeColumn:
		// A number is the code on the rm port.
		if code, err := strconv.ParseUint(bareDigits(cell), 10, 8); err == nil && int(code) < len(format.AllRoundings()) {
			cell = format.Rounding(code).String()
		}
		err = v.setMode(cell)
	case randomColumn:
		random, bad := strconv.ParseUint(bareDigits(cell), 16, 32)
		if v.Case.Random = uint32(random); bad != nil {
			err = fmt.Errorf("the random bits %.30q are not up to 8 hex digits", cell)
		}
	case flagsColumn:
		var flags format.Flags
		flags, err = flagsField(cell)
		v.Want.Flags |= flags
	default:
		switch strings.ToLower(cell) {
		case "1", "true", "yes":
			v.Want.Flags |= c.flags()
		case "0", "false", "no", "":
		default:
			err = fmt.Errorf("the flag %s is %.30q, not 0 or 1", columnNames[c], cell)
		}
	}
	return err
}

// pad restores leading zeros where there is no doubt of them: in 0, and after a 0x. Any other short number might be decimal.
func (t *table) pad(cells []string, width int) {
	want := hexDigits(width)
	t.sawFullWidth = t.sawFullWidth || slices.ContainsFunc(cells, func(cell string) bool { return len(bareDigits(cell)) == want })
	for i, cell := range cells {
		digits := bareDigits(cell)
		if short := want - len(digits); short > 0 && (digits == "0" || t.sawFullWidth && isHex(digits) && digits[0] != '0' && strings.EqualFold(cell, "0x"+digits)) {
			cells[i] = strings.Repeat("0", short) + digits
		}
	}
}
