package reports

import (
	"context"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// sweptKeys are the options that never change a result.
var sweptKeys = []string{"adder", "shift", "mul", "div", "stages"}

// sweptStages samples the pipeline depths, which are too many to try all.
var sweptStages = []string{"0", "1", "2", "3", "4", "6", "8"}

// space is the units that an exploration may name. What the user wrote stays fixed.
type space struct {
	format  string
	presets []string
	fixed   []string
}

// spaceAround builds just ops, unless the unit says which operations it has.
func spaceAround(base control.Spec, ops []format.Op) space {
	name, items, _ := strings.Cut(base.String(), ":")
	s := space{format: name}
	for _, preset := range control.Presets() {
		s.presets = append(s.presets, preset.Name)
	}
	for item := range strings.FieldsFuncSeq(items, func(r rune) bool { return r == ',' }) {
		if strings.Contains(item, "=") {
			s.fixed = append(s.fixed, item)
		} else {
			s.presets = []string{item}
			s.fixed = slices.DeleteFunc(s.fixed, func(earlier string) bool { return slices.Contains(sweptKeys, keyOf(earlier)) })
		}
	}
	if !s.fixes("ops") && len(ops) > 0 {
		var names []string
		for _, op := range distinct(ops) {
			names = append(names, op.String())
		}
		s.fixed = append(s.fixed, "ops="+strings.Join(names, "+"))
	}
	return s
}

func keyOf(item string) string {
	key, _, _ := strings.Cut(item, "=")
	return key
}

func (s space) fixes(key string) bool {
	return slices.ContainsFunc(s.fixed, func(item string) bool { return keyOf(item) == key })
}

// parse returns the unit of a preset and items, if it can be built.
func (s space) parse(items []string) (control.Spec, bool) {
	spec, err := control.Parse(s.format + ":" + strings.Join(slices.Concat(items, s.fixed), ","))
	return spec, err == nil
}

// units lists a unit for each different netlist, under its shortest name.
func (s space) units(ctx context.Context) ([]control.Spec, error) {
	var candidates [][]string
	for _, preset := range s.presets {
		combinations := [][]string{{preset}}
		for _, option := range control.Options() {
			changes, err := s.changes(ctx, preset, option)
			if err != nil {
				return nil, err
			}
			for _, items := range slices.Clone(combinations) {
				for _, change := range changes {
					combinations = append(combinations, append(slices.Clip(items), change))
				}
			}
		}
		candidates = append(candidates, combinations...)
	}
	slices.SortStableFunc(candidates, func(a, b []string) int { return len(a) - len(b) })
	return s.different(ctx, candidates)
}

// changes lists the items of one option that make another netlist of the preset.
func (s space) changes(ctx context.Context, preset string, option control.Option) ([]string, error) {
	if !slices.Contains(sweptKeys, option.Key) || s.fixes(option.Key) {
		return nil, nil
	}
	values := option.Values
	if values == nil {
		values = sweptStages
	}
	candidates := [][]string{{preset}}
	for _, value := range values {
		candidates = append(candidates, []string{preset, option.Key + "=" + value})
	}
	specs, err := s.different(ctx, candidates)
	var items []string
	for _, spec := range specs {
		for item := range strings.SplitSeq(spec.String(), ",") {
			if keyOf(item) == option.Key {
				items = append(items, item)
			}
		}
	}
	return items, err
}

// different keeps those candidates that can be built, and whose gates are not those of an earlier one.
func (s space) different(ctx context.Context, candidates [][]string) ([]control.Spec, error) {
	var specs []control.Spec
	for _, items := range candidates {
		if spec, ok := s.parse(items); ok {
			specs = append(specs, spec)
		}
	}
	seed, prints := maphash.MakeSeed(), make([]uint64, len(specs))
	err := inParallel(ctx, len(specs), func(_ context.Context, i int) error {
		unit, err := specs[i].Build()
		if err == nil {
			prints[i] = fingerprint(seed, unit.Netlist)
		}
		return err
	})
	var kept []control.Spec
	for i, spec := range specs {
		if slices.Index(prints, prints[i]) == i {
			kept = append(kept, spec)
		}
	}
	return kept, err
}

// fingerprint hashes what a netlist computes and how, but not the order of its gates.
func fingerprint(seed maphash.Seed, n *netlist.Netlist) (sum uint64) {
	type shape struct {
		kind netlist.Kind
		in   [3]uint64
	}
	hashes := make([]uint64, len(n.Gates))
	var sources uint64
	for net, gate := range n.Gates {
		s := shape{kind: gate.Kind}
		if gate.Kind.IsLogic() {
			for i, in := range gate.Fanin() {
				s.in[i] = hashes[in]
			}
		} else {
			sources++
			s.in[0] = sources
		}
		if gate.Kind != netlist.Mux {
			slices.Sort(s.in[:])
		}
		hashes[net] = maphash.Comparable(seed, s)
	}
	for net, gate := range n.Gates {
		sum += hashes[net]
		if gate.Kind == netlist.Flop {
			sum += maphash.Comparable(seed, [2]uint64{hashes[net], hashes[gate.In[0]]})
		}
	}
	return sum
}
