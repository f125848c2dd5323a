package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/testbench"
)

func init() { commands = append(commands, exportCommand) }

const (
	maxTestbenchVectors = 100_000
	defaultTop          = "fpu"
)

type exporter struct {
	name, extension string
	write           func(w io.Writer, n *netlist.Netlist, top string) error
	// show takes the place of write where the file is for people, and contents says what it holds.
	show     func(w io.Writer, unit *device.Device) error
	contents string
}

func (e exporter) String() string { return e.name }

var exporters = []exporter{
	{name: "verilog", extension: ".v"},
	{name: "blif", extension: ".blif", write: export.BLIF},
	{name: "aiger", extension: ".aig", write: export.AIGER},
	{name: "dot", extension: ".dot", write: export.Graphviz},
	{name: "svg", extension: ".svg", show: reports.WriteDatapath, contents: "a drawing of the datapath"},
	{
		name: "html", extension: ".html", contents: "a page to open in a browser",
		show: func(w io.Writer, unit *device.Device) error { return reports.WriteLab(w, unit) },
	},
}

type exportFlags struct {
	output, format, top, testbench string
	style                          string
	noPowerUp                      bool
	vectors                        int
	seed                           uint64
	json                           *bool
}

type exportObject struct {
	Unit      string `json:"unit"`
	Format    string `json:"format"`
	Style     string `json:"style,omitempty"`
	Top       string `json:"top"`
	File      string `json:"file"`
	Gates     int    `json:"gates"`
	Flops     int    `json:"flops"`
	Testbench string `json:"testbench,omitempty"`
	Vectors   int    `json:"vectors,omitempty"`
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export UNIT",
		Short: "Write a unit as Verilog with a testbench, BLIF or AIGER, a drawing, or an interactive page",
		Example: `  fpusim export binary32:small,ops=add+sub+mul+div -o fpu.v
  fpusim export binary32:fast,ops=add+mul --style rtl --no-power-up -o fpu.v
  fpusim export binary16:small,ops=add+sub+mul+div -o lab.html
  fpusim export binary32:small,ops=div -o datapath.svg
  fpusim export binary16:fast,stages=0,ops=fma --top fma16 -o fma16.blif
  fpusim export e4m3 -o fpu.v --testbench fpu_tb.v && iverilog fpu_tb.v fpu.v && vvp a.out
  fpusim export adder.v --testbench adder_tb.v && iverilog adder_tb.v adder.v && vvp a.out
  fpusim export binary32:small,ops=add+div --format dot | dot -Tsvg -o states.svg`,
		ValidArgsFunction: completeUnits,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `FILE` to write (default standard output)")
	flags.StringVar(&f.format, "format", "", "verilog, blif, aiger, dot for the state machines, svg for the datapath, or html for an interactive page (default by the file's extension, else verilog)")
	flags.StringVar(&f.style, "style", gatesStyle, "of Verilog: gates, a flat netlist, or rtl, with modules, operators and named states")
	flags.BoolVar(&f.noPowerUp, "no-power-up", false, "leave the registers' power-up values out of Verilog, for a chip; reset gives them instead")
	flags.StringVar(&f.top, "top", defaultTop, "the `NAME` of the top module")
	flags.StringVar(&f.testbench, "testbench", "", "write a self-checking Verilog testbench to a `FILE`; for a design of your own, it tests your source")
	flags.IntVar(&f.vectors, "vectors", 1000, "the testbench has `N` cases, shared among the operations")
	flags.Uint64Var(&f.seed, "seed", 1, "the seed of the testbench's cases")
	f.json = jsonFlag(cmd)
	offerChoices(cmd, "format", namesOf(exporters))
	offerChoices(cmd, "style", styles)
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("export takes one unit, but got %d; for example: fpusim export binary32:small -o fpu.v", len(args))
	}
	chosen, err := f.exporter()
	if err != nil {
		return err
	}
	if err := f.check(cmd, chosen); err != nil {
		return err
	}
	unit, err := openUnit(cmd, args[0])
	if err != nil {
		return err
	}
	// A user has the design already, and the testbench is for that.
	onlyTestbench := unit.Origin != nil && f.testbench != "" && f.output == ""
	if err := f.checkFor(cmd, unit, chosen, onlyTestbench); err != nil {
		return err
	}
	object := exportObject{Unit: unit.Name, Format: chosen.name, Top: cmp.Or(f.top, unit.Netlist.Name()), File: f.output}
	object.Gates, object.Flops = unit.Netlist.Size()
	if chosen.name == "verilog" && !onlyTestbench {
		object.Style = f.style
	}
	var design, bench bytes.Buffer
	if onlyTestbench {
		object.Top = unit.Netlist.Name()
	} else if err := f.writeUnit(cmd.Context(), &design, chosen, unit, object.Top); err != nil {
		return err
	}
	if f.testbench != "" {
		object.Testbench, object.Vectors = f.testbench, f.vectors
		if err := testbench.Write(cmd.Context(), &bench, unit, testbench.Options{Top: object.Top, Cases: f.vectors, Seed: f.seed}); err != nil {
			return err
		}
	}
	if err := f.write(cmd, &design, &bench, sourcesOf(unit)); err != nil {
		return err
	}
	return f.report(cmd, unit, chosen, object)
}

