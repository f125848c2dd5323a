package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/hawkasm"
	"github.com/fpusim/fpusim/sim/scenario"
)

const hawkExtension = ".a"

// hawkPrograms lists the bundled ones, by name.
func hawkPrograms() (programs []scenario.Example) {
	paths, _ := fs.Glob(examples.Hawk, "hawk/*"+hawkExtension) // the pattern is sound
	for _, p := range paths {
		text, _ := examples.Hawk.ReadFile(p) // it was just listed
		first, _, _ := strings.Cut(string(text), "\n")
		programs = append(programs, scenario.Example{
			Name: strings.TrimSuffix(path.Base(p), hawkExtension), Summary: strings.Trim(first, "; \r"), Text: string(text),
		})
	}
	slices.SortFunc(programs, func(a, b scenario.Example) int { return cmp.Compare(a.Name, b.Name) })
	return programs
}

func exampleNamed(list []scenario.Example, name string) (scenario.Example, bool) {
	for _, example := range list {
		if strings.EqualFold(example.Name, strings.TrimSuffix(name, hawkExtension)) {
			return example, true
		}
	}
	return scenario.Example{}, false
}

// isHawk tells assembly from a scenario by its name or, where that says nothing, by the unit.
func (f *runFlags) isHawk(name string) bool {
	if _, isBundled := exampleNamed(hawkPrograms(), name); isBundled || hasExtension(name, hawkExtension) {
		return true
	}
	if _, err := os.Stat(name); err != nil && strings.HasPrefix(name, "hawk") && filepath.Ext(name) == "" {
		return true // a bundled name, mistyped
	}
	_, isScenario := exampleNamed(scenario.Bundled(), name)
	spec, err := control.Parse(f.unit)
	return err == nil && spec.IsCoprocessor() && !isScenario && !hasExtension(name, ".fpu")
}

// loadHawk reads the file of that name or, if there is none, the bundled program.
func loadHawk(cmd *cobra.Command, name string) (*hawkasm.Program, error) {
	if name == "-" {
		return hawkasm.Parse(cmd.InOrStdin(), "standard input")
	}
	info, err := os.Stat(name)
	switch bundled, isBundled := exampleNamed(hawkPrograms(), name); {
	case isBundled && (err != nil || info.IsDir()):
		return hawkasm.Parse(strings.NewReader(bundled.Text), bundled.Name)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("no file or bundled Hawk program is named %q; the bundled ones are\n%s", name, strings.TrimRight(exampleList(hawkPrograms()), "\n"))
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a file of Hawk assembly", name)
	}
	in, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // it was only read
	return hawkasm.Parse(in, name)
}

func (f *runFlags) runHawk(cmd *cobra.Command, name string) error {
	program, err := loadHawk(cmd, name)
	if err != nil {
		return err
	}
	unit, err := control.Build(cmp.Or(f.unit, format.Hawk{}.Name()))
	if err != nil {
		return err
	}
	var options hawkasm.Options
	if cmd.Flags().Changed("max-cycles") {
		options.MaxCycles = f.maxCycles
	}
	return f.waves.record(cmd, unit, []string{name}, func(observers ...sim.Observer) error {
		var result hawkasm.Result
		err := f.withTrace(name, func(database string) (err error) {
			options.Observers, options.Trace = observers, database
			result, err = program.Run(cmd.Context(), unit, options)
			return err
		})
		switch {
		case err != nil:
			return err
		case *f.asJSON:
			return printJSON(cmd.OutOrStdout(), hawkObjectOf(unit.Spec, result))
		}
		_, err = io.WriteString(cmd.OutOrStdout(), hawkSummary(unit.Spec, result))
		return err
	})
}
