package measure

import (
	"math"
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/exact"
)

// rootBits is the precision of a square root, four times the widest format's.
const rootBits = 4 * format.MaxWidth

// exactAnswer returns the unrounded answer to add, sub, mul, div, sqrt, fma or dot. It
// returns nil for other operations, and where there is no finite answer.
func exactAnswer(s format.Signature, c format.Case) *big.Rat {
	answer := exactAnswers[s.Op]
	if answer == nil || s.Op != format.Dot && len(s.Operands) != s.Op.Arity() {
		return nil
	}
	x := make([]*big.Rat, len(s.Operands))
	for i, f := range s.Operands {
		if x[i] = exact.Rational(f.Value(c.Operand(i))); x[i] == nil {
			return nil
		}
	}
	if _, scaled := s.Operands[len(x)-1].(format.Scale); scaled {
		x = withScalesApplied(x)
	}
	return answer(x)
}

// withScalesApplied takes a dot product's two scales off the end of its operands, and into those of a.
func withScalesApplied(x []*big.Rat) []*big.Rat {
	x, scales := x[:len(x)-2], x[len(x)-2:]
	for _, a := range x[:len(x)/2] {
		a.Mul(a.Mul(a, scales[0]), scales[1])
	}
	return x
}

// exactAnswers may overwrite their operands.
var exactAnswers = map[format.Op]func(x []*big.Rat) *big.Rat{
	format.Add: func(x []*big.Rat) *big.Rat { return x[0].Add(x[0], x[1]) },
	format.Sub: func(x []*big.Rat) *big.Rat { return x[0].Sub(x[0], x[1]) },
	format.Mul: func(x []*big.Rat) *big.Rat { return x[0].Mul(x[0], x[1]) },
	format.FMA: func(x []*big.Rat) *big.Rat { return x[0].Add(x[0].Mul(x[0], x[1]), x[2]) },
	format.Dot: func(x []*big.Rat) *big.Rat {
		terms, c := len(x)/2, x[len(x)-1]
		return c.Add(c, exact.DotOfFractions(x[:terms], x[terms:2*terms]))
	},
	format.Div: func(x []*big.Rat) *big.Rat {
		if x[1].Sign() == 0 {
			return nil
		}
		return x[0].Quo(x[0], x[1])
	},
	format.Sqrt: func(x []*big.Rat) *big.Rat {
		if x[0].Sign() < 0 {
			return nil
		}
		square := new(big.Float).SetPrec(rootBits).SetRat(x[0])
		root, _ := square.Sqrt(square).Rat(nil)
		return root
	},
}

// relativeError returns |result - exact| / |exact|, which is infinite if the
// result is no number. Without an exact answer it reports false.
func relativeError(s format.Signature, c format.Case, result format.Word) (float64, bool) {
	answer := exactAnswer(s, c)
	if answer == nil {
		return 0, false
	}
	value := s.Result.Value(resultOf(s, result))
	switch got := exact.Rational(value); {
	case got == nil:
		return math.Inf(1), value.Class != format.Finite
	case got.Cmp(answer) == 0:
		return 0, true
	case answer.Sign() == 0:
		return math.Inf(1), true
	default:
		e, _ := got.Quo(got.Sub(got, answer), answer).Float64()
		return math.Abs(e), true
	}
}

// resultOf drops the bits of the result port that lie beyond an operation's format.
func resultOf(s format.Signature, port format.Word) format.Word {
	for limb := range port {
		port[limb] &= 1<<max(0, s.Result.Width()-64*limb) - 1
	}
	return port
}

// Accuracy tallies relative errors. Those that are infinite count as lost.
type Accuracy struct {
	Values, Lost int
	Mean, Max    float64
}

// with adds an error, if it is known, to the tally, which it starts if a is nil.
func (a *Accuracy) with(e float64, known bool) *Accuracy {
	if !known {
		return a
	}
	if a == nil {
		a = &Accuracy{}
	}
	if math.IsInf(e, 0) {
		a.Lost++
		return a
	}
	a.Values++
	a.Mean, a.Max = a.Mean+(e-a.Mean)/float64(a.Values), max(a.Max, e)
	return a
}
