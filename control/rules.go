package control

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
)

// Rules are what a name says of how results are rounded, and of its dot product.
type Rules struct {
	// Modes are the rounding modes, by code.
	Modes []format.Rounding
	Edges format.Edges
	// RandomBits is the width of the random port. It is 0 without stochastic rounding.
	RandomBits int
	// Dot has no Terms if there is no dot product.
	Dot format.DotRule
}

const (
	defaultRandomBits = 8
	maxRandomBits     = 32
)

var roundingOptions = []Option{
	{Key: "rounding", Summary: "the modes to build, joined by +: any of the five, odd and stochastic", set: (*Spec).setModes},
	wholeNumber("random", fmt.Sprintf("random bits of stochastic rounding, %d by default", defaultRandomBits), maxRandomBits,
		func(o *design.Options, n int) { o.RandomBits = n }),
	oneOf("overflow", "as IEEE 754 has it, or to the largest number", func(o *design.Options, v string) { o.Saturates = v == "saturate" }, "ieee", "saturate"),
	oneOf("subnormals", "compute with them, or take them as zeros", func(o *design.Options, v string) { o.Flushes = v == "flush" }, "keep", "flush"),
}

// Rules returns the unit's rules.
func (s Spec) Rules() Rules {
	o := s.options
	return Rules{Modes: slices.Clone(o.Modes), Edges: o.Edges, RandomBits: o.RandomBits, Dot: o.Dot}
}

// ParseRules reads items such as "h100,dot=4,overflow=saturate" as a unit name has them, for a
// design in that format that is not built here. It refuses those that are no part of [Rules].
func ParseRules(f format.Format, items string) (Rules, error) {
	written := strings.FieldsFunc(items, func(r rune) bool { return r == ',' })
	s, err := newSpec(f, written)
	if err != nil {
		return Rules{}, err
	}
	choices := strings.Fields(design.JoinNames(slices.Concat(roundingOptions, dotOptions), " ") + " " + design.JoinNames(gpus, " "))
	for _, item := range written {
		if key, _, _ := strings.Cut(plain(item), "="); !slices.Contains(choices, key) {
			return Rules{}, fmt.Errorf("unknown rule %w", &format.ChoiceError{Name: key, Choices: choices})
		}
		if err := s.apply(plain(item)); err != nil {
			return Rules{}, err
		}
	}
	if err := s.settle(); err != nil {
		return Rules{}, err
	}
	if _, binary := f.(format.IEEE); !binary && s.options.BendsRounding() {
		return Rules{}, errOnlyBinary(f)
	}
	return s.Rules(), nil
}

func errOnlyBinary(f format.Format) error {
	return fmt.Errorf("%s takes no rounding=, overflow=saturate or subnormals=flush; binary formats such as binary32 and e4m3fn do", f.Name())
}

func (s *Spec) setModes(list string) error {
	var modes []format.Rounding
	for name := range strings.SplitSeq(list, "+") {
		mode, err := format.ParseRounding(name)
		if err != nil {
			return err
		}
		modes = append(modes, mode)
	}
	slices.Sort(modes)
	s.options.Modes = slices.Compact(modes)
	return nil
}

// settle fills in the defaults that depend on other items, once all are read.
func (s *Spec) settle() error {
	if err := s.settleDot(); err != nil {
		return err
	}
	o := &s.options
	if o.Modes == nil {
		o.Modes = format.Roundings()
	}
	if slices.Contains(o.Modes, format.Stochastic) {
		o.RandomBits = cmp.Or(o.RandomBits, defaultRandomBits)
	} else if o.RandomBits > 0 {
		return errors.New("random= is for stochastic rounding; give rounding=stochastic too")
	}
	return nil
}

func wholeNumber(key, summary string, most int, set func(*design.Options, int)) Option {
	return Option{Key: key, Summary: fmt.Sprintf("%s; 1 to %d", summary, most), set: func(s *Spec, value string) error {
		n, err := parseNumber(key, value, 1, most)
		if err == nil {
			set(&s.options, n)
		}
		return err
	}}
}

func parseNumber(key, value string, least, most int) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%s is %q; choose a whole number from %d to %d", key, value, least, most)
	}
	return n, nil
}
