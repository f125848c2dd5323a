package control

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
)

// Preset is a named set of architecture options.
type Preset struct {
	Name, Summary string
	architecture  design.Architecture
	gpu           *gpu // in place of an architecture, for one of [GPUs]
}

// Option is a key that a unit name can set.
type Option struct {
	Key, Summary string
	// Values lists the choices. It is nil where the value is a list or a number.
	Values []string
	set    func(s *Spec, value string) error
}

const (
	defaultPreset = 1
	maxStages     = 64
)

var presets = []Preset{
	{"small", "the textbook algorithms on one shared adder, a bit a cycle", design.Architecture{
		Adder: design.Ripple, Shift: design.Serial, Mul: design.ShiftAdd, Div: design.Nonrestoring,
	}, nil},
	{"balanced", "the same state machine with faster parts; the default", design.Architecture{
		Adder: design.Sklansky, Shift: design.Barrel, Mul: design.Booth4, Div: design.Nonrestoring,
	}, nil},
	{"fast", "a pipeline that accepts an operation every cycle", design.Architecture{
		Pipelined: true, Stages: 4,
		Adder: design.Sklansky, Shift: design.Barrel, Mul: design.Tree, Div: design.SRT4,
	}, nil},
	{"tiny", "the least area, for more cycles; name the ops to get it", design.Architecture{
		Tiny:  true,
		Adder: design.Ripple, Shift: design.Serial, Mul: design.ShiftAdd, Div: design.Nonrestoring,
	}, nil},
}

var options = slices.Concat([]Option{
	{Key: "ops", Summary: "the operations to build, joined by +; default stands for the usual ones", set: (*Spec).setOps},
	oneOf("adder", "how carries travel", func(o *design.Options, v design.Adder) { o.Adder = v },
		design.Ripple, design.CarrySelect, design.BrentKung, design.Sklansky, design.KoggeStone),
	oneOf("shift", "one place a cycle, or any distance", func(o *design.Options, v design.Shift) { o.Shift = v },
		design.Serial, design.Barrel),
	oneOf("mul", "one multiplier bit a cycle, two, or all, in a tree with or without Booth's recoding", func(o *design.Options, v design.Mul) { o.Mul = v },
		design.ShiftAdd, design.Booth4, design.Tree, design.BoothTree),
	oneOf("div", "what follows a borrow, or two or six bits a cycle", func(o *design.Options, v design.Div) { o.Div = v },
		design.Restoring, design.Nonperforming, design.Nonrestoring, design.SRT4, design.Radix64),
	{Key: "stages", Summary: fmt.Sprintf("pipeline registers of fast or a dot product, 0 (combinational) to %d", maxStages), set: (*Spec).setStages},
	oneOf("tininess", "judge underflow after or before rounding", func(o *design.Options, v string) {
		o.Tininess = map[string]format.Tininess{"after": format.AfterRounding, "before": format.BeforeRounding}[v]
	}, "after", "before"),
	oneOf("symbols", "NaNs, or Popova's OV, UN and INDET", func(o *design.Options, v string) { o.Symbols = v == "enhanced" }, "ieee", "enhanced"),
	oneOf("traps", "trap enables and wrapped results", func(o *design.Options, v string) { o.Traps = v == "on" }, "off", "on"),
}, roundingOptions, dotOptions)

// Presets lists the presets that every format takes. [GPUs] lists the others.
func Presets() []Preset { return slices.Clone(presets) }

// Options lists the options.
func Options() []Option { return slices.Clone(options) }

// String returns the preset's name.
func (p Preset) String() string { return p.Name }

// String returns the option's key.
func (o Option) String() string { return o.Key }

// Items returns the options that the preset stands for, as in a unit name.
func (p Preset) Items() string {
	if p.gpu != nil {
		return p.gpu.cores[0].items()
	}
	a := p.architecture
	items := fmt.Sprintf("adder=%s,shift=%s,mul=%s,div=%s", a.Adder, a.Shift, a.Mul, a.Div)
	if a.Pipelined {
		items += fmt.Sprintf(",stages=%d", a.Stages)
	}
	return items
}

