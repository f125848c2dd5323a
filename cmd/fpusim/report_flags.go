package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/reports"
)

// reportFlags say how cost, compare and explore present what they measured.
type reportFlags struct {
	json            *bool
	markdown        bool
	tables, charts  []string
	plot, csv, html string
	// The command knows these names, though one report may lack some.
	knownTables, knownCharts []string
}

// productCharts are those of a matrix product.
var productCharts = []string{"error-area", "error-energy", "summation-area", "summation-energy"}

func addReportFlags(cmd *cobra.Command, tables, charts []string) *reportFlags {
	f := &reportFlags{json: jsonFlag(cmd), knownTables: tables, knownCharts: charts}
	flags := cmd.Flags()
	flags.BoolVar(&f.markdown, "markdown", false, "print the tables as Markdown")
	flags.StringSliceVar(&f.tables, "table", nil, "print only these `tables`, and put the first in the CSV: "+strings.Join(tables, ", "))
	flags.StringSliceVar(&f.charts, "chart", nil, "draw these `charts` in the plot: "+strings.Join(charts, ", "))
	flags.StringVar(&f.plot, "plot", "", "draw a plot in this .png, .svg or .pdf `file`")
	flags.StringVar(&f.csv, "csv", "", "write the main table to this `file`, or with - print it")
	flags.StringVar(&f.html, "html", "", "write a web page with every plot, sortable tables and a stepper to this `file`")
	cmd.MarkFlagsMutuallyExclusive("json", "markdown")
	offerChoices(cmd, "table", tables)
	offerChoices(cmd, "chart", charts)
	return f
}

// check refuses what it can before the slow work starts.
func (f *reportFlags) check() error {
	switch {
	case f.plot == "" && len(f.charts) > 0:
		return errors.New("--chart needs --plot FILE to draw in")
	case f.csv == "-" && (*f.json || f.markdown):
		return errors.New("--csv - prints the table, so it cannot go with --json or --markdown; name a file")
	case f.plot != "":
		if _, err := f.image(); err != nil {
			return err
		}
	}
	if err := cmp.Or(allKnown("table", f.tables, f.knownTables), allKnown("chart", f.charts, f.knownCharts)); err != nil {
		return err
	}
	named := map[string]bool{}
	for _, path := range []string{f.plot, f.csv, f.html} {
		if path == "" {
			continue
		}
		if named[filepath.Clean(path)] {
			return fmt.Errorf("%s is named for two outputs; give each its own file", path)
		}
		named[filepath.Clean(path)] = true
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
		}
	}
	return nil
}

// image goes by the plot's extension. A stream, such as /dev/fd/3, has none, and gets PNG.
func (f *reportFlags) image() (reports.Image, error) {
	image, err := reports.ImageOf(f.plot)
	if err != nil && outfile.IsStream(f.plot) {
		return reports.PNG, nil
	}
	return image, err
}

// report is what the package reports measures. Its fields are its JSON.
type report interface{ Document() reports.Document }

// present prints a report and writes its files, none of them over an input.
func (f *reportFlags) present(cmd *cobra.Command, r report, inputs ...string) error {
	document, err := r.Document().WithTables(f.tables...)
	if err != nil {
		return err
	}
	if document, err = document.WithCharts(f.charts...); err != nil {
		return err
	}

	// Files come first: a reader of the tables, such as head, may hang up.
	write := func(path string, content func(io.Writer) error) {
		if err == nil && path != "" {
			err = outfile.Write(path, content, inputs...)
		}
	}
	if f.csv != "-" {
		write(f.csv, document.WriteCSV)
	}
	image, _ := f.image() // check has vouched for it
	write(f.plot, func(w io.Writer) error { return document.WritePlot(w, image) })
	write(f.html, func(w io.Writer) error { return document.WriteHTML(cmd.Context(), w) })
	switch out := cmd.OutOrStdout(); {
	case err != nil:
		return err
	case *f.json:
		return printJSON(out, r)
	case f.markdown:
		return document.WriteMarkdown(out)
	case f.csv == "-":
		return document.WriteCSV(out)
	default:
		return document.WriteText(out)
	}
}

// needsUnits says what a command takes if count refuses its arguments.
func needsUnits(what string, count cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if count(cmd, args) != nil {
			return fmt.Errorf("%s takes %s, but got %d arguments; see fpusim list", cmd.Name(), what, len(args))
		}
		return nil
	}
}
