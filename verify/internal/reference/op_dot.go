package reference

import (
	"math"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// term is a product or c. Its exponent is the one that an aligned sum goes by, which is not normalized.
type term struct {
	number
	nominal int
	invalid bool // it is zero times infinity, or has a signalling factor
}

func (m *Model) asDot(rules Rules) bool {
	rule := rules.Dot
	if s := rule.Signature(); rule.Terms < 1 || s.Result != m.Result || !slices.Equal(s.Operands, m.Operands) {
		return false
	}
	m.compute = func(c format.Case) format.Outcome { return rules.dot(&c) }
	m.draw = func(g *Generator) { (&dotDraw{Generator: g, DotRule: rule}).draw() }
	return true
}

// dot goes a step at a time. Each adds some products to c, and its result is the next one's c.
func (r Rules) dot(c *format.Case) format.Outcome {
	rule := r.Dot
	d, perStep := r.destination(rule.Accumulator, c), rule.Terms
	switch rule.Sum {
	case format.SumChain:
		perStep = 1
	case format.SumAligned:
		d, perStep = d.asTensorCore(rule.Align), rule.Block
	}
	total := format.Outcome{Result: c.Operand(2 * rule.Terms)}
	for terms := range slices.Chunk(r.products(c), perStep) {
		terms = append(terms, r.term(rule.Accumulator, total.Result))
		outcome, isSpecial := d.specialSum(terms)
		if !isSpecial {
			lost := rule.Sum == format.SumAligned && cut(terms, rule.Align)
			outcome = d.deliver(sumOf(terms, d.mode))
			outcome.Flags |= flagIf(lost, format.Inexact)
		}
		total = format.Outcome{Result: outcome.Result, Flags: total.Flags | outcome.Flags}
	}
	return total
}

// asTensorCore rounds a narrow accumulator to nearest, and truncates a wide one to the bits that its terms keep.
func (d destination) asTensorCore(align int) destination {
	const widestRounded = 16
	if d.mode = format.NearestEven; d.Width() > widestRounded {
		d.mode, d.unusedBits, d.alwaysOverflowsOutward = format.TowardZero, max(d.FractionBits-align, 0), true
	}
	return d
}

func (r Rules) term(f format.IEEE, word format.Word) term {
	t := term{number: decode(f, r.flushed(f, word))}
	if t.invalid = t.isSignaling(); t.class == format.Finite {
		t.nominal = max(t.exponent(), f.MinExponent())
	}
	return t
}

func (r Rules) products(c *format.Case) []term {
	const scaleBias, scaleNaN = 127, 255
	k, places, scaledByNaN := r.Dot.Terms, 0, false
	for i := 1; r.Dot.Scaled && i <= 2; i++ {
		scale := int(c.Operand(2*k + i)[0])
		places, scaledByNaN = places+scale-scaleBias, scaledByNaN || scale == scaleNaN
	}
	products := make([]term, k)
	for i := range products {
		a, b := r.term(r.Dot.Element, c.Operand(i)), r.term(r.Dot.Element, c.Operand(k+i))
		p := term{number: number{class: format.QuietNaN}, invalid: a.invalid || b.invalid || isZeroTimesInfinity(a.number, b.number)}
		if !p.invalid && !a.isNaN() && !b.isNaN() && !scaledByNaN {
			p.number, p.nominal = multiply(a.number, b.number), a.nominal+b.nominal+places
			p.scale += places
		}
		products[i] = p
	}
	return products
}

// specialSum gives the outcome of a step unless all its terms are finite.
func (d destination) specialSum(terms []term) (outcome format.Outcome, isSpecial bool) {
	var invalid, nan, above, below bool
	for _, t := range terms {
		invalid, nan, above, below = invalid || t.invalid, nan || t.isNaN(), above || t.end() > 0, below || t.end() < 0
	}
	switch {
	case invalid, above && below:
		return d.invalid(), true
	case nan:
		return d.propagate(), true
	case above, below:
		return d.deliver(infinity(below)), true
	}
	return outcome, false
}

// cut truncates the terms to so many bits below the greatest exponent, and reports whether any lost a one.
func cut(terms []term, align int) (lost bool) {
	greatest := math.MinInt
	for _, t := range terms {
		if !t.isZero() {
			greatest = max(greatest, t.nominal)
		}
	}
	for i := range terms {
		if t := &terms[i]; !t.isZero() {
			var inexact bool
			t.number, inexact = t.roundAt(greatest-align, format.TowardZero)
			lost = lost || inexact
		}
	}
	return lost
}

func sumOf(terms []term, mode format.Rounding) number {
	total, negatives := zero(false), 0
	for _, t := range terms {
		if negatives += int(oneIf(t.negative)); !t.isZero() {
			total = sum(total, t.number)
		}
	}
	if total.isZero() {
		total.negative = negatives == len(terms) || negatives > 0 && roundings[mode].cancelsToMinus
	}
	return total
}
