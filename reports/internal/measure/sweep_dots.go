package measure

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

// What an exploration of dot products tries where the user says nothing.
var (
	defaultElements = []string{"e2m1fn:scale=mx", "e4m3fn", "bfloat16", "binary16"}
	defaultTerms    = "dot=32"
	defaultSums     = "sum=exact+chain+aligned"
	defaultAligns   = "align=7+10+13+16+19+22+25"
	defaultAccs     = "acc=binary16+binary32"
)

// maxDots keeps a slip in some lists from running for days.
const maxDots = 1000

// Refusal is a unit that cannot be built, and why.
type Refusal struct{ Unit, Reason string }

// Dots crosses the lists in some names, such as e4m3fn:align=10+13, and the ways to sum,
// alignments and accumulators that they leave open. Each name must give a unit that can be built.
func Dots(names []string) (specs []control.Spec, refusals []Refusal, err error) {
	if len(names) == 0 {
		names = defaultElements
	}
	seen := map[string]bool{}
	for _, name := range names {
		element, written, _ := strings.Cut(name, ":")
		combinations, err := crossed(withDefaults(strings.FieldsFunc(strings.ToLower(strings.ReplaceAll(written, " ", "")), func(r rune) bool { return r == ',' })))
		if err != nil {
			return nil, nil, fmt.Errorf("%s %w", name, err)
		}
		var failures []error
		for _, items := range combinations {
			spec, err := control.Parse(element + ":" + strings.Join(items, ","))
			if err != nil {
				failures = append(failures, err)
				refusals = append(refusals, Refusal{Unit: element + ":" + strings.Join(items, ","), Reason: reasonOf(err)})
			} else if spec = asGPU(spec, items); !seen[spec.String()] {
				specs, seen[spec.String()] = append(specs, spec), true
			}
		}
		if len(failures) == len(combinations) {
			return nil, nil, failures[0]
		}
	}
	return specs, Distinct(refusals), nil
}

// reasonOf drops the unit's name from the error of parsing it.
func reasonOf(err error) string {
	if cause := errors.Unwrap(err); cause != nil {
		return cause.Error()
	}
	return err.Error()
}

// IsGPU reports whether an item of a unit's name is a GPU.
func IsGPU(item string) bool {
	return slices.ContainsFunc(control.GPUs(), func(gpu control.Preset) bool { return gpu.Name == item })
}

func isAlignment(item string) bool { return keyOf(item) == "align" || keyOf(item) == "block" }

// IsAboutSumming reports whether an item says how a dot product's terms are added.
func IsAboutSumming(item string) bool {
	return IsGPU(item) || isAlignment(item) || keyOf(item) == "sum"
}

func withDefaults(items []string) []string {
	given := space{fixed: items}
	if !slices.ContainsFunc(items, IsGPU) {
		if !given.fixes("dot") {
			items = slices.Concat([]string{defaultTerms}, items)
		}
		switch first := slices.IndexFunc(items, isAlignment); {
		case given.fixes("sum"):
		case first >= 0:
			items = slices.Concat(items[:first], []string{"sum=aligned"}, items[first:])
		default:
			items = append(items, defaultSums)
		}
		mayAlign := slices.ContainsFunc(items, func(item string) bool { return keyOf(item) == "sum" && strings.Contains(item, "aligned") })
		if mayAlign && !given.fixes("align") {
			items = append(items, defaultAligns)
		}
	}
	if !given.fixes("acc") {
		items = append(items, defaultAccs)
	}
	return items
}

// crossed takes one value from each item's list, in every way. A + in rounding= or ops= keeps its own meaning.
func crossed(items []string) ([][]string, error) {
	combinations := [][]string{nil}
	for _, item := range items {
		choices := []string{item}
		if key, list, hasValue := strings.Cut(item, "="); hasValue && key != "rounding" && key != "ops" {
			choices = nil
			for value := range strings.SplitSeq(list, "+") {
				choices = append(choices, key+"="+value)
			}
		}
		if len(combinations)*len(choices) > maxDots {
			return nil, fmt.Errorf("makes more than %d combinations; shorten its lists", maxDots)
		}
		combinations = product(combinations, choices)
	}
	// Where some of the sums are aligned, the alignments are for those alone.
	isAligned := func(items []string) bool { return slices.Contains(items, "sum=aligned") }
	if slices.ContainsFunc(combinations, isAligned) {
		for i, items := range combinations {
			if !isAligned(items) {
				combinations[i] = slices.DeleteFunc(items, isAlignment)
			}
		}
	}
	return combinations, nil
}

// ElementOf returns the format of a dot product's elements, as the unit's name spells it.
func ElementOf(spec control.Spec) string {
	element, _, _ := strings.Cut(spec.String(), ":")
	return element
}

// asGPU names a unit after the first GPU that sums as it does.
func asGPU(spec control.Spec, items []string) control.Spec {
	rule := spec.Rules().Dot
	if rule.Sum != format.SumAligned || slices.ContainsFunc(items, IsGPU) {
		return spec
	}
	others := strings.Join(slices.DeleteFunc(slices.Clone(items), IsAboutSumming), ",")
	for _, gpu := range control.GPUs() {
		if named, err := control.Parse(ElementOf(spec) + ":" + gpu.Name + "," + others); err == nil && named.Rules().Dot == rule {
			return named
		}
	}
	return spec
}
