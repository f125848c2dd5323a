package reference

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// extreme is minNum, maxNum or a magnitude form, as IEEE 754-2008 has them: a signalling NaN gives a NaN.
type extreme struct{ least, byMagnitude bool }

func init() {
	for op, e := range map[format.Op]extreme{
		format.Min: {least: true}, format.MinMag: {least: true, byMagnitude: true},
		format.Max: {}, format.MaxMag: {byMagnitude: true},
	} {
		register(op, operation{fits: allBinary, exact: e.exact, fast: e.fast, draw: aimed(forOrder), symbols: e.symbols})
	}
}

func (e extreme) exact(c binaryCase) format.Outcome {
	x, y := c.x[0], c.x[1]
	switch {
	case x.isSignaling(), y.isSignaling(), x.isNaN() && y.isNaN():
		return c.propagate(x, y)
	case x.isNaN():
		return c.operand(1)
	case y.isNaN():
		return c.operand(0)
	}
	// Between zeros the sign decides.
	order := cmp.Or(compare(x, y), compare(infinity(x.negative), infinity(y.negative)))
	if e.byMagnitude {
		order = cmp.Or(compare(x.withSign(false), y.withSign(false)), order)
	}
	if e.least == (order < 0) {
		return c.operand(0)
	}
	return c.operand(1)
}

// operand gives an operand as the result: untouched, unless it must change format.
func (c binaryCase) operand(i int) format.Outcome {
	if c.Operands[i] != c.Result {
		c.Saturates = c.Saturates && !c.x[i].isInfinite()
		return c.deliver(c.x[i])
	}
	return format.Outcome{Result: c.words.Operand(i)}
}

func (e extreme) fast(m *Fast, a, b, _ uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case l.isSignaling(a), l.isSignaling(b), l.isNaN(a) && l.isNaN(b):
		return m.propagate(a, b)
	case l.isNaN(a):
		return b, 0
	case l.isNaN(b):
		return a, 0
	}
	less := l.rank(a) < l.rank(b)
	if l.isZero(a ^ b) {
		less = a > b
	} else if e.byMagnitude {
		less = a&^l.sign < b&^l.sign
	}
	if less == e.least {
		return a, 0
	}
	return b, 0
}

func (e extreme) symbols(s symbolCase) format.Outcome {
	outcome := onRanges(e.ofRanges)(s)
	if slices.ContainsFunc(s.x, isUnknown) {
		return s.indet(outcome.Flags)
	}
	return outcome
}

func (e extreme) ofRanges(s symbolCase) format.Outcome {
	a, b := s.x[0], s.x[1]
	switch {
	case slices.ContainsFunc(s.x, isUnknown):
		return s.sample()
	case e.byMagnitude && a.Symbol == b.Symbol && a.Negative != b.Negative:
		return s.indet(0)
	case e.byMagnitude:
		a.Negative, b.Negative = false, false
	}
	winner := oneIf(s.before(a, b) != e.least)
	if v := s.x[winner]; isRange(v) {
		return format.Outcome{Result: s.Word(v.Symbol, v.Negative)}
	}
	return format.Outcome{Result: s.Operands[winner]}
}
