package array

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/rtl/charset"
	"github.com/fpusim/fpusim/sim/source"
)

// maxLineBytes holds a row of a million values.
const maxLineBytes = 32 << 20

var errMissing = errors.New("the value is missing")

// sheet is a CSV file as far as it has been read.
type sheet struct {
	Array
	line, firstLine int
	// separator is that of the first row; a space stands for any run of blanks.
	separator rune
	// labelled says that the first column names the rows, as pandas and R write it.
	labelled bool
	// counts says that the first row is 0, 1, 2 and so on, as pandas names columns.
	counts bool
	// mark is the decimal point or comma, once a number has had one.
	mark byte
}

func readCSV(r io.Reader, name string) (Array, error) {
	s := sheet{Array: Array{Name: name}}
	text, err := charset.AsUTF8(r)
	if err != nil {
		return Array{}, &source.Error{Name: name, Err: err}
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxLineBytes)
	lines.Split(scanLines)
	for s.line = 1; lines.Scan(); s.line++ {
		if err := s.add(lines.Text()); err != nil {
			return Array{}, &source.Error{Name: name, Line: s.line, Err: err}
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return Array{}, &source.Error{Name: name, Line: s.line, Err: fmt.Errorf("the line is longer than %d bytes; save the array as .npy", maxLineBytes)}
	case err != nil:
		return Array{}, &source.Error{Name: name, Line: s.line, Err: err}
	case s.Rows == 0:
		return Array{}, &source.Error{Name: name, Err: errors.New("it holds no numbers; give a .npy file, or CSV with a row to a line")}
	case s.counts && s.mark != 0:
		return Array{}, &source.Error{Name: name, Line: s.firstLine, Err: errors.New(
			"0, 1, ... may be values or the names of columns; delete the line (pandas: header=False), or write 0.0 if they are values")}
	case s.Rows == 1 || s.Cols == 1:
		s.Rows, s.Cols, s.IsVector = 1, len(s.values), true
	}
	return s.Array, nil
}

// scanLines ends a line at LF, CRLF or CR.
func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end >= 0 && bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	case end >= 0 && (end+1 < len(data) || atEOF):
		return end + 1, data[:end], nil
	case atEOF && len(data) > 0:
		return len(data), data, nil
	}
	return 0, nil, nil
}

func (s *sheet) add(line string) (err error) {
	if strings.ContainsFunc(line, func(r rune) bool { return r > '~' || r < ' ' && r != '\t' }) {
		if line, err = charset.Clean(line); err != nil {
			return fmt.Errorf("it is neither .npy nor CSV: %w", err)
		}
		line = strings.ReplaceAll(line, "\u2212", "-")
	}
	switch line := strings.TrimSpace(line); {
	case strings.HasPrefix(line, "#") && !sheetError.MatchString(line):
		return nil
	case line == `""` && s.Cols <= 1:
		return errMissing // as a single column's is written, where a blank line would be skipped
	}
	if s.Rows == 0 {
		s.separator = separatorOf(line)
	}
	fields, err := split(line, s.separator)
	switch {
	case err != nil, len(fields) == 0:
		return err
	case s.Rows > 0:
	case isHeading(fields):
		s.labelled = fields[0] == ""
		return nil
	default:
		s.firstLine, s.counts = s.line, len(fields) > 1 && countsUp(fields)
	}
	return s.addRow(fields)
}

func (s *sheet) addRow(fields []string) error {
	first := 0
	if s.labelled {
		first = 1
	}
	switch count := len(fields) - first; {
	case count == 0:
		return errors.New("this row has a name and no values")
	case s.Rows == 0:
		s.Cols = count
	case count != s.Cols:
		return fmt.Errorf("this row's length is %d, but that of line %d is %d", count, s.firstLine, s.Cols)
	}
	if len(s.values)+s.Cols > MaxValues {
		return errTooMany
	}
	for column := first; column < len(fields); column++ {
		x, err := s.number(fields[column])
		if err != nil {
			return fmt.Errorf("column %d: %w", column+1, err)
		}
		if math.IsNaN(x) && s.FirstNaN == "" {
			s.FirstNaN = fmt.Sprintf("%s:%d: column %d", s.Name, s.line, column+1)
		}
		s.values = append(s.values, x)
	}
	s.Rows++
	return nil
}

var (
	quoted    = regexp.MustCompile(`"[^"]*"`)
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	// numeric is what is meant as a value, or stands for one that is missing.
	numeric = regexp.MustCompile(`^[-+(\[]*[.,]?\p{Nd}|^(?i:[-+]?(nan|inf|infinity)|n/?a|null|none|-)$|` + sheetError.String())
	// sheetError is what a spreadsheet writes for a formula that failed, such as #DIV/0!.
	sheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)
	commaTab   = regexp.MustCompile(`,\s*\t|\t\s*,`)
)

func separatorOf(line string) rune {
	bare := strings.TrimRight(quoted.ReplaceAllString(line, "x"), " \t")
	switch {
	case strings.Contains(bare, ";"):
		return ';'
	case strings.Contains(bare, "\t") && !commaTab.MatchString(bare):
		return '\t'
	case strings.Contains(bare, ","):
		return ','
	}
	return ' '
}

// split returns a line's fields, less the empty ones at its end.
func split(line string, separator rune) (fields []string, err error) {
	switch {
	case strings.Contains(line, `"`):
		reader := csv.NewReader(strings.NewReader(strings.TrimRight(line, " \t")))
		reader.Comma, reader.TrimLeadingSpace, reader.LazyQuotes = separator, separator != '\t', true
		fields, err = reader.Read()
	case separator == ' ':
		fields = strings.Fields(line)
	default:
		fields = strings.Split(line, string(separator))
	}
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields, err
}

// isHeading is true of names, in which nothing starts as a number does; of a title that
// starts with a word; and of the columns' numbers after an empty corner.
func isHeading(fields []string) bool {
	if fields[0] == "" && countsUp(fields[1:]) {
		return true
	}
	isValue := func(field string) bool { return numeric.MatchString(field) }
	isWord := func(field string) bool { return field != "" && !isValue(field) }
	return !slices.ContainsFunc(fields, isValue) || len(fields) > 1 && isWord(fields[0]) && isWord(fields[1])
}

func countsUp(fields []string) bool {
	for i, field := range fields {
		if field != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

func (s *sheet) number(field string) (float64, error) {
	text := field
	if i := strings.IndexAny(field, ".,"); i >= 0 {
		mark := field[i]
		switch {
		case s.mark != 0 && mark != s.mark, s.mark == 0 && s.separator != ';' && thousands.MatchString(field):
			return 0, fmt.Errorf("%.40q may have a decimal mark or a thousands separator; write every number with a decimal point and no separator", field)
		case mark == ',':
			text = field[:i] + "." + field[i+1:]
		}
		s.mark = mark
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case field == "":
		return 0, errMissing
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%.40s is beyond the range of float64", field)
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a number", field)
	}
	return x, nil
}
