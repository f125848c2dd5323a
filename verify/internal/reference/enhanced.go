package reference

import (
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// Enhanced is the reference for Popova's symbols in any radix. It computes the
// whole range of values that an operation may give, and names it if it can.
type Enhanced struct {
	Format format.Enhanced
	// Plain is the reference without symbols.
	Plain func(format.Case) format.Outcome
}

// Expect returns the outcome of a case.
func (r Enhanced) Expect(c format.Case) format.Outcome {
	from, readsSymbols := c.Op.Operand(r.Format).(format.Enhanced)
	if slices.Contains([]format.Op{format.Neg, format.Abs, format.CopySign, format.Classify}, c.Op) {
		return r.Plain(c)
	}
	var x []format.Value
	for i := 0; readsSymbols && i < c.Op.Arity(); i++ {
		x = append(x, from.Value(c.Operands[i]))
	}
	if slices.ContainsFunc(x, isRange) {
		return r.symbolic(c, from, x)
	}
	outcome := r.Plain(c)
	if to, ok := c.Op.Result(r.Format).(format.Enhanced); ok {
		outcome.Result = r.named(to, c, outcome)
		if isExtreme(c.Op) && slices.ContainsFunc(x, isUnknown) {
			outcome.Result = to.Word(format.Indet, false)
		}
	}
	return outcome
}

func isRange(v format.Value) bool { return v.Symbol == format.OV || v.Symbol == format.UN }
func isUnknown(v format.Value) bool {
	return v.Symbol == format.Indet || v.Class == format.SignalingNaN
}
func isExtreme(op format.Op) bool { return op >= format.Min && op <= format.MaxMag }

func isNearest(mode format.Rounding) bool {
	return mode == format.NearestEven || mode == format.NearestAway
}

// named puts a symbol in the place of a plain result that is out of range, or a NaN.
func (r Enhanced) named(to format.Enhanced, c format.Case, plain format.Outcome) format.Word {
	v := to.Plain.Value(plain.Result)
	over, under := plain.Flags&format.Overflow != 0, plain.Flags&format.Underflow != 0
	trapped := plain.Flags&c.Traps&(format.Overflow|format.Underflow) != 0
	switch {
	case v.Class == format.QuietNaN && (over || under && wrapsFarEnough(to.Plain)):
		// The wrap failed. The untrapped result has the sign that this NaN lacks.
		c.Traps = 0
		v.Negative = to.Plain.Value(r.Plain(c).Result).Negative
	case v.Class == format.QuietNaN:
		return to.Word(format.Indet, false)
	case trapped, !isNearest(c.Mode), !over && (!under || v.Coefficient.Sign() != 0):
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

// symbolic computes with operands of which at least one is OV or UN.
func (r Enhanced) symbolic(c format.Case, from format.Enhanced, x []format.Value) format.Outcome {
	limits := limitsOf(from)
	// Any finite value that is not zero shows what is invalid, infinite or zero for them all.
	sample := r.Plain(limits.standIns(c, x, limits.smallestWord))
	sample.Flags &= format.Invalid | format.DivideByZero

	to, isFloat := c.Op.Result(r.Format).(format.Enhanced)
	if !isFloat {
		return r.answer(c, limits, x, sample)
	}
	indet := to.Word(format.Indet, false)
	switch {
	case c.Op == format.Sqrt:
		return format.Outcome{Result: indet}
	case slices.ContainsFunc(x, isUnknown), c.Op == format.Rem, sample.Flags == format.Invalid:
		sample.Result = indet
		return sample
	case isExtreme(c.Op):
		return format.Outcome{Result: limits.extreme(c, x, indet)}
	case c.Op == format.Round && x[0].Symbol == format.OV:
		return format.Outcome{Result: limits.roundedOV(c, x[0], indet)}
	case c.Op == format.Round, slices.ContainsFunc(x, func(v format.Value) bool { return v.Class == format.Infinite }), sample.Flags != 0:
		return sample
	}

	first, second := limits.terms(c.Op, x)
	switch total := first.plus(second); {
	case total.isPoint():
		return sample
	case limits.isUN(first) && second.isNumber():
		return r.nudged(c, limits, x, second, first)
	case limits.isUN(second) && first.isNumber():
		return r.nudged(c, limits, x, first, second)
	default:
		return format.Outcome{Result: limitsOf(to).name(total)}
	}
}

// answer is a comparison, or a conversion to an integer.
func (r Enhanced) answer(c format.Case, limits limits, x []format.Value, sample format.Outcome) format.Outcome {
	switch {
	case c.Op.Arity() == 2 && !slices.ContainsFunc(x, isUnknown):
		isEquality := c.Op == format.Eq || c.Op == format.EqSignaling
		return format.Outcome{Result: format.Word{}.WithBit(0, !isEquality && limits.before(x[0], x[1]))}
	case c.Op.Arity() == 1 && x[0].Symbol == format.OV:
		c.Operands[0] = limits.signed(limits.infiniteWord, x[0].Negative)
		return r.Plain(c)
	}
	return sample
}

// nudged is a number plus a UN: the number itself to nearest, else the end of the range that the mode leads to.
func (r Enhanced) nudged(c format.Case, limits limits, x []format.Value, number, un span) format.Outcome {
	negative, unNegative := number.low.Sign() < 0, un.low.Sign() < 0
	end := limits.zeroWord
	if c.Mode == format.Up && !unNegative || c.Mode == format.Down && unNegative || c.Mode == format.TowardZero && negative != unNegative {
		end = limits.smallestWord
	}
	traps := c.Traps & format.Overflow
	c = limits.standIns(c, x, end)
	c.Traps = traps
	outcome := r.Plain(c)
	switch v := limits.Plain.Value(outcome.Result); {
	case outcome.Flags&format.Overflow != 0:
		return format.Outcome{Result: r.named(limits.Enhanced, c, outcome), Flags: format.Overflow | format.Inexact}
	case v.Coefficient.Sign() != 0:
		return format.Outcome{Result: outcome.Result}
	case isNearest(c.Mode):
		return format.Outcome{Result: limits.Word(format.Indet, false)}
	}
	return format.Outcome{Result: limits.signed(outcome.Result, negative), Flags: format.Underflow | format.Inexact}
}

func (l limits) extreme(c format.Case, x []format.Value, indet format.Word) format.Word {
	a, b := x[0], x[1]
	if c.Op == format.MinMag || c.Op == format.MaxMag {
		if a.Symbol == b.Symbol && a.Negative != b.Negative {
			return indet
		}
		a.Negative, b.Negative = false, false
	}
	winner := 1
	if l.before(a, b) == (c.Op == format.Min || c.Op == format.MinMag) {
		winner = 0
	}
	if isRange(x[winner]) {
		return l.Word(x[winner].Symbol, x[winner].Negative)
	}
	return c.Operands[winner]
}

// roundedOV rounds a value a hair above L to an integer.
func (l limits) roundedOV(c format.Case, v format.Value, indet format.Word) format.Word {
	hair := new(big.Rat).Add(l.largest, new(big.Rat).Mul(l.smallest, big.NewRat(1, 4)))
	x := number{negative: v.Negative, digits: hair.Num(), scale: 1 - hair.Denom().BitLen()}
	if whole, _ := x.roundAt(0, c.Mode); new(big.Rat).SetInt(whole.digits).Cmp(l.largest) > 0 {
		return l.Word(format.OV, v.Negative)
	}
	return indet
}
