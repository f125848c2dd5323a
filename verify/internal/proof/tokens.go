package proof

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// token is a mark that stands for one operation inside a device, such as a stage's valid bit.
type token struct {
	mark      int
	activeLow bool
	// precedes says that it was seen active as another operation was accepted.
	precedes bool
	// A token with no mark is active unless some bits of control have one of their idle values.
	control []int
	idle    []place
}

const noMark = -1

func (t token) in(g *aig.Graph, marks aig.Word) aig.Lit {
	if t.mark != noMark {
		return marks[t.mark].NotIf(t.activeLow)
	}
	return g.Any(aig.WordOf(len(t.idle), func(i int) aig.Lit { return g.Equal(pick(t.control, marks.Bit), t.idle[i].word()) })...).Not()
}

// busyToken is for a device that never had two operations inside, however its states are encoded.
func (t traffic) busyToken(control []int) (busy token, ok bool) {
	busy = token{mark: noMark, control: control}
	idle := map[place]bool{}
	for i := range t {
		for lane, inside := range t[i].inside {
			if inside > 1 {
				return busy, false
			} else if inside == 0 {
				idle[t[i].bits(control, lane)] = true
			}
			busy.precedes = busy.precedes || inside == 1 && t[i].accepted>>lane&1 != 0
		}
	}
	busy.idle = slices.Sorted(maps.Keys(idle))
	return busy, true
}

// findTokens looks for marks of which as many were always active as there were operations inside.
func (d *Design) findTokens() (tokens []token) {
	s, seen := d.system, d.traffic()
	marks := slices.DeleteFunc(slices.Clone(d.control()), func(i int) bool { return i >= len(s.flops) })
	if busy, ok := seen.busyToken(slices.Clip(marks)); ok && s.Origin != nil {
		return []token{busy}
	}
	marks = append(marks, s.width(), s.width()+1)
	equations, known := make(linearSystem, len(marks)+1), map[place]bool{}
	for i := range seen {
		for lane, inside := range seen[i].inside {
			if levels := seen[i].bits(marks, lane); !known[levels] && len(known) < 64*len(marks) && (i+lane)%4 == 0 {
				row := []float64{1}
				for _, level := range levels {
					row = append(row, float64(level-'0'))
				}
				known[levels] = true
				equations.add(append(row, float64(inside)))
			}
		}
	}
	for i, weight := range equations.solve()[1:] {
		if math.Abs(weight) > 0.5 {
			low, high := seen.levels(marks[i], func(m *moment) uint64 { return m.accepted })
			tokens = append(tokens, token{mark: marks[i], activeLow: weight < 0, precedes: low && weight < 0 || high && weight > 0})
		}
	}
	return tokens
}

// linearSystem is equations in echelon form, by their first unknown. A row ends in its right side.
type linearSystem [][]float64

// add drops a row that follows from the others, or contradicts them.
func (s linearSystem) add(row []float64) {
	const noise = 1e-6
	for column, pivot := range s {
		factor := row[column]
		switch {
		case math.Abs(factor) < noise:
		case pivot == nil:
			s[column] = row
			return
		default:
			for i := range row {
				row[i] -= factor / pivot[column] * pivot[i]
			}
		}
	}
}

// solve makes the unknowns that are free zero.
func (s linearSystem) solve() []float64 {
	unknowns := make([]float64, len(s))
	for column, row := range slices.Backward(s) {
		if row != nil {
			rest := row[len(s)]
			for i := column + 1; i < len(s); i++ {
				rest -= row[i] * unknowns[i]
			}
			unknowns[column] = rest / row[column]
		}
	}
	return unknowns
}

// tally has a literal for each token, which is False for one that is not counted.
func tally(g *aig.Graph, tokens []token, marks aig.Word, counted func(i int) bool) aig.Word {
	return aig.WordOf(len(tokens), func(i int) aig.Lit {
		if !counted(i) {
			return aig.False
		}
		return tokens[i].in(g, marks)
	})
}

func everyToken(int) bool { return true }

// conserves is high where as many are active after as before, with one that enters and less one that leaves.
// The difference is summed token by token: along a pipeline it then stays small, which a solver sees at once.
func conserves(g *aig.Graph, before, after aig.Word, enters, leaves aig.Lit) aig.Lit {
	width := bits.Len(uint(len(before))) + 2
	difference := aig.Word{enters}
	for i := range before {
		difference = g.Add(width, difference, slices.Repeat(aig.Word{after[i]}, width), before[i])
	}
	return g.Equal(difference, aig.Word{leaves})
}

// marksAfter is [system.marks] of the next state, as far as the tokens need it.
func (c *cycle) marksAfter(tokens []token) aig.Word {
	if slices.ContainsFunc(tokens, func(t token) bool { return t.mark >= c.width() }) {
		return c.marks(c.graph, c.next())
	}
	marks := make(aig.Word, c.width())
	for _, t := range tokens {
		for _, i := range append(slices.Clip(t.control), t.mark) {
			if i != noMark {
				marks[i] = c.nextBit(i)
			}
		}
	}
	return marks
}
