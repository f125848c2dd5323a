package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/scenario"
	"github.com/fpusim/fpusim/sim/source"
)

func init() { commands = append(commands, runCommand) }

// runFlags are the flags of run, whatever the kind of program.
type runFlags struct {
	unit, trace, lines string
	explain            explanation
	maxCycles          int64
	seed               uint64
	show               bool
	asJSON             *bool
	waves              *waveFlags
}

func runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a scenario on a gate-level unit, or Hawk assembly on the coprocessor",
		Long: "Run a scenario or Hawk assembly (.a): a file, - for standard input, or one of the bundled ones.\n\n" +
			"Bundled scenarios:\n" + exampleList(examples.Scenarios.List()) +
			"\nBundled Hawk programs:\n" + exampleList(examples.HawkPrograms.List()) +
			"\nLibraries that a scenario can use:\n" + exampleList(examples.Routines.List()),
		Example: `  fpusim run newton
  fpusim run divider --unit binary32:small,div=restoring --vcd divider.vcd
  fpusim run newton --explain --lines 6
  fpusim run newton --show > mine.fpu`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return nil
			}
			return fmt.Errorf("run takes one scenario: a file, or one of\n%s", strings.TrimRight(exampleList(examples.Scenarios.List()), "\n"))
		},
		ValidArgsFunction: completePrograms,
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.unit, "unit", "", "run on this `UNIT`, and not the scenario's own")
	flags.StringVar(&f.trace, "trace", "", "record operations, states and stalls in a database `FILE` for Akita's Daisen viewer")
	flags.Int64Var(&f.maxCycles, "max-cycles", scenario.DefaultMaxCycles, "stop a run that takes more than `N` cycles; for Hawk assembly the default is a million")
	flags.BoolVar(&f.show, "show", false, "print the text of a bundled scenario or library, and run nothing")
	f.asJSON, f.waves = jsonFlag(cmd), addWaveFlags(cmd)
	addExplainFlag(cmd, &f.explain)
	addSeedFlag(cmd, &f.seed)
	flags.StringVar(&f.lines, "lines", "", "with --explain, tell only the program's lines `FIRST:LAST`, or one line")
	offer(cmd, "unit", completeUnits)
	return cmd
}

// run chooses the host for a program. Each kind of program has a branch here.
func (f *runFlags) run(cmd *cobra.Command, name string) error {
	switch {
	case f.maxCycles < 1:
		return fmt.Errorf("--max-cycles is %d; give 1 or more", f.maxCycles)
	case f.show:
		return showExample(cmd.OutOrStdout(), name)
	case f.isHawk(name):
		return f.runHawk(cmd, name)
	default:
		return f.runScenario(cmd, name)
	}
}

func (f *runFlags) runScenario(cmd *cobra.Command, name string) error {
	s, err := load(cmd, examples.Scenarios, name, scenario.Parse)
	if err != nil {
		return err
	}
	d, err := f.unitFor(cmd, s)
	if err != nil {
		return err
	}
	if err := checkRandomPort(cmd, d); err != nil {
		return err
	}
	simulation, err := s.BuildOn(d)
	if err != nil {
		return err
	}
	out := newLinePrinter(cmd.OutOrStdout())
	words, err := f.narrate(simulation.Device(), out)
	if err != nil {
		return err
	}
	return f.waves.record(cmd, simulation.Device(), []string{name}, func(observers ...sim.Observer) error {
		options := scenario.Options{Observers: observers, MaxCycles: f.maxCycles, Seed: f.seed, OnIssue: words.onIssue()}
		switch {
		case *f.asJSON:
		case words.listing != nil:
			options.Print = words.listing.Print
		default:
			options.Print = out.print
		}
		var result scenario.Result
		err := f.withTrace(append([]string{name}, sourcesOf(d)...), func(database string) (err error) {
			options.Trace = database
			result, err = simulation.Run(cmd.Context(), options)
			return err
		})
		err = cmp.Or(err, words.finish(cmd, out))
		for _, note := range result.Notes {
			fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
		}
		if err != nil {
			return err
		}
		return f.report(cmd, result, words.objects)
	})
}