func oneOf[V ~string](key, summary string, set func(*design.Options, V), values ...V) Option {
	option := Option{Key: key, Summary: summary}
	for _, value := range values {
		option.Values = append(option.Values, string(value))
	}
	option.set = func(s *Spec, value string) error {
		if !slices.Contains(values, V(value)) {
			return fmt.Errorf("unknown %s %w", key, &format.ChoiceError{Name: value, Choices: slices.Clone(option.Values)})
		}
		set(&s.options, V(value))
		return nil
	}
	return option
}

func (s *Spec) apply(item string) error {
	key, value, isOption := strings.Cut(item, "=")
	if g, ok := gpuNamed(item); ok {
		return s.setGPU(g)
	}
	if !isOption {
		i := slices.IndexFunc(presets, func(p Preset) bool { return p.Name == item })
		if i < 0 {
			all := slices.Concat(presets, GPUs())
			return fmt.Errorf("unknown preset %w, or write key=value with one of %s",
				&format.ChoiceError{Name: item, Choices: strings.Fields(design.JoinNames(all, " ") + " " + design.JoinNames(options, " ")), Advice: "choose from " + design.JoinNames(all, ", ")},
				design.JoinNames(options, ", "))
		}
		s.setArchitecture(presets[i].architecture)
		return nil
	}
	i := slices.IndexFunc(options, func(o Option) bool { return o.Key == key })
	if i < 0 {
		return fmt.Errorf("unknown option %w", &format.ChoiceError{Name: key, Choices: strings.Fields(design.JoinNames(options, " "))})
	}
	if !s.isDot() && slices.ContainsFunc(dotOptions, func(o Option) bool { return o.Key == key }) {
		return fmt.Errorf("%s= is for dot products; give the number of terms too, as in dot=8", key)
	}
	return options[i].set(s, value)
}

// setArchitecture applies a preset. A dot product has only one kind of multiplier and of shifter.
func (s *Spec) setArchitecture(a design.Architecture) {
	if s.isDot() {
		a.Mul, a.Shift = design.Tree, design.Barrel
	}
	s.options.Architecture = a
}

const howToDot = "a dot product is a unit of its own, such as binary16:dot=8 or e4m3fn:h100"

// defaultOps stands in ops= for the operations of a unit that has no ops=.
const defaultOps = "default"

func (s *Spec) setOps(list string) error {
	usual := s.family.Ops(s.options.Format)
	available := slices.Concat(usual, s.optionalOps())
	var ops []format.Op
	for name := range strings.SplitSeq(list, "+") {
		switch op, err := format.ParseOp(name); {
		case name == defaultOps:
			ops = append(ops, usual...)
		case err == nil && slices.Contains(available, op):
			ops = append(ops, op)
		case s.isDot():
			return fmt.Errorf("a dot product has no operation %q, only dot; leave ops= out", name)
		case err == nil && op == format.Dot:
			return errors.New(howToDot)
		default:
			choices := append(strings.Fields(design.JoinNames(available, " ")), defaultOps)
			return fmt.Errorf("%s has no operation %w", s.options.Format.Name(), &format.ChoiceError{Name: name, Choices: choices})
		}
	}
	slices.Sort(ops)
	s.options.Ops, s.namesOps = slices.Compact(ops), true
	return nil
}

// optionalOps lists the operations that are built only when asked for.
func (s Spec) optionalOps() []format.Op {
	if family, ok := s.family.(design.Extensible); ok {
		return family.OptionalOps(s.options.Format)
	}
	return nil
}

func (s *Spec) setStages(number string) error {
	if !s.options.Pipelined {
		return fmt.Errorf("only the fast preset has stages; write fast,stages=%s", number)
	}
	stages, err := parseNumber("stages", number, 0, maxStages)
	s.options.Stages = stages
	return err
}
