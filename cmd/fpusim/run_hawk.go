package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/hawkasm"
)

const hawkExtension = ".a"

// isHawk tells assembly from a scenario by its name or, where that says nothing, by the unit.
func (f *runFlags) isHawk(name string) bool {
	if _, isBundled := examples.HawkPrograms.Find(name); isBundled || hasExtension(name, hawkExtension) {
		return true
	}
	if _, err := os.Stat(name); err != nil && strings.HasPrefix(name, "hawk") && filepath.Ext(name) == "" {
		return true // a bundled name, mistyped
	}
	_, isScenario := examples.Scenarios.Find(name)
	spec, err := control.Parse(f.unit)
	return err == nil && spec.IsCoprocessor() && !isScenario && !hasExtension(name, ".fpu")
}

func (f *runFlags) runHawk(cmd *cobra.Command, name string) error {
	program, err := load(cmd, examples.HawkPrograms, name, hawkasm.Parse)
	if err != nil {
		return err
	}
	warnings := hawkWarningsOf(program)
	for _, w := range warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s:%d: warning: %s\n", w.File, w.Line, w.Message)
	}
	unit, err := control.Build(cmp.Or(f.unit, format.Hawk{}.Name()))
	if err != nil {
		return err
	}
	if err := checkRandomPort(cmd, unit.Device()); err != nil {
		return err
	}
	out := newLinePrinter(cmd.OutOrStdout())
	words, err := f.narrate(unit.Device(), out)
	if err != nil {
		return err
	}
	options := hawkasm.Options{OnIssue: words.onIssue()}
	if cmd.Flags().Changed("max-cycles") {
		options.MaxCycles = f.maxCycles
	}
	return f.waves.record(cmd, unit.Device(), []string{name}, func(observers ...sim.Observer) error {
		var result hawkasm.Result
		err := f.withTrace([]string{name}, func(database string) (err error) {
			options.Observers, options.Trace = observers, database
			result, err = program.Run(cmd.Context(), unit, options)
			return err
		})
		switch err = cmp.Or(err, words.finish(cmd, out)); {
		case err != nil:
			return err
		case *f.asJSON:
			object := hawkObjectOf(unit.Spec, result, warnings)
			object.Explained = words.objects
			return printJSON(cmd.OutOrStdout(), object)
		case words.listing != nil:
			fmt.Fprintln(cmd.OutOrStdout())
		}
		_, err = io.WriteString(cmd.OutOrStdout(), hawkSummary(unit.Spec, result))
		return err
	})
}
