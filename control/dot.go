package control

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/dot"
	"github.com/fpusim/fpusim/datapath/format"
)

const (
	maxTerms = 64
	maxAlign = 255
)

var dotOptions = []Option{
	wholeNumber("dot", "build only a dot product: c plus this many products", maxTerms, func(o *design.Options, n int) { o.Dot.Terms = n }),
	{Key: "acc", Summary: "the format of a dot product's c and result, binary32 by default", set: (*Spec).setAccumulator},
	oneOf("sum", "round a dot product once, after each term, or as tensor cores do", setSum, "exact", "chain", "aligned"),
	wholeNumber("block", "products that sum=aligned adds at once, by default all", maxTerms, func(o *design.Options, n int) { o.Dot.Block = n }),
	wholeNumber("align", "bits that sum=aligned keeps below the greatest exponent", maxAlign, func(o *design.Options, n int) { o.Dot.Align = n }),
	oneOf("scale", "a dot product's MX scale bytes, for a and for b", func(o *design.Options, v string) { o.Dot.Scaled = v == "mx" }, "none", "mx"),
}

// namesDot reports whether an item makes a unit a dot product.
func namesDot(item string) bool {
	_, isGPU := gpuNamed(plain(item))
	return isGPU || strings.HasPrefix(plain(item), "dot=")
}

func (s Spec) isDot() bool { return s.family == dot.Family{} }

// becomeDot gives the unit the defaults of a dot product. With no preset it is combinational.
func (s *Spec) becomeDot() error {
	element, ok := s.options.Format.(format.IEEE)
	if !ok {
		return fmt.Errorf("%s has no dot product; binary formats such as binary16 and e4m3fn do", s.name)
	}
	s.family = dot.Family{}
	s.options.Dot = format.DotRule{Element: element, Accumulator: format.Binary32, Sum: format.SumExact}
	s.setArchitecture(design.Architecture{Pipelined: true, Adder: design.Sklansky})
	return nil
}

func (s *Spec) setAccumulator(name string) error {
	f, err := format.Named(name)
	if err != nil {
		return err
	}
	accumulator, ok := f.(format.IEEE)
	if !ok {
		return fmt.Errorf("acc is %s; choose a binary format, such as binary32, binary16 or bfloat16", f.Name())
	}
	s.options.Dot.Accumulator = accumulator
	return nil
}

// setSum drops an earlier block and align with the sum that they belong to, so that h100,sum=exact reads left to right.
func setSum(o *design.Options, name string) {
	switch name {
	case "aligned":
		o.Dot.Sum = format.SumAligned
		return
	case "chain":
		o.Dot.Sum = format.SumChain
	default:
		o.Dot.Sum = format.SumExact
	}
	o.Dot.Block, o.Dot.Align = 0, 0
}

func (s *Spec) settleDot() error {
	rule := &s.options.Dot
	if rule.Sum != format.SumAligned {
		if rule.Block > 0 || rule.Align > 0 {
			return errors.New("block= and align= are for sum=aligned; give that too, or leave them out")
		}
		return nil
	}
	rule.Block, rule.Align = cmp.Or(rule.Block, rule.Terms), cmp.Or(rule.Align, rule.Accumulator.FractionBits)
	only := []format.Rounding{format.NearestEven}
	if s.options.Modes != nil && !slices.Equal(s.options.Modes, only) {
		return errors.New("sum=aligned rounds in one fixed way; leave rounding= out, or give sum=exact or sum=chain")
	}
	s.options.Modes = only
	if g, ok := gpuNamed(s.gpu); ok {
		return g.checkAccumulator(*rule)
	}
	return nil
}
