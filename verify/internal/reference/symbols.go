package reference

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// symbolCase is a case under Popova's symbols, in any radix. A rule computes the
// whole range of values that the operation may give, and names it if it can.
type symbolCase struct {
	format.Case
	*limits                // of the operands, if they carry symbols
	x       []format.Value // likewise
	to      *limits        // of the result, if it does
	plain   *Model
}

func (m *Model) withSymbols(own format.Enhanced, rules Rules) bool {
	plain, err := New(m.Op.Signature(own.Plain), rules)
	if err != nil {
		return false
	}
	from, to := limitsOf(m.Operands[0]), limitsOf(m.Result)
	m.compute = func(c format.Case) format.Outcome {
		s := symbolCase{Case: c, limits: from, to: to, plain: plain}
		for i := 0; from != nil && i < len(m.Operands); i++ {
			s.x = append(s.x, from.Value(c.Operand(i)))
		}
		return operations[m.Op].symbols(s)
	}
	m.plain, m.draw = plain, func(g *Generator) {
		plain.draw(g)
		if from != nil {
			from.mixInto(g)
		}
	}
	return true
}

// mixInto puts OV and UN among the operands, and the numbers at which the rules' answers change.
func (l *limits) mixInto(g *Generator) {
	for i := range g.x {
		switch g.Below(8) {
		case 0:
			g.x[i] = l.Word(format.OV, g.OneIn(2))
		case 1:
			g.x[i] = l.Word(format.UN, g.OneIn(2))
		case 2:
			g.x[i] = l.signed(l.turningPoints[g.Below(len(l.turningPoints))], g.OneIn(2))
		}
	}
}

func isRange(v format.Value) bool { return v.Symbol == format.OV || v.Symbol == format.UN }

func isUnknown(v format.Value) bool {
	return v.Symbol == format.Indet || v.Class == format.SignalingNaN
}

// ignoringSymbols is the rule of an operation that reads a symbol as the NaN that it is.
func ignoringSymbols(s symbolCase) format.Outcome { return s.plain.Expect(s.Case) }

// onRanges applies a rule where an operand is OV or UN. The other cases give the plain result, under its name.
func onRanges(rule func(symbolCase) format.Outcome) func(symbolCase) format.Outcome {
	return func(s symbolCase) format.Outcome {
		if slices.ContainsFunc(s.x, isRange) {
			return rule(s)
		}
		outcome := s.plain.Expect(s.Case)
		if s.to != nil {
			outcome.Result = s.named(s.to.Enhanced, s.Case, outcome)
		}
		return outcome
	}
}

// named puts a symbol in the place of a plain result that is out of range, or a NaN.
func (s symbolCase) named(to format.Enhanced, c format.Case, plain format.Outcome) format.Word {
	v := to.Plain.Value(plain.Result)
	over, under := plain.Flags&format.Overflow != 0, plain.Flags&format.Underflow != 0
	trapped := plain.Flags&c.Traps&(format.Overflow|format.Underflow) != 0
	switch {
	case v.Class == format.QuietNaN && (over || under && wrapsFarEnough(to.Plain)):
		// The wrap failed. The untrapped result has the sign that this NaN lacks.
		c.Traps = 0
		v.Negative = to.Plain.Value(s.plain.Expect(c).Result).Negative
	case v.Class == format.QuietNaN:
		return to.Word(format.Indet, false)
	case trapped, !roundings[c.Mode].isNearest(), !over && (!under || v.Coefficient.Sign() != 0):
		return plain.Result
	}
	if over {
		return to.Word(format.OV, v.Negative)
	}
	return to.Word(format.UN, v.Negative)
}

// wrapsFarEnough reports whether a number that is still tiny once wrapped is below every subnormal.
func wrapsFarEnough(f format.Format) bool {
	binary, ok := f.(format.IEEE)
	return !ok || binary.FractionBits <= 3<<(binary.ExponentBits-2)
}

// sample puts numbers for OV and UN. Any that is finite and not zero shows what is invalid, infinite or zero for them all.
func (s symbolCase) sample() format.Outcome {
	outcome := s.plain.Expect(s.standIns(s.smallestWord))
	outcome.Flags &= format.Invalid | format.DivideByZero
	return outcome
}

// standIns returns the case with L for each OV, the given magnitude for each UN, and no trap on a range.
func (s symbolCase) standIns(un format.Word) format.Case {
	for i, v := range s.x {
		if isRange(v) {
			s.Operands[i] = s.signed(map[format.Symbol]format.Word{format.OV: s.largestWord, format.UN: un}[v.Symbol], v.Negative)
		}
	}
	s.Traps &= format.Invalid
	return s.Case
}

func (s symbolCase) indet(flags format.Flags) format.Outcome {
	return format.Outcome{Result: s.to.Word(format.Indet, false), Flags: flags}
}

// asSum is the rule of an operation whose results on finite operands are the sums of two spans.
func asSum(terms func(symbolCase) (first, second span)) func(symbolCase) format.Outcome {
	return onRanges(func(s symbolCase) format.Outcome {
		sample := s.sample()
		switch {
		case slices.ContainsFunc(s.x, isUnknown), sample.Flags == format.Invalid:
			return s.indet(sample.Flags)
		case slices.ContainsFunc(s.x, func(v format.Value) bool { return v.Class == format.Infinite }), sample.Flags != 0:
			return sample
		}
		first, second := terms(s)
		switch total := first.plus(second); {
		case total.isPoint():
			return sample
		case s.isUN(first) && second.isNumber():
			return s.nudged(second, first)
		case s.isUN(second) && first.isNumber():
			return s.nudged(first, second)
		default:
			return format.Outcome{Result: s.to.name(total)}
		}
	})
}

// nudged is a number plus a UN: the number itself to nearest, else the end of the range that the mode leads to.
func (s symbolCase) nudged(number, un span) format.Outcome {
	negative, rule := number.low.Sign() < 0, roundings[s.Mode]
	moves := rule.roundsAway(negative, false, hair)
	if negative != (un.low.Sign() < 0) {
		moves = !rule.roundsAway(negative, true, nearlyOne)
	}
	c := s.standIns(s.zeroWord)
	if moves {
		c = s.standIns(s.smallestWord)
	}
	c.Traps = s.Traps & format.Overflow
	outcome := s.plain.Expect(c)
	switch v := s.Plain.Value(outcome.Result); {
	case outcome.Flags&format.Overflow != 0:
		return format.Outcome{Result: s.named(s.Enhanced, c, outcome), Flags: format.Overflow | format.Inexact}
	case v.Coefficient.Sign() != 0:
		return format.Outcome{Result: outcome.Result}
	case rule.isNearest():
		return s.indet(0)
	}
	return format.Outcome{Result: s.signed(outcome.Result, negative), Flags: format.Underflow | format.Inexact}
}
