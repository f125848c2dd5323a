package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// WriteText draws the table for a terminal. Headings take two lines, to keep it narrow.
func (t Table) WriteText(w io.Writer) error {
	if _, err := fmt.Fprintln(w, t.Title); err != nil {
		return err
	}
	return t.render(tablewriter.NewTable(w, t.options()...),
		func(title string) string { return strings.Replace(title, ", ", "\n", 1) }, wrap)
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "`", "\\`", "[", `\[`, "]", `\]`, "<", "&lt;", "&", "&amp;")

// Markdown returns text that Markdown shows as it is.
func Markdown(text string) string { return markdownEscaper.Replace(text) }

// WriteMarkdown writes the table under a heading.
func (t Table) WriteMarkdown(w io.Writer) error {
	if _, err := fmt.Fprintf(w, "## %s\n\n", Markdown(t.Title)); err != nil {
		return err
	}
	options := append(t.options(), tablewriter.WithRenderer(renderer.NewMarkdown()))
	return t.render(tablewriter.NewTable(w, options...), Markdown, Markdown)
}

func (t Table) options() []tablewriter.Option {
	var alignment tw.CellAlignment
	for _, column := range t.Columns {
		align := tw.AlignLeft
		if column.Numeric {
			align = tw.AlignRight
		}
		alignment.PerColumn = append(alignment.PerColumn, align)
	}
	return []tablewriter.Option{
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off), tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment),
	}
}

func (t Table) render(writer *tablewriter.Table, heading, entry func(string) string) error {
	writer.Header(convert(t.Columns, func(c Column) string { return heading(c.Title) }))
	for _, row := range t.Rows {
		if err := writer.Append(convert(row, func(c Cell) string { return entry(c.Shown) })); err != nil {
			return err
		}
	}
	return writer.Render()
}

// wrap breaks a long list after its commas.
func wrap(list string) string {
	const width = 84
	var lines []string
	for item := range strings.SplitAfterSeq(list, ", ") {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(item) <= width {
			lines[last] += item
		} else {
			lines = append(lines, item)
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), " \n", "\n")
}

// WriteCSV writes the keys and the unrounded figures.
func (t Table) WriteCSV(w io.Writer) error {
	records := [][]string{convert(t.Columns, func(c Column) string { return c.Key })}
	for _, row := range t.Rows {
		record := convert(row, func(c Cell) string { return c.Raw })
		for i, field := range record {
			// A spreadsheet would take such text for a formula.
			if !t.Columns[i].Numeric && strings.IndexAny(field, "=+-@") == 0 {
				record[i] = "'" + field
			}
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

func convert[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}
