package reference

import (
	"math/big"
	"sync"

	"github.com/fpusim/fpusim/datapath/format"
)

// span is one real number, or all those strictly between two. A nil end is infinite.
type span struct{ low, high *big.Rat }

func point(x *big.Rat) span { return span{x, x} }

func (s span) isPoint() bool  { return s.low != nil && s.high != nil && s.low.Cmp(s.high) == 0 }
func (s span) isZero() bool   { return s.isPoint() && s.low.Sign() == 0 }
func (s span) isNumber() bool { return s.isPoint() && !s.isZero() }

// ends applies an operation to two ends, of which an infinite one stays so.
func ends(apply func(z, x, y *big.Rat) *big.Rat, x, y *big.Rat) *big.Rat {
	if x == nil || y == nil {
		return nil
	}
	return apply(new(big.Rat), x, y)
}

func (s span) plus(t span) span {
	return span{ends((*big.Rat).Add, s.low, t.low), ends((*big.Rat).Add, s.high, t.high)}
}

func (s span) negatedIf(negative bool) span {
	if !negative {
		return s
	}
	return span{ends((*big.Rat).Sub, new(big.Rat), s.high), ends((*big.Rat).Sub, new(big.Rat), s.low)}
}

// times multiplies two magnitudes.
func (s span) times(t span) span {
	if s.isZero() || t.isZero() {
		return point(new(big.Rat))
	}
	return span{ends((*big.Rat).Mul, s.low, t.low), ends((*big.Rat).Mul, s.high, t.high)}
}

// reciprocal inverts a magnitude that is not zero.
func (s span) reciprocal() span {
	inverse := span{low: new(big.Rat)}
	if s.high != nil {
		inverse.low.Inv(s.high)
	}
	if s.low.Sign() != 0 {
		inverse.high = new(big.Rat).Inv(s.low)
	}
	return inverse
}

// limits is an enhanced format with its smallest and largest magnitudes.
type limits struct {
	format.Enhanced
	// zeroWord has the greatest exponent, so that it leaves that of a decimal sum alone.
	zeroWord, smallestWord, largestWord, infiniteWord format.Word
	smallest, largest                                 *big.Rat
}

// knownLimits holds each format's limits, which take long to make.
var knownLimits sync.Map

func limitsOf(f format.Enhanced) limits {
	if l, ok := knownLimits.Load(f); ok {
		return l.(limits)
	}
	l := limits{Enhanced: f}
	l.smallestWord, l.largestWord = l.parse("1e-999999999", format.Up), l.parse("1e999999999", format.Down)
	l.zeroWord, l.infiniteWord = l.parse("0e999999999", format.Up), l.parse("inf", format.Up)
	l.smallest, l.largest = l.magnitude(f.Value(l.smallestWord)).low, l.magnitude(f.Value(l.largestWord)).low
	knownLimits.Store(f, l)
	return l
}

func (l limits) parse(text string, mode format.Rounding) format.Word {
	word, _ := l.Plain.Parse(text, mode) // only constants come here
	return word
}

func (l limits) signed(word format.Word, negative bool) format.Word {
	return word.WithBit(l.Width()-1, negative)
}

// standIns returns the case with L for each OV, the given magnitude for each UN, and no trap on a range.
func (l limits) standIns(c format.Case, x []format.Value, un format.Word) format.Case {
	for i, v := range x {
		if isRange(v) {
			c.Operands[i] = l.signed(map[format.Symbol]format.Word{format.OV: l.largestWord, format.UN: un}[v.Symbol], v.Negative)
		}
	}
	c.Traps &= format.Invalid
	return c
}

func (l limits) magnitude(v format.Value) span {
	switch v.Symbol {
	case format.OV:
		return span{low: l.largest}
	case format.UN:
		return span{new(big.Rat), l.smallest}
	}
	power := new(big.Int).Exp(big.NewInt(int64(v.Radix)), big.NewInt(max(v.Exponent, -v.Exponent)), nil)
	if v.Exponent < 0 {
		return point(new(big.Rat).SetFrac(v.Coefficient, power))
	}
	return point(new(big.Rat).SetInt(power.Mul(power, v.Coefficient)))
}

// terms returns two spans whose sum is all that an operation may give on finite operands.
func (l limits) terms(op format.Op, x []format.Value) (first, second span) {
	signed := func(v format.Value) span { return l.magnitude(v).negatedIf(v.Negative) }
	first, second = signed(x[0]), point(new(big.Rat))
	switch op {
	case format.Add, format.Sub:
		second = signed(x[1]).negatedIf(op == format.Sub)
	case format.Mul, format.FMA:
		first = l.magnitude(x[0]).times(l.magnitude(x[1])).negatedIf(x[0].Negative != x[1].Negative)
	case format.Div:
		first = l.magnitude(x[0]).times(l.magnitude(x[1]).reciprocal()).negatedIf(x[0].Negative != x[1].Negative)
	}
	if op == format.FMA {
		second = signed(x[2])
	}
	return first, second
}

// name returns the symbol that is true of a whole span.
func (l limits) name(s span) format.Word {
	for _, negative := range []bool{false, true} {
		switch m := s.negatedIf(negative); {
		case m.low == nil || m.low.Sign() < 0 || m.isPoint():
		case m.low.Cmp(l.largest) >= 0:
			return l.Word(format.OV, negative)
		case m.high != nil && m.high.Cmp(l.smallest) <= 0:
			return l.Word(format.UN, negative)
		}
	}
	return l.Word(format.Indet, false)
}

func (l limits) isUN(s span) bool { return l.Value(l.name(s)).Symbol == format.UN }

// before reports whether all that a may be is below all that b may be. One of them is OV or UN.
func (l limits) before(a, b format.Value) bool {
	if a.Class == format.Infinite || b.Class == format.Infinite {
		return a.Class == format.Infinite && a.Negative || b.Class == format.Infinite && !b.Negative
	}
	difference := l.magnitude(a).negatedIf(a.Negative).plus(l.magnitude(b).negatedIf(!b.Negative))
	return difference.high != nil && difference.high.Sign() <= 0
}
