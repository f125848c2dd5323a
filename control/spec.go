// Package control turns the name of a unit, such as binary32:small,div=restoring,
// into its gates.
package control

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/internal/decimal"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/hawk"
	"github.com/fpusim/fpusim/control/internal/ieee"
	"github.com/fpusim/fpusim/control/internal/jones"
	"github.com/fpusim/fpusim/control/internal/wehner"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
)

// Spec describes a unit that can be built.
type Spec struct {
	name    string
	family  design.Family
	options design.Options

	adderName string
	namesOps  bool   // the name has an ops=
	gpu       string // the last that the name has
}

// Parse reads a unit name, FORMAT[:ITEM,...]. An item is a preset or
// key=value, and later items win.
func Parse(name string) (Spec, error) {
	formatName, items, hasItems := strings.Cut(name, ":")
	f, err := format.Named(strings.TrimSpace(formatName))
	if _, isGPU := gpuNamed(plain(formatName)); isGPU {
		return Spec{}, fmt.Errorf("unit %q: a GPU is a preset, and follows the format of the elements, as in binary16:%s", name, plain(formatName))
	}
	if err != nil {
		return Spec{}, fmt.Errorf("unit %q, column 1: %w", name, err)
	}
	s, err := newSpec(f, strings.Split(items, ","))
	if err != nil {
		return Spec{}, fmt.Errorf("unit %q: %w", name, err)
	}
	// Few who ask for tf32 would know it as e8m10.
	if plain(formatName) == "tf32" {
		s.name = "tf32"
	}
	if hasItems {
		column, separator := len(formatName)+2, ":"
		for written := range strings.SplitSeq(items, ",") {
			item := plain(written)
			if err := s.apply(item); err != nil {
				return Spec{}, fmt.Errorf("unit %q, column %d: %w", name, column, err)
			}
			s.name += separator + item
			column, separator = column+len(written)+1, ","
		}
	}
	if err := s.check(); err != nil {
		return Spec{}, fmt.Errorf("unit %q: %w", name, err)
	}
	return s, nil
}

// newSpec returns the defaults to which the items will apply. Those of a dot product hold wherever in the name it is asked for.
func newSpec(f format.Format, items []string) (Spec, error) {
	s := Spec{name: f.Name(), options: design.Options{Format: f, Architecture: presets[defaultPreset].architecture}}
	i := slices.IndexFunc(families, func(family design.Family) bool { return family.Builds(f) })
	if i < 0 {
		return Spec{}, fmt.Errorf("no unit computes in %s", f.Name())
	}
	s.family = families[i]
	if slices.ContainsFunc(items, namesDot) {
		if err := s.becomeDot(); err != nil {
			return Spec{}, err
		}
	}
	s.options.Ops = s.family.Ops(f)
	return s, nil
}

// plain returns an item without its spaces and capitals.
func plain(item string) string { return strings.ToLower(strings.Join(strings.Fields(item), "")) }

func (s *Spec) check() error {
	if err := s.settle(); err != nil {
		return err
	}
	if _, ok := s.family.(design.Bending); !ok && s.options.BendsRounding() {
		return errOnlyBinary(s.options.Format)
	}
	if _, isIEEE := s.family.(ieee.Family); s.options.Mul == design.BoothTree && (!isIEEE || !s.options.Pipelined) {
		return errors.New("mul=booth-tree is for the fast preset of a binary format, as in binary32:fast,mul=booth-tree; here, take mul=tree")
	}
	return s.family.Check(s.options)
}

// families has every number system.
var families = []design.Family{ieee.Family{}, wehner.Family{}, jones.Family{}, decimal.Family{}, hawk.Family{}}

// String returns the unit's name, which Parse reads back unless [Spec.WithAdder] gave it.
func (s Spec) String() string {
	if s.options.OwnAdder != nil {
		return s.nameWith("adder=" + s.adderName)
	}
	return s.name
}

func (s Spec) nameWith(items string) string {
	if strings.Contains(s.name, ":") {
		return s.name + "," + items
	}
	return s.name + ":" + items
}

// With returns the unit with more items after its own, such as "shift=serial".
func (s Spec) With(items string) (Spec, error) {
	more, err := Parse(s.nameWith(items))
	return more.WithAdder(s.adderName, s.options.OwnAdder), err
}

// Including returns the unit with those of the operations that are built only when
// asked for, under a name such as binary32:ops=default+min_num. A unit whose name
// has an ops= stays as it is. [Spec.Require] tells what is still missing.
func (s Spec) Including(ops ...format.Op) Spec {
	added := slices.DeleteFunc(s.optionalOps(), func(op format.Op) bool { return !slices.Contains(ops, op) })
	if s.namesOps || len(added) == 0 {
		return s
	}
	more, err := s.With("ops=" + defaultOps + "+" + design.JoinNames(added, "+"))
	if err != nil {
		return s
	}
	return more
}

// WithAdder returns the unit with an adder of one's own in every place where the
// adder option would put one, whatever items follow. It must take any width
// from 1. The name is for reports.
func (s Spec) WithAdder(name string, add datapath.Adder) Spec {
	s.adderName, s.options.OwnAdder = name, add
	return s
}

// Format returns the format that the unit computes in: for a dot product, that of its elements.
func (s Spec) Format() format.Format {
	if family, ok := s.family.(design.Coprocessor); ok {
		return family.Word(s.options)
	}
	if plain, ok := s.options.Format.(format.Carrier); ok && s.options.Symbols {
		return format.Enhanced{Plain: plain}
	}
	return s.options.Format
}

// Ops lists the unit's operations, by code.
func (s Spec) Ops() []format.Op { return slices.Clone(s.options.Ops) }

// Has reports whether the unit has an operation.
func (s Spec) Has(op format.Op) bool { return s.options.Has(op) }

// Require returns an error, with the choices, if the unit cannot be handed an operation and its operands.
func (s Spec) Require(op format.Op) error {
	if family, ok := s.family.(design.Coprocessor); ok {
		return family.NeedsProgram(s.name)
	}
	if s.Has(op) {
		return nil
	}
	has := design.JoinNames(s.options.Ops, ", ")
	switch optional := slices.DeleteFunc(s.optionalOps(), s.Has); {
	case op == format.Dot:
		has += "; " + howToDot
	case s.namesOps && slices.Contains(slices.Concat(optional, s.family.Ops(s.options.Format)), op):
		has += fmt.Sprintf("; add +%v to its ops=", op)
	case slices.Contains(optional, op):
		has += fmt.Sprintf("; to build it too, give ops=%s+%v", defaultOps, op)
	case !s.namesOps && len(optional) > 0:
		has += "; ops= can add " + design.JoinNames(optional, ", ")
	}
	return fmt.Errorf("unit %s has no %v; it has %s", s.name, op, has)
}

// IsCoprocessor reports whether the unit keeps numbers in registers of its own.
// It then takes instructions, and its [Spec.Ops] are what those can start.
func (s Spec) IsCoprocessor() bool {
	_, ok := s.family.(design.Coprocessor)
	return ok
}

// Tininess returns when the unit judges a result to be tiny.
func (s Spec) Tininess() format.Tininess { return s.options.Tininess }

// Traps reports whether the unit has trap enables.
func (s Spec) Traps() bool { return s.options.Traps }

// Combinational reports whether the unit has no clock, reset or handshake.
func (s Spec) Combinational() bool { return s.options.Combinational() }

// CycleLimit is more cycles than any operation of the unit takes.
func (s Spec) CycleLimit() int { return s.family.CycleLimit(s.options) }
