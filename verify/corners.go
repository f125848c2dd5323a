package verify

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// maxCorners bounds one operation's combinations in a mode. Only a dot product reaches it, and is then sampled.
const maxCorners = 1 << 14

// cornerSeries has, for each operation, every combination of its operands' corners in every mode.
// With traps=on it has each twice: with no enables, and all.
func cornerSeries(m *Reference, ops []format.Op) (all []*series) {
	enables := []format.Flags{0}
	if m.traps != 0 {
		enables = append(enables, m.traps)
	}
	for _, op := range ops {
		s := newSeries(m, op)
		values, combinations := make([][]format.Word, len(s.model.Operands)), 1
		for i, f := range s.model.Operands {
			values[i] = generate.Corners(f, len(values))
			combinations = min(combinations*len(values[i]), maxCorners+1)
		}
		s.size = big.NewInt(int64(min(combinations, maxCorners) * len(m.modes) * len(enables)))
		s.cases = func() func(uint64) format.Case {
			operands := make([]format.Word, len(values))
			var dice generate.Dice
			return func(index uint64) format.Case {
				dice.Start(0, index, op)
				number := index
				next := func(choices int) (digit int) {
					if combinations > maxCorners {
						return dice.Below(choices)
					}
					digit, index = int(index%uint64(choices)), index/uint64(choices)
					return digit
				}
				c := format.Case{Op: op, Mode: m.modes[next(len(m.modes))], Traps: enables[next(len(enables))]}
				for i, choices := range values {
					operands[i] = choices[next(len(choices))]
				}
				if op == format.Dot {
					keepTwoTerms(operands[:2*m.rules.Dot.Terms], &dice)
				}
				c.SetOperands(operands...)
				return s.model.WithRandom(c, 1, number)
			}
		}
		all = append(all, s)
	}
	return all
}

// keepTwoTerms clears all but two products, or one, since among many corners there is nearly always a NaN.
func keepTwoTerms(factors []format.Word, dice *generate.Dice) {
	k := len(factors) / 2
	first, second := dice.Below(k), dice.Below(k)
	for i := range k {
		if i != first && i != second {
			factors[i], factors[k+i] = format.Word{}, format.Word{}
		}
	}
}
