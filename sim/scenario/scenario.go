// Package scenario reads and runs scenarios: short programs whose every
// operator is an operation of a gate-level unit, and whose variables live in
// its register file. docs/scenarios.md describes the language.
//
// A scenario goes through three stages, each of which returns closures for the
// next: the parser reads the text, the compiler binds it to a unit and gives
// out registers, and the runner drives a machine. To add a statement, enter it
// in the table statements; to add a built-in name, in valueBuiltins or
// textBuiltins. Users' own names hide both, so no addition breaks a scenario.
package scenario

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/examples"
)

const (
	extension   = ".fpu"
	defaultUnit = "binary32"

	scenarioFolder = "scenarios"
	libraryFolder  = "routines"
)

// Scenario is a parsed scenario. It can be run any number of times, on any units, and at once.
type Scenario struct{ file *file }

// Example is a scenario or a library that is built in.
type Example struct{ Name, Summary, Text string }

// Bundled lists the scenarios that are built in, by name.
func Bundled() []Example { return examplesIn(scenarioFolder) }

// Libraries lists the libraries of routines that a scenario can use, by name.
func Libraries() []Example { return examplesIn(libraryFolder) }

func examplesIn(folder string) []Example {
	paths, _ := fs.Glob(examples.Files, folder+"/*"+extension) // the pattern is sound
	list := make([]Example, len(paths))
	for i, p := range paths {
		text, _ := examples.Files.ReadFile(p) // it was just listed
		first, _, _ := strings.Cut(string(text), "\n")
		list[i] = Example{Name: strings.TrimSuffix(path.Base(p), extension), Summary: strings.Trim(first, "# \r"), Text: string(text)}
	}
	return list
}

func exampleNames(list []Example) string {
	names := make([]string, len(list))
	for i, example := range list {
		names[i] = example.Name
	}
	return strings.Join(names, ", ")
}

// Load reads the file of that name or, if there is none, the bundled scenario.
func Load(name string) (*Scenario, error) {
	info, err := os.Stat(name)
	if err != nil || info.IsDir() {
		for _, example := range Bundled() {
			if strings.EqualFold(example.Name, strings.TrimSuffix(name, extension)) {
				return Parse(strings.NewReader(example.Text), example.Name)
			}
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("no file or bundled scenario is named %q; the bundled ones are %s", name, exampleNames(Bundled()))
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a scenario file", name)
	}
	in, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // it was only read
	return Parse(in, name)
}

// Parse reads a scenario. The name is used in errors.
func Parse(r io.Reader, name string) (*Scenario, error) {
	f, err := parseFile(r, name, false)
	if err != nil {
		return nil, err
	}
	return &Scenario{f}, nil
}

// Name returns the name that the scenario was read under.
func (s *Scenario) Name() string { return s.file.name }

// Unit returns the unit that the scenario names, or binary32 if it names none.
func (s *Scenario) Unit() (control.Spec, error) {
	if s.file.unit == "" {
		return control.Parse(defaultUnit)
	}
	spec, err := control.Parse(s.file.unit)
	if err != nil {
		return control.Spec{}, s.file.unitAt.wrap(err)
	}
	return spec, nil
}
