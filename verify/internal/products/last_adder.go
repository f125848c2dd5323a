package products

import (
	"context"
	"math/rand/v2"

	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

const (
	// sumWords is how many times 64 patterns suggest which gates are the last adder's outputs.
	sumWords = 128
	// sumGuesses is how often a wrong suggestion is followed by another.
	sumGuesses = 16
)

// rows are a tree's two rows, with a free variable for each bit that is not a constant.
type rows struct {
	bits [2]aig.Word
	sum  aig.Word // by a plain adder
}

// lastAdder returns, for each place, a wire that the roots read and that is proved to be that bit of the
// rows' sum, whatever the rows hold. Where there is none, as in a fused adder, it returns that of the plain adder.
func (r rows) lastAdder(ctx context.Context, p *proof.Problem, g *aig.Graph, roots aig.Word) (aig.Word, error) {
	var against []aig.Model
	for range sumGuesses {
		outputs := r.likeSum(g, roots, against)
		model, differs, err := p.Solve(ctx, g, g.Equal(outputs, r.sum).Not())
		if err != nil || !differs {
			return outputs, err
		}
		against = append(against, model)
	}
	return r.sum, nil
}

// likeSum suggests the first gate that reads only the rows, and equals a bit of their sum in simulation.
func (r rows) likeSum(g *aig.Graph, roots aig.Word, against []aig.Model) aig.Word {
	patterns := r.longCarries()
	s := g.Simulate(sumWords, func(input aig.Lit, own []uint64) {
		copy(own, patterns[input])
		for i, model := range against {
			own[0] = own[0]&^(1<<i) | uint64(aig.Bool(model[input]))<<i
		}
	})
	signature := func(l aig.Lit) (words [sumWords]uint64) {
		for i := range words {
			words[i] = s.Word(l, i)
		}
		return words
	}
	places := map[[sumWords]uint64]int{}
	for place, bit := range r.sum {
		if !bit.IsConstant() {
			places[signature(bit)] = place
		}
	}
	outputs, readsOnlyRows := append(aig.Word{}, r.sum...), make([]bool, g.Len())
	for _, node := range g.Cone(roots...) {
		a, b, isAnd := g.Fanin(node)
		readsOnlyRows[node] = patterns[aig.Of(node)] != nil || isAnd && readsOnlyRows[a.Node()] && readsOnlyRows[b.Node()]
		if !readsOnlyRows[node] {
			continue
		}
		for _, l := range [2]aig.Lit{aig.Of(node), aig.Of(node).Not()} {
			own := signature(l)
			if place, found := places[own]; found {
				outputs[place] = l
				delete(places, own)
			}
		}
	}
	return outputs
}

// longCarries draws rows in which carries run far, as they must to tell a carry from one over fewer places.
func (r rows) longCarries() map[aig.Lit][]uint64 {
	dice, patterns := rand.New(rand.NewPCG(1, 2)), map[aig.Lit][]uint64{}
	for word := range sumWords {
		for place := range r.bits[0] {
			stops := ^uint64(0)
			for range 1 + word%8 {
				stops &= dice.Uint64()
			}
			x, y := r.bits[0][place], r.bits[1][place]
			first := dice.Uint64()
			if y.IsConstant() {
				first = ^stops ^ -uint64(y)
			} else if x.IsConstant() {
				first = -uint64(x)
			}
			for i, value := range [2]uint64{first, ^stops ^ first} {
				if l := r.bits[i][place]; !l.IsConstant() {
					patterns[l] = append(patterns[l], value)
				}
			}
		}
	}
	return patterns
}
