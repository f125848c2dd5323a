package control

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
)

// gpu is how the tensor cores of one GPU add, after Khattak and Mikaitis.
type gpu struct {
	name  string
	cores []tensorCore
}

// tensorCore is a GPU's rule for some formats of elements.
type tensorCore struct {
	elements     []format.IEEE
	block, align int
	accumulators []format.IEEE
}

var (
	sixteenBits       = []format.IEEE{format.Binary16, format.BFloat16}
	tf32              = []format.IEEE{{ExponentBits: 8, FractionBits: 10}}
	eightBits         = []format.IEEE{{ExponentBits: 4, FractionBits: 3, Specials: format.OneNaN}, {ExponentBits: 5, FractionBits: 2}}
	eitherAccumulator = []format.IEEE{format.Binary32, format.Binary16}
)

var gpus = []gpu{
	{"v100", []tensorCore{{[]format.IEEE{format.Binary16}, 4, 23, eitherAccumulator}}},
	{"a100", []tensorCore{{sixteenBits, 8, 24, eitherAccumulator}, {tf32, 4, 24, eitherAccumulator}}},
	{"ada", []tensorCore{{sixteenBits, 8, 24, eitherAccumulator}, {tf32, 4, 24, eitherAccumulator}, {eightBits, 16, 13, eitherAccumulator}}},
	{"h100", []tensorCore{{sixteenBits, 16, 25, eitherAccumulator}, {tf32, 8, 25, eitherAccumulator}, {eightBits, 32, 13, []format.IEEE{format.Binary32}}}},
	{"b200", []tensorCore{{sixteenBits, 16, 25, eitherAccumulator}, {tf32, 8, 25, eitherAccumulator}}},
}

// GPUs lists the presets that make a unit the dot product of a GPU. What they stand for
// depends on the format: their [Preset.Items] are those for binary16.
func GPUs() []Preset {
	list := make([]Preset, len(gpus))
	for i, g := range gpus {
		list[i] = Preset{Name: g.name, Summary: "a dot product as that GPU's tensor cores add it, of " + g.elements(), gpu: &gpus[i]}
	}
	return list
}

func gpuNamed(name string) (gpu, bool) {
	if i := slices.IndexFunc(gpus, func(g gpu) bool { return g.name == name }); i >= 0 {
		return gpus[i], true
	}
	return gpu{}, false
}

func (g gpu) String() string { return g.name }

func (g gpu) core(element format.IEEE) (tensorCore, bool) {
	if i := slices.IndexFunc(g.cores, func(c tensorCore) bool { return slices.Contains(c.elements, element) }); i >= 0 {
		return g.cores[i], true
	}
	return tensorCore{}, false
}

func (g gpu) elements() string {
	var all []format.IEEE
	for _, c := range g.cores {
		all = append(all, c.elements...)
	}
	return formatNames(all, ", ")
}

func (c tensorCore) items() string {
	return fmt.Sprintf("dot=%d,sum=aligned,block=%d,align=%d", c.block, c.block, c.align)
}

func (s *Spec) setGPU(g gpu) error {
	rule := &s.options.Dot
	c, ok := g.core(rule.Element)
	if !ok {
		instead := "for a rule of your own, give dot=, sum=aligned and align="
		if others := slices.DeleteFunc(slices.Clone(gpus), func(other gpu) bool {
			_, has := other.core(rule.Element)
			return !has
		}); len(others) > 0 {
			instead = "these do: " + design.JoinNames(others, ", ")
		}
		return fmt.Errorf("%s has a rule for %s, and none for %s; %s", g, g.elements(), formatNames([]format.IEEE{rule.Element}, ""), instead)
	}
	s.gpu = g.name
	rule.Terms, rule.Sum, rule.Block, rule.Align = c.block, format.SumAligned, c.block, c.align
	return nil
}

func (g gpu) checkAccumulator(rule format.DotRule) error {
	c, _ := g.core(rule.Element)
	if slices.Contains(c.accumulators, rule.Accumulator) {
		return nil
	}
	return fmt.Errorf("%s has a rule for %s only with acc=%s; to sum in that way into %s all the same, write %s in place of %s",
		g, rule.Element.Name(), formatNames(c.accumulators, " or acc="), rule.Accumulator.Name(), c.items(), g)
}

// formatNames lists formats as the makers of GPUs name them.
func formatNames(formats []format.IEEE, separator string) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		if names[i] = f.Name(); slices.Contains(tf32, f) {
			names[i] = "tf32"
		}
	}
	return strings.Join(names, separator)
}
