package ieee

import (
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
}

// compute is every operation but div, sqrt and rem as one combinational
// circuit: unpack, compute, normalize, round.
func (u unit) compute(request design.Request) design.Outcome {
	x := u.unpack(request)
	verdict := u.screen(x)
	results := []datapath.Rounded{u.immediate(x), u.roundToInteger(x.Context, u.integerPart(x, u.widest(toInteger)))}

	if terms := u.terms(x); len(terms) > 0 {
		n, inexact, applies := u.chooseTerm(terms)
		// Only a product or a wider format starts out below the normal range.
		mayStartLow := u.Has(fromBinary...) || u.Has(format.Mul) && !u.Has(format.FMA) || u.Has(format.FMA) && u.Traps
		result := u.normalize(n, u.p, x.Trapping.Underflow, mayStartLow)
		result.Sign = rtl.Choose(verdict.Infinite, verdict.Sign, result.Sign)
		result.Special, result.Inexact = verdict.Special, inexact
		rounded := u.roundTo(u.format, x.Context, result)
		if len(u.Built(immediate, toInteger, toBinary)) > 0 {
			rounded = rtl.When(applies, rounded)
		}
		results = append(results, rounded)
	}
	for _, op := range u.Built(toBinary) {
		results = append(results, rtl.When(x.Is(op), u.convert(x, op.Result(u.format).(format.IEEE), verdict)))
	}
	return x.Deliver(rtl.Merge(results...))
}

// terms computes each operation that ends in the unit's own rounder.
func (u unit) terms(x operands) []term {
	var terms []term
	add := func(compute func(operands) number, ops ...format.Op) {
		if u.Has(ops...) {
			terms = append(terms, term{Number: compute(x), applies: x.Is(ops...)})
		}
	}
	if u.Has(format.FMA) {
		add(u.fused, slices.Concat(additions, []format.Op{format.Mul, format.FMA})...)
	} else {
		add(u.sum, additions...)
		add(u.product, format.Mul)
	}
	add(u.magnitude, fromInteger...)
	for _, op := range u.Built(fromBinary) {
		terms = append(terms, term{Number: numberOf(u.foreign(x, op)), applies: x.Is(op)})
	}
	if u.Has(format.Round) {
		terms = append(terms, u.integral(x))
	}
	return terms
}

func (u unit) chooseTerm(terms []term) (chosen number, inexact, applies rtl.Bit) {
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
		chosen = rtl.Choose(t.applies, t.Number, chosen)
		inexact, applies = inexact.Or(t.inexact.And(t.applies)), applies.Or(t.applies)
	}
	return chosen, inexact, applies
}