func (f *exportFlags) writeUnit(ctx context.Context, w io.Writer, e exporter, unit *device.Device, top string) error {
	if e.show != nil {
		return e.show(w, unit)
	}
	if e.name == "verilog" {
		return f.writeVerilog(ctx, w, unit, top)
	}
	return e.write(w, unit.Netlist, top)
}

func (f *exportFlags) exporter() (exporter, error) {
	if hasExtension(f.output, ".aag") {
		return exporter{}, errors.New("AIGER is written in its binary form; name the file .aig")
	}
	if f.format == "" && slices.ContainsFunc([]string{".png", ".jpg", ".jpeg", ".pdf"}, func(extension string) bool { return hasExtension(f.output, extension) }) {
		return exporter{}, errors.New("the datapath is drawn only as SVG; name the file .svg")
	}
	if f.format == "" && hasExtension(f.output, ".htm") {
		f.format = "html"
	}
	i := slices.IndexFunc(exporters, func(e exporter) bool {
		return strings.EqualFold(f.format, e.name) || f.format == "" && hasExtension(f.output, e.extension)
	})
	if i < 0 && f.format != "" {
		return exporter{}, fmt.Errorf("unknown --format %w", &format.ChoiceError{Name: f.format, Choices: namesOf(exporters)})
	}
	return exporters[max(i, 0)], nil
}

func (f *exportFlags) check(cmd *cobra.Command, chosen exporter) error {
	if f.output == "-" {
		f.output = ""
	}
	f.style = strings.ToLower(f.style)
	switch {
	case !slices.Contains(styles, f.style):
		return fmt.Errorf("unknown --style %w", &format.ChoiceError{Name: f.style, Choices: styles})
	case chosen.name != "verilog" && (f.style != gatesStyle || f.noPowerUp):
		return fmt.Errorf("--style rtl and --no-power-up are for Verilog, not for %s", chosen)
	case f.output == "" && chosen.name == "aiger" && isTerminal(cmd.OutOrStdout()):
		return errors.New("AIGER is binary; give it a file with -o FILE.aig")
	case chosen.show != nil && cmd.Flags().Changed("top"):
		return fmt.Errorf("--top names a module, and %s has none", chosen.contents)
	case f.testbench == "" && (cmd.Flags().Changed("vectors") || cmd.Flags().Changed("seed")):
		return errors.New("--vectors and --seed are for the testbench; add --testbench FILE")
	case f.vectors < 1 || f.vectors > maxTestbenchVectors:
		return fmt.Errorf("--vectors is %d; choose from 1 to %d", f.vectors, maxTestbenchVectors)
	}
	return nil
}

// checkFor refuses what depends on the kind of unit.
func (f *exportFlags) checkFor(cmd *cobra.Command, unit *device.Device, chosen exporter, onlyTestbench bool) error {
	switch {
	case unit.Origin != nil && f.style != gatesStyle:
		return fmt.Errorf("%s was read as gates, so its own source is its RTL; --style rtl is for the units of 'fpusim list'", unit.Name)
	case unit.Origin != nil && f.noPowerUp:
		return fmt.Errorf("only the source of %s can say what its reset must do; --no-power-up is for the units of 'fpusim list'", unit.Name)
	case onlyTestbench && (cmd.Flags().Changed("top") || cmd.Flags().Changed("format")):
		return fmt.Errorf("the testbench is for the module %s in your own source; --top and --format are for the gates, so add -o FILE", unit.Netlist.Name())
	case !onlyTestbench && f.output == "" && *f.json:
		return errors.New("--json takes standard output; give the design a file with -o FILE")
	case f.testbench != "" && unit.Origin == nil && chosen.name != "verilog":
		return fmt.Errorf("the testbench is for Verilog, not for %s", chosen)
	}
	return nil
}

// write nests the files, so that if either cannot be made both stay as they were.
func (f *exportFlags) write(cmd *cobra.Command, design, bench *bytes.Buffer, inputs []string) error {
	both := func(w io.Writer) error {
		if _, err := design.WriteTo(w); err != nil || f.testbench == "" {
			return err
		}
		return outfile.Write(f.testbench, func(w io.Writer) error {
			_, err := bench.WriteTo(w)
			return err
		}, inputs...)
	}
	if f.output == "" {
		return both(cmd.OutOrStdout())
	}
	return outfile.Write(f.output, both, inputs...)
}

func (f *exportFlags) report(cmd *cobra.Command, unit *device.Device, chosen exporter, object exportObject) error {
	if *f.json {
		return printJSON(cmd.OutOrStdout(), object)
	}
	if f.output != "" {
		contents := cmp.Or(chosen.contents, "module "+object.Top)
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s: %s, %d gates, %d flip-flops\n", f.output, contents, object.Gates, object.Flops)
	}
	switch {
	case f.testbench == "":
	case unit.Origin == nil:
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s: module %s_tb, %d cases\n", f.testbench, object.Top, f.vectors)
	default:
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s: module %s_tb, %d cases; compile it with your source of %[2]s\n", f.testbench, unit.Netlist.Name(), f.vectors)
	}
	return nil
}
