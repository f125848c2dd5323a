// Package table holds rows of figures, and writes them as text, Markdown or CSV.
package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Table is a titled grid. Name picks it on the command line.
type Table struct {
	Name, Title string
	Columns     []Column
	Rows        [][]Cell
}

// Column is a heading. Key stands for it in CSV, and is the JSON key of the same figure.
type Column struct {
	Title, Key string
	Numeric    bool
}

// Cell is one entry: as people read it, and as programs do.
type Cell struct{ Shown, Raw string }

// Field is a column, and how to fill it from a record.
type Field[Record any] struct {
	Column
	Cell func(Record) Cell
}

// Of makes a table with a row for each record. It leaves out columns that are empty throughout.
func Of[Record any](name, title string, records []Record, fields ...Field[Record]) Table {
	t := Table{Name: name, Title: title, Rows: make([][]Cell, len(records))}
	for _, field := range fields {
		cells, empty := make([]Cell, len(records)), len(records) > 0
		for i, record := range records {
			cells[i] = field.Cell(record)
			empty = empty && cells[i] == Cell{}
		}
		if empty {
			continue
		}
		t.Columns = append(t.Columns, field.Column)
		for i, cell := range cells {
			t.Rows[i] = append(t.Rows[i], cell)
		}
	}
	return t
}

// Words is a field of text.
func Words[Record any](title, key string, text func(Record) string) Field[Record] {
	return Field[Record]{Column{Title: title, Key: key}, func(r Record) Cell { return Text(text(r)) }}
}

// Figures is a field of numbers, shown with that many decimals.
func Figures[Record any, N int | float64](title, key string, decimals int, figure func(Record) N) Field[Record] {
	return Field[Record]{Column{Title: title, Key: key, Numeric: true}, func(r Record) Cell { return Number(float64(figure(r)), decimals) }}
}

// Via turns the fields of a part into fields of the whole. They are empty where the part is nil.
func Via[Whole, Part any](part func(Whole) *Part, fields ...Field[Part]) []Field[Whole] {
	lifted := make([]Field[Whole], len(fields))
	for i, field := range fields {
		lifted[i] = Field[Whole]{field.Column, func(whole Whole) Cell {
			if p := part(whole); p != nil {
				return field.Cell(*p)
			}
			return Cell{}
		}}
	}
	return lifted
}

// Text is a cell of words.
func Text(text string) Cell {
	text = Printable(text)
	return Cell{Shown: text, Raw: text}
}

// Printable replaces what would break a line or command a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, text)
}

// Number is a cell that shows that many decimals, and commas between thousands.
func Number(x float64, decimals int) Cell {
	shown := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	for at := strings.IndexByte(shown+".", '.') - 3; at > 0; at -= 3 {
		shown = shown[:at] + "," + shown[at:]
	}
	if x < 0 {
		shown = "-" + shown
	}
	return Cell{Shown: shown, Raw: strconv.FormatFloat(x, 'f', -1, 64)}
}