// unitFor opens the unit that --unit names or else the scenario's own, which may be a file beside it.
func (f *runFlags) unitFor(cmd *cobra.Command, s *scenario.Scenario) (*device.Device, error) {
	if f.unit != "" {
		if spec, err := control.Parse(f.unit); err == nil {
			return openUnit(cmd, f.unit, s.OptionalOps(spec)...)
		}
		return openUnit(cmd, f.unit)
	}
	spec, err := s.Unit()
	if err == nil {
		return openUnit(cmd, spec.String(), s.OptionalOps(spec)...)
	}
	path := s.UnitName()
	unitLine, ok := errors.AsType[*source.Error](err)
	if !ok || !isPath(path) {
		return nil, err
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.Name()), path)
	}
	d, err := openUnit(cmd, path)
	if err != nil {
		return nil, &source.Error{Name: unitLine.Name, Line: unitLine.Line, Err: err}
	}
	return d, nil
}

// load reads a file, a bundled example, or for - standard input.
func load[T any](cmd *cobra.Command, shelf examples.Shelf, name string, parse func(io.Reader, string) (*T, error)) (*T, error) {
	if name == "-" {
		return parse(cmd.InOrStdin(), "standard input")
	}
	return examples.Load(shelf, name, parse)
}

// withTrace gives run the name of a new database, or none without --trace, and then puts it in its place.
func (f *runFlags) withTrace(inputs []string, run func(database string) error) error {
	if f.trace == "" {
		return run("")
	}
	return outfile.Write(f.trace, func(w io.Writer) error {
		folder, err := os.MkdirTemp("", "fpusim-trace-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(folder) }() // nothing is lost if it stays
		path := filepath.Join(folder, "trace.sqlite3")
		if err := run(path); err != nil {
			return err
		}
		database, err := os.Open(path)
		if err != nil {
			return err
		}
		_, err = io.Copy(w, database)
		return errors.Join(err, database.Close())
	}, inputs...)
}

// linePrinter shows each line at once on a terminal, and buffers them for a file or a pipe.
type linePrinter struct {
	*bufio.Writer
	live bool
}

func newLinePrinter(w io.Writer) linePrinter {
	return linePrinter{bufio.NewWriter(w), isTerminal(w)}
}

// print ends the run as an interrupt does, if the line has nowhere to go.
func (p linePrinter) print(line string) error {
	_, err := fmt.Fprintln(p, line)
	if err == nil && p.live {
		err = p.Flush()
	}
	if err != nil {
		return errors.Join(err, context.Canceled)
	}
	return nil
}

type runReport struct {
	Unit         string           `json:"unit"`
	Cycles       int64            `json:"cycles"`
	Operations   int64            `json:"operations"`
	Stalls       map[string]int64 `json:"stalls"`
	Output       []string         `json:"output"`
	Expectations int              `json:"expectations"`
	Failed       int              `json:"failed"`
	Explained    []explain.Object `json:"explained,omitzero"`
}

func runReportOf(result scenario.Result) runReport {
	return runReport{
		Unit: result.UnitName, Cycles: result.Cycles, Operations: result.Operations, Stalls: result.Stalls,
		Output: append([]string{}, result.Output...), Expectations: result.Expectations, Failed: result.Failed,
	}
}

func (f *runFlags) report(cmd *cobra.Command, result scenario.Result, explained []explain.Object) (err error) {
	if *f.asJSON {
		report := runReportOf(result)
		report.Explained = explained
		err = printJSON(cmd.OutOrStdout(), report)
	} else {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "\n%s\n", runSummary(result))
	}
	if err != nil || result.Failed == 0 {
		return err
	}
	for _, failure := range result.Failures {
		fmt.Fprintln(cmd.ErrOrStderr(), failure)
	}
	return fmt.Errorf("%w: %d of %d expectations", errCheckFailed, result.Failed, result.Expectations)
}

func stallList(byReason map[string]int64) string {
	var stalls []string
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		stalls = append(stalls, fmt.Sprintf("%d %s", byReason[reason], reason))
	}
	return cmp.Or(strings.Join(stalls, ", "), "none")
}

func runSummary(result scenario.Result) string {
	summary := fmt.Sprintf("unit          %v\noperations    %d\ncycles        %d\nstalls        %s",
		result.UnitName, result.Operations, result.Cycles, stallList(result.Stalls))
	if result.Expectations > 0 {
		summary += fmt.Sprintf("\nexpectations  %d of %d met", result.Expectations-result.Failed, result.Expectations)
	}
	return summary
}
