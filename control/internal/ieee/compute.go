package ieee

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// term is an exact result that is not yet normalized. Its exponent is that of
// the significand's top bit, and the significand may have any width.
type term struct {
	steps.Number
	inexact rtl.Bit
	applies rtl.Bit
	// mayStartLow says that its exponent may be below 1.
	mayStartLow bool
	// within, if it is not 0, is among how many top bits its highest one lies.
	within int
	// normalized, if it is set, says how the term came to be ready for the rounder as it is.
	normalized string
	// target is the format to round to, if it is not the unit's.
	target *format.IEEE
}

// ifNormal is a term's within where that holds only for normal operands, which are all that a unit that flushes has.
func (u unit) ifNormal(within int) int {
	if u.Flushes {
		return within
	}
	return 0
}

// termFor builds a term, if the unit has any of the operations.
func (u unit) termFor(x operands, build func(operands) number, ops ...format.Op) []term {
	if !u.Has(ops...) {
		return nil
	}
	var n number
	x.Telling(u.Module, ops, func() { n = build(x) })
	return []term{{Number: n, applies: x.Is(ops...)}}
}

// compute is every operation that does not loop as one combinational circuit:
// unpack, compute, normalize, round.
func (u unit) compute(request design.Request) design.Outcome {
	x := u.unpack(request)
	u.tellOperands(x)
	verdict := u.screen(x)
	results, ops := []datapath.Rounded{u.immediate(x)}, inOrder(circuitOrder, u.Options)
	for _, op := range ops {
		if op.combinational.rounded != nil {
			results = append(results, op.combinational.rounded(u, x, verdict)...)
		}
	}
	var terms []term
	for _, op := range ops {
		if op.combinational.terms != nil {
			u.While(u.computes(verdict), func() { terms = append(terms, op.combinational.terms(u, x)...) })
		}
	}
	if own := slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return t.target != nil }); len(own) > 0 {
		results = append(results, u.roundChosen(x, own, verdict))
	}
	for _, t := range terms {
		if t.target != nil {
			results = append(results, rtl.When(t.applies, u.convert(x, t, verdict)))
		}
	}
	return x.Deliver(rtl.Merge(results...))
}

// computes is high where the digits of a result count.
func (u unit) computes(v verdict) rtl.Bit {
	defer u.Aside()()
	return v.NaN.Not().AndNot(v.Infinite)
}

// roundChosen passes the term that applies through the one rounder of the unit's format.
func (u unit) roundChosen(x operands, terms []term, verdict verdict) datapath.Rounded {
	applies := rtl.BusOf(len(terms), func(i int) rtl.Bit { return terms[i].applies }).Any()
	result := withVerdict(u.normalizeChosen(x, terms, verdict), verdict)
	result.Inexact = rtl.BusOf(len(terms), func(i int) rtl.Bit { return terms[i].inexact.And(terms[i].applies) }).Any()
	return u.onlyWhile(applies, u.roundQuickly(applies, u.format, x.Context, result))
}

func withVerdict(result datapath.Unrounded, verdict verdict) datapath.Unrounded {
	result.Sign, result.Special = rtl.Choose(verdict.Infinite, verdict.Sign, result.Sign), verdict.Special
	return result
}

// onlyWhile clears a result of the unit's rounder while it does not apply, if there is any other for it to meet.
func (u unit) onlyWhile(applies rtl.Bit, rounded datapath.Rounded) datapath.Rounded {
	endsElsewhere := func(op format.Op) bool { return operations[op].immediate != nil || op.Result(u.format) != u.format }
	if slices.ContainsFunc(u.Ops, endsElsewhere) {
		return rtl.When(applies, rounded)
	}
	return rounded
}

// normalizeChosen passes the term that applies through the one normalizer, unless it has no need of that.
func (u unit) normalizeChosen(x operands, terms []term, verdict verdict) datapath.Unrounded {
	unrounded := func(n number) datapath.Unrounded {
		return datapath.Unrounded{Sign: n.Sign, Exponent: n.Exponent, Significand: n.Significand}
	}
	var ready, others []term
	for _, t := range terms {
		if t.normalized == "" {
			others = append(others, t)
			continue
		}
		ready = append(ready, t)
		u.tellNormalized(t.applies.And(u.computes(verdict)), unrounded(t.Number), t.normalized, u.format)
	}
	if len(others) > 0 {
		n, applies := u.chooseTerm(others)
		within := 0
		for _, t := range others {
			within = max(within, cmp.Or(t.within, n.Significand.Width()))
		}
		result := u.normalize(n, within, u.unbounded(x.Context), slices.ContainsFunc(others, func(t term) bool { return t.mayStartLow }))
		u.tellNormalized(applies.And(u.computes(verdict)), result, howFound(within), u.format)
		ready = slices.Insert(ready, 0, term{Number: number{Sign: result.Sign, Exponent: result.Exponent, Significand: result.Significand}})
	}
	n, _ := u.chooseTerm(ready)
	return rtl.Label("unrounded", unrounded(n))
}

// chooseTerm gives the first term unless another applies.
func (u unit) chooseTerm(terms []term) (chosen number, applies rtl.Bit) {
	if len(terms) == 1 {
		return terms[0].Number, terms[0].applies
	}
	defer u.Enter("selector")()
	width := 0
	for _, t := range terms {
		width = max(width, t.Significand.Width())
	}
	for i, t := range terms {
		t.Significand = t.Significand.PadLow(width)
		if i == 0 {
			chosen = t.Number
		}
		chosen, applies = rtl.Choose(t.applies, t.Number, chosen), applies.Or(t.applies)
	}
	return chosen, applies
}

// convert rounds a number to another binary format.
func (u unit) convert(x operands, t term, verdict verdict) datapath.Rounded {
	target := *t.target
	leave := u.Enter("to_" + target.Name())
	// Normalizing in full needs no limit, so all targets share those gates.
	within := cmp.Or(t.within, u.p)
	result := u.normalize(t.Number, within, rtl.High, false)
	result.Exponent, result.Special = u.exponentIn(target, result.Exponent), verdict.Special
	if u.mayUnderflow(target) {
		significand := datapath.Fit(result.Significand, target.Precision()+u.roundingBits())
		result.Significand = u.denormalize(significand, result.Exponent, u.unbounded(x.Context))
	}
	u.tellNormalized(t.applies.And(u.computes(verdict)), result, howFound(within), target)
	leave()
	return u.roundQuickly(t.applies, target, x.Context, result)
}
