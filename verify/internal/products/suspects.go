package products

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Where the cut cannot prove a device right, this file looks for a case that is really wrong. It asks the
// solver about the whole miter, narrowed each time in a way that makes the multiplier easy. It never proves.

// patience is how long the solver gets for each way.
const patience = 10 * time.Second

// search looks for a wrong case in which some wires of the miter are all high.
func (m *miter) search(ctx context.Context, wires ...aig.Lit) (refuted bool) {
	own := m.Problem.NewMiter(nil)
	goal := own.All(m.copyTo(own, own.Request, append(wires, m.exact)...)...)
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	model, found, err := m.Problem.Solve(limited, own.Graph, goal)
	return err == nil && found && m.Problem.Confirm(ctx, m.Problem.CaseOf(own.Request, own.Under(model))).Verdict == proof.Refuted
}

// searchAll tries the ways in turn, and at last the miter as it is.
func (m *miter) searchAll(ctx context.Context, ways []aig.Word, otherwise proof.Outcome) proof.Outcome {
	if slices.ContainsFunc(append(ways, nil), func(wires aig.Word) bool { return m.search(ctx, wires...) }) {
		return proof.Outcome{Verdict: proof.Refuted}
	}
	return otherwise
}

// spelling returns the literals that are all high where a word holds a number.
func spelling(w aig.Word, value format.Word) aig.Word {
	return aig.WordOf(len(w), func(i int) aig.Lit { return w[i].NotIf(!value.Bit(i)) })
}

// searchNear starts from a case that is wrong only with a false product. It tries
// factors that do give such a product, and then one operand of the case or the other.
func (m *miter) searchNear(ctx context.Context, c *cut, suspect format.Case) proof.Outcome {
	ways := m.factorings(ctx, c)
	for i, operand := range m.Request.Operands[:2] {
		ways = append(ways, spelling(operand, suspect.Operand(i)))
	}
	return m.searchAll(ctx, ways, proof.GiveUp("%v %v, %v would be wrong with another product, and no case was found that is wrong with its own",
		m.Problem.Op, m.Problem.Hex(suspect), suspect.Mode))
}

// factorings asks for one wrong product of the device after another, until some have factors.
func (m *miter) factorings(ctx context.Context, c *cut) (ways []aig.Word) {
	p, own := c.products[0], m.Problem.NewMiter(nil)
	if max(len(p.a), len(p.b)) > widestFactored {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, 6*patience)
	defer cancel()
	copies := m.copyTo(own, own.Request, slices.Concat(aig.Word{c.wrong, c.facts[0]}, p.value)...)
	goal, product := own.All(copies[:2]...), copies[2:]
	for tried := 0; tried < mostWays && ways == nil; tried++ {
		model, found, err := m.Problem.Solve(ctx, own.Graph, goal)
		if err != nil || !found {
			break
		}
		var value uint64
		high := own.Under(model)
		for i, bit := range product {
			value |= uint64(aig.Bool(high(bit))) << i
		}
		for _, pair := range factorsOf(value, len(p.a), len(p.b)) {
			ways = append(ways, slices.Concat(spelling(p.a, format.Word{pair[0]}), spelling(p.b, format.Word{pair[1]})))
		}
		goal = own.And(goal, own.Is(product, value).Not())
	}
	return ways
}

const (
	widestFactored = 25 // bits of a factor, for trial division to take a moment
	mostWays       = 16
)

func factorsOf(product uint64, widthA, widthB int) (pairs [][2]uint64) {
	for a := product>>widthB + 1; a < 1<<widthA && a <= product && len(pairs) < mostWays; a++ {
		if product%a == 0 {
			pairs = append(pairs, [2]uint64{a, product / a})
		}
	}
	return pairs
}

// searchTree looks where the algebra lost its way. A fault that is too rare for random cases
// has a gate near there which they never switch, and the solver need only switch it.
func (m *miter) searchTree(ctx context.Context) proof.Outcome {
	const words, reach = 64, 6
	dice := rand.New(rand.NewPCG(1, 2))
	s := m.Simulate(words, func(_ aig.Lit, patterns []uint64) {
		for i := range patterns {
			patterns[i] = dice.Uint64()
		}
	})
	isSilent := func(l aig.Lit) bool {
		for i := range words {
			if s.Word(l, i) != 0 {
				return false
			}
		}
		return true
	}
	left := make([]int, m.Len()) // how many more gates count as near
	for _, stuck := range m.stuck {
		for _, wire := range stuck.Reached {
			left[wire.Node()] = reach
		}
	}
	var ways []aig.Word
	for _, node := range m.Cone(m.response...) {
		a, b, _ := m.Fanin(node)
		left[node] = max(left[node], left[a.Node()]-1, left[b.Node()]-1)
		for _, l := range []aig.Lit{a, a.Not(), b, b.Not()} {
			isNew := !slices.ContainsFunc(ways, func(way aig.Word) bool { return way[0] == l })
			if left[node] > 0 && !l.IsConstant() && len(ways) < mostWays && isNew && isSilent(l) {
				ways = append(ways, aig.Word{l})
			}
		}
	}
	return m.searchAll(ctx, ways, proof.GiveUp("its partial products do not go to two rows through half and full adders alone, and no wrong case was found"))
}
