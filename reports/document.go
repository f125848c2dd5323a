package reports

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/chart"
	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

// Document is a report laid out as tables and charts, ready to be written in any form.
type Document struct {
	title string
	notes []string
	// empty names a table that has nothing to say, and so appears only if it is chosen.
	empty string
	// tables are all that can be chosen, shown those that are printed, and sheet the one that CSV holds.
	tables, shown []table.Table
	sheet         table.Table
	// figures are all that can be chosen, and drawn those that a plot holds.
	figures, drawn []page.Figure
	// stepped are the rows whose operations the web page steps through.
	stepped []Row
}

// maxTraces keeps a web page small.
const maxTraces = 12

// WithTables returns the document with only the named tables. CSV then holds the first.
func (d Document) WithTables(names ...string) (Document, error) {
	tables, err := choose("table", d.tables, func(t table.Table) string { return t.Name }, names)
	if len(tables) > 0 {
		d.shown, d.sheet = tables, tables[0]
	}
	return d, err
}

// WithCharts returns the document with the named charts, one below another, as its plot.
func (d Document) WithCharts(names ...string) (Document, error) {
	figures, err := choose("chart", d.figures, func(f page.Figure) string { return f.Name }, names)
	if len(figures) > 0 {
		d.drawn = figures
	}
	return d, err
}

func choose[T any](kind string, items []T, nameOf func(T) string, wanted []string) ([]T, error) {
	var names []string
	for _, item := range items {
		names = append(names, nameOf(item))
	}
	var chosen []T
	for _, name := range measure.Distinct(wanted) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("this report has no %s %w", kind, &format.ChoiceError{Name: name, Choices: names})
		}
		chosen = append(chosen, items[i])
	}
	return chosen, nil
}

// WriteText writes the tables for a terminal.
func (d Document) WriteText(w io.Writer) error {
	return d.write(w, strings.Join(append([]string{d.title}, d.notes...), "\n"), table.Table.WriteText)
}

// WriteMarkdown writes the tables as Markdown.
func (d Document) WriteMarkdown(w io.Writer) error {
	return d.write(w, "# "+table.Markdown(strings.Join(append([]string{d.title}, d.notes...), "\n\n")), table.Table.WriteMarkdown)
}

func (d Document) write(w io.Writer, head string, writeTable func(table.Table, io.Writer) error) error {
	if _, err := fmt.Fprintln(w, head); err != nil {
		return err
	}
	for _, t := range d.shown {
		fmt.Fprintln(w)
		if err := writeTable(t, w); err != nil {
			return err
		}
	}
	return nil
}

// WriteCSV writes the main table, with the keys of JSON as its headings.
func (d Document) WriteCSV(w io.Writer) error { return d.sheet.WriteCSV(w) }

// Image is a kind of picture file.
type Image string

// The kinds of picture file.
const (
	PNG = Image(chart.PNG)
	SVG = Image(chart.SVG)
	PDF = Image(chart.PDF)
)

// ImageOf returns the kind of picture that a file's extension asks for.
func ImageOf(path string) (Image, error) {
	image := Image(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if image != PNG && image != SVG && image != PDF {
		return "", fmt.Errorf("cannot tell what kind of picture %s is; end its name with .png, .svg or .pdf", path)
	}
	return image, nil
}

// WritePlot draws the report's main chart, or those chosen with [Document.WithCharts].
func (d Document) WritePlot(w io.Writer, image Image) error {
	var charts []chart.Chart
	for _, figure := range d.drawn {
		charts = append(charts, figure.Chart)
	}
	return chart.Write(w, chart.Image(image), charts...)
}

// WriteHTML writes one web page with every chart, sortable tables, and a
// stepper through the cycles of sample operations, which it runs.
func (d Document) WriteHTML(ctx context.Context, w io.Writer) error {
	p := page.Page{Title: d.title, Notes: d.notes, Figures: d.figures, Tables: without(d.tables, d.empty)}
	for _, row := range d.stepped {
		if row.Work == nil || row.example == nil || len(p.Traces) == maxTraces {
			continue
		}
		trace, err := row.example.Trace(ctx)
		if err != nil {
			return err
		}
		p.Traces = append(p.Traces, trace)
	}
	return p.Write(w)
}

func operandsNote(operands string) string { return "Operands: " + table.Printable(operands) + "." }

func (d *Document) leaveOut(name string) { d.empty, d.shown = name, without(d.shown, name) }

func without(tables []table.Table, name string) []table.Table {
	return slices.DeleteFunc(slices.Clone(tables), func(t table.Table) bool { return t.Name == name })
}
