package measure

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario"
)

// sweptKeys are the options that never change a result.
var sweptKeys = []string{"adder", "shift", "mul", "div", "stages"}

// sweptStages samples the pipeline depths, which are too many to try all.
var sweptStages = []string{"0", "1", "2", "3", "4", "6", "8"}

// tinyPreset has small's options, but hardware of its own.
const tinyPreset = "tiny"

// crosses reports whether a preset is tried with the values of an option. One that does not
// name an option does not have it, and tiny loses its point with any part but another adder.
func crosses(preset control.Preset, key string) bool {
	if preset.Name == tinyPreset {
		return key == "adder"
	}
	return slices.ContainsFunc(strings.Split(preset.Items(), ","), func(item string) bool { return keyOf(item) == key })
}

// space is the units that an exploration may name. What the user wrote stays fixed.
type space struct {
	// with returns the unit that a whole list of items makes.
	with    func(items string) (control.Spec, error)
	presets []control.Preset
	fixed   []string
}

// Variants lists the architectures of a unit that can run a workload, and the operations that it needs.
func Variants(ctx context.Context, base control.Spec, w Workload) (specs []control.Spec, ops []format.Op, err error) {
	if ops, err = w.needs(ctx, base); err != nil {
		return nil, nil, err
	}
	if specs, err = spaceAround(base, ops).units(ctx); err == nil && len(specs) == 0 {
		err = fmt.Errorf("no variant of %s can be built with only these operations; give it ops=", base)
	}
	return specs, ops, err
}

// needs lists the operations that a unit must have to run the workload.
func (w Workload) needs(ctx context.Context, spec control.Spec) ([]format.Op, error) {
	spec = spec.Including(w.Ops...)
	for _, op := range w.Ops {
		if err := spec.Require(op); err != nil {
			return nil, err
		}
	}
	executed := map[format.Op]bool{}
	for _, s := range w.Scenarios {
		build := func() (*scenario.Simulation, error) { return s.Build(spec) }
		if _, err := runScenario(ctx, s, spec, build, scenario.Options{OnCase: func(c format.Case) { executed[c.Op] = true }}); err != nil {
			return nil, err
		}
	}
	if ops := slices.Concat(w.Ops, slices.Sorted(maps.Keys(executed))); len(ops) > 0 {
		return ops, nil
	}
	return MainOps(spec.Ops()), nil
}

// spaceAround builds just ops, unless the unit says which operations it has.
func spaceAround(base control.Spec, ops []format.Op) space {
	// No name can stand for an adder of the caller's own, so only base itself can hand that on.
	s, written := space{with: base.With, presets: control.Presets()}, base.WithAdder("", nil).String()
	name, items, _ := strings.Cut(written, ":")
	if written == base.String() {
		s.with = func(items string) (control.Spec, error) { return control.Parse(name + ":" + items) }
	}
	if !hasOwnTiny(base) {
		s.presets = slices.DeleteFunc(s.presets, func(p control.Preset) bool { return p.Name == tinyPreset })
	}
	for item := range strings.FieldsFuncSeq(items, func(r rune) bool { return r == ',' }) {
		if strings.Contains(item, "=") || IsGPU(item) {
			s.fixed = append(s.fixed, item)
		} else {
			s.presets = slices.DeleteFunc(control.Presets(), func(p control.Preset) bool { return p.Name != item })
			s.fixed = slices.DeleteFunc(s.fixed, func(earlier string) bool { return slices.Contains(sweptKeys, keyOf(earlier)) })
		}
	}
	if !s.fixes("ops") && len(ops) > 0 && !base.Has(format.Dot) {
		var names []string
		for _, op := range Distinct(ops) {
			names = append(names, op.String())
		}
		s.fixed = append(s.fixed, "ops="+strings.Join(names, "+"))
	}
	return s
}

// hasOwnTiny reports whether tiny is other hardware than small, as it is in the binary units.
func hasOwnTiny(spec control.Spec) bool {
	f := spec.Format()
	if enhanced, ok := f.(format.Enhanced); ok {
		f = enhanced.Plain
	}
	_, binary := f.(format.IEEE)
	return binary && !spec.Has(format.Dot)
}

func keyOf(item string) string {
	key, _, _ := strings.Cut(item, "=")
	return key
}

func (s space) fixes(key string) bool {
	return slices.ContainsFunc(s.fixed, func(item string) bool { return keyOf(item) == key })
}

// parse returns the unit of a preset and items, if it can be built.
func (s space) parse(preset control.Preset, items ...string) (control.Spec, bool) {
	spec, err := s.with(strings.Join(slices.Concat([]string{preset.Name}, items, s.fixed), ","))
	return spec, err == nil
}

// units lists each combination of the options that matter once, under its shortest name.
func (s space) units(ctx context.Context) ([]control.Spec, error) {
	choices, err := s.choices(ctx)
	if err != nil {
		return nil, err
	}
	shortest := map[string]control.Spec{} // by the items that matter
	for _, preset := range s.presets {
		own := strings.Split(preset.Items(), ",")
		combinations := [][]string{nil}
		for _, items := range choices {
			if crosses(preset, keyOf(items[0])) {
				combinations = product(combinations, items)
			}
		}
		for _, items := range combinations {
			key := fmt.Sprint(preset.Name == tinyPreset, items)
			spec, ok := s.parse(preset, slices.DeleteFunc(items, func(item string) bool { return slices.Contains(own, item) })...)
			if known, seen := shortest[key]; ok && (!seen || len(spec.String()) < len(known.String())) {
				shortest[key] = spec
			}
		}
	}
	return slices.SortedFunc(maps.Values(shortest), func(a, b control.Spec) int { return strings.Compare(a.String(), b.String()) }), nil
}

func product(combinations [][]string, items []string) (longer [][]string) {
	for _, combination := range combinations {
		for _, item := range items {
			longer = append(longer, append(slices.Clip(combination), item))
		}
	}
	return longer
}

// choices lists the items of each option that is free and that matters.
func (s space) choices(ctx context.Context) ([][]string, error) {
	options := control.Options()
	choices := make([][]string, len(options))
	err := InParallel(ctx, len(options), func(_ context.Context, i int) error {
		key, values := options[i].Key, options[i].Values
		if !slices.Contains(sweptKeys, key) || s.fixes(key) {
			return nil
		}
		if values == nil {
			values = sweptStages
		}
		var items []string
		for _, value := range values {
			items = append(items, key+"="+value)
		}
		matters, err := s.matters(items)
		if matters {
			choices[i] = items
		}
		return err
	})
	return slices.DeleteFunc(choices, func(items []string) bool { return items == nil }), err
}

// matters reports whether the items of one option make different hardware of
// some preset. A unit that never multiplies still differs by a few gates when mul
// does, so with a clock only the flip-flops count for mul and div, and those include the states.
func (s space) matters(items []string) (bool, error) {
	key := keyOf(items[0])
	for _, preset := range s.presets {
		sizes := map[[2]int]bool{}
		for _, item := range items {
			spec, ok := s.parse(preset, item)
			if !ok || !crosses(preset, key) {
				continue
			}
			unit, err := spec.Build()
			if err != nil {
				return false, err
			}
			gates, flops := unit.Netlist.Size()
			if (key == "mul" || key == "div") && !spec.Combinational() {
				gates = 0
			}
			if sizes[[2]int{gates, flops}] = true; len(sizes) > 1 {
				return true, nil
			}
		}
	}
	return false, nil
}
