package judge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// Choice is something that designers often do on purpose, and the lines of a description that declare it.
type Choice struct {
	Name  string
	Lines []string

	adds device.Departures
	// expect, if set, replaces the reference.
	expect func(format.Case) format.Outcome
}

// Following returns the choice of another rule, which a line declares.
func Following(name, line string, expect func(format.Case) format.Outcome) Choice {
	return Choice{Name: name, Lines: []string{line}, expect: expect}
}

// Explains reports whether a trial would pass, were the choice declared.
func (r *Rules) Explains(choice *Choice, t Trial) bool {
	declared, a, more := *r, &r.Allowed, choice.adds
	declared.Allowed = device.Departures{
		FlushesSubnormals: a.FlushesSubnormals || more.FlushesSubnormals, Ulps: max(a.Ulps, more.Ulps),
		IgnoresNaNs: a.IgnoresNaNs || more.IgnoresNaNs, IgnoresInfinities: a.IgnoresInfinities || more.IgnoresInfinities,
		IgnoresZeroSign: a.IgnoresZeroSign || more.IgnoresZeroSign, Flags: a.Flags | more.Flags,
	}
	if choice.expect != nil {
		// A file whose lines differ from the reference says nothing of what the design means.
		if !t.Accepts(r.Expect(t.Case)) {
			return false
		}
		declared.Expect, t.Vector = choice.expect, &vectors.Vector{Case: t.Case, Want: choice.expect(t.Case), Unsure: t.Unsure}
	}
	return declared.Passes(t)
}

// Choices lists those that might explain a device's mismatches, the most specific first. Another
// mode, or one of the other rules, is listed only if the trials of the sample that pass would still pass under it.
func (r *Rules) Choices(d *device.Device, others []Choice, sample []Trial) []Choice {
	var otherRules []Choice
	for _, mode := range append(format.Roundings(), format.Odd) {
		if own := d.Modes[0].Rounding; len(d.Modes) == 1 && mode != own {
			name := "it rounds " + mode.Summary()
			if mode == format.TowardZero {
				name = "it truncates"
			}
			otherRules = append(otherRules, Choice{
				Name: name, Lines: []string{fmt.Sprintf("[modes.%v]  # in place of %v", mode, own)},
				expect: func(c format.Case) format.Outcome {
					c.Mode = mode
					return r.Expect(c)
				},
			})
		}
	}
	otherRules = append(otherRules, others...)
	otherRules = slices.DeleteFunc(otherRules, func(choice Choice) bool {
		return slices.ContainsFunc(sample, func(t Trial) bool { return r.Passes(t) && !r.Explains(&choice, t) })
	})

	flushing := allowing("it flushes subnormals to zero", device.Departures{FlushesSubnormals: true})
	choices := append(slices.Clone(otherRules), flushing)
	for _, rule := range otherRules {
		choices = append(choices, Choice{rule.Name + ", and " + flushing.Name, slices.Concat(rule.Lines, flushing.Lines), flushing.adds, rule.expect})
	}
	// These would excuse almost any fault, so each is listed only for a design that often fails where it applies.
	offer := func(name string, adds device.Departures, applies func(Trial) bool) {
		if r.oftenFails(sample, applies) {
			choices = append(choices, allowing(name, adds))
		}
	}
	meets := func(c class) func(Trial) bool {
		return func(t Trial) bool { return (t.operandClasses()|classOf(t.Result, t.Want.Result))&c != 0 }
	}
	raises := func(flags format.Flags) func(Trial) bool {
		return func(t Trial) bool { return (t.Want.Flags|t.Got.Flags)&flags != 0 }
	}
	isZero := func(t Trial) bool { return classOf(t.Result, t.Want.Result) == zero }
	offer("it ignores the sign of zero", device.Departures{IgnoresZeroSign: true}, isZero)
	offer("it flushes subnormals to a zero of either sign", device.Departures{FlushesSubnormals: true, IgnoresZeroSign: true}, meets(subnormal))
	offer("it is only accurate to 1 ulp", device.Departures{Ulps: 1}, raises(format.Inexact))
	offer("it flushes subnormals, and is only accurate to 1 ulp", device.Departures{FlushesSubnormals: true, IgnoresZeroSign: true, Ulps: 1}, meets(subnormal))
	for _, flags := range []format.Flags{
		format.Inexact, format.Underflow, format.Overflow, format.DivideByZero, format.Invalid,
		format.Underflow | format.Inexact, format.Overflow | format.Inexact, format.Overflow | format.Underflow,
	} {
		offer("it has a rule of its own for "+strings.Join(flags.Names(), " and "), device.Departures{Flags: flags}, raises(flags))
	}
	offer("it has no NaNs", device.Departures{IgnoresNaNs: true}, meets(nan))
	offer("it has no infinities", device.Departures{IgnoresInfinities: true}, meets(infinite))
	offer("it has no NaNs or infinities", device.Departures{IgnoresNaNs: true, IgnoresInfinities: true}, meets(nan|infinite))
	return choices
}

// oftenFails tells a choice from a rare fault. A design that does without something is
// still right in most such cases by luck, as when it takes a NaN for a huge number.
func (r *Rules) oftenFails(sample []Trial, applies func(Trial) bool) bool {
	const rare = 20
	met, failed := 0, 0
	for _, t := range sample {
		if applies(t) {
			if met++; !r.Passes(t) {
				failed++
			}
		}
	}
	return failed*rare > met
}

func allowing(name string, adds device.Departures) Choice {
	return Choice{Name: name, Lines: append([]string{"[allow]"}, linesOf(adds)...), adds: adds}
}

// linesOf spells departures as a description's [allow] does.
func linesOf(a device.Departures) (lines []string) {
	add := func(declared bool, line string) {
		if declared {
			lines = append(lines, line)
		}
	}
	add(a.FlushesSubnormals, `subnormals = "flush"`)
	add(a.Ulps > 0, fmt.Sprint("ulps = ", a.Ulps))
	add(a.IgnoresNaNs, `nans = "ignore"`)
	add(a.IgnoresInfinities, `infinities = "ignore"`)
	add(a.IgnoresZeroSign, `zero_sign = "ignore"`)
	add(a.Flags != 0, `flags = ["`+strings.Join(a.Flags.Names(), `", "`)+`"]`)
	return lines
}
