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
	"io"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/examples"
)

const (
	extension   = ".fpu"
	defaultUnit = "binary32"
)

// Scenario is a parsed scenario. It can be run any number of times, on any units, and at once.
type Scenario struct{ file *file }

// Load reads the file of that name or, if there is none, the bundled scenario.
func Load(name string) (*Scenario, error) { return examples.Load(examples.Scenarios, name, Parse) }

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
