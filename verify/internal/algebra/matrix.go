package algebra

import (
	"maps"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// narrowest is the least width of a factor that is looked for. SAT copes with less.
const narrowest = 3

// conjunctions gives, for two wires, the gate that is their AND.
type conjunctions map[aig.Lit]map[aig.Lit]aig.Lit

func conjunctionsOf(g *aig.Graph, cone []int) conjunctions {
	c := conjunctions{}
	for _, node := range cone {
		if a, b, isAnd := g.Fanin(node); isAnd {
			in := [2]aig.Lit{a, b}
			for i, wire := range in {
				if c[wire] == nil {
					c[wire] = map[aig.Lit]aig.Lit{}
				}
				c[wire][in[1-i]] = aig.Of(node)
			}
		}
	}
	return c
}

// of returns the AND of two wires of a matrix. A hidden bit that is always one has no gates.
func (c conjunctions) of(x, y aig.Lit) aig.Lit {
	switch aig.True {
	case x:
		return y
	case y:
		return x
	}
	return c[x][y]
}

// matrix is two sets of wires, where each of one has an AND with each of the other: the partial products.
type matrix [2][]aig.Lit

// matrixAround returns a large matrix that holds the AND of x and y.
func (c conjunctions) matrixAround(x, y aig.Lit) (m matrix, found bool) {
	m = matrix{slices.Sorted(maps.Keys(c[y])), slices.Sorted(maps.Keys(c[x]))}
	for min(len(m[0]), len(m[1])) >= narrowest {
		// Drop the wire that lacks the greatest share of its ANDs.
		worstSide, worst, most := 0, 0, 0
		for side, wires := range m {
			for i, wire := range wires {
				lacks := 0
				for _, other := range m[1-side] {
					if _, found := c[wire][other]; !found {
						lacks += len(wires)
					}
				}
				if lacks > most {
					worstSide, worst, most = side, i, lacks
				}
			}
		}
		if most == 0 {
			return m, true
		}
		m[worstSide] = slices.Delete(m[worstSide], worst, worst+1)
	}
	return m, false
}

// withHiddenOnes returns the matrix as it is, and with a constant one in either factor or in both.
func (m matrix) withHiddenOnes() []matrix {
	a, b := append(slices.Clip(m[0]), aig.True), append(slices.Clip(m[1]), aig.True)
	return []matrix{m, {a, b}, {a, m[1]}, {m[0], b}}
}

// weights holds how the places of wires differ, as a forest. Each wire is so many places above its parent.
type weights map[aig.Lit]above

type above struct {
	parent aig.Lit
	places int
}

func (w weights) root(wire aig.Lit) above {
	up, known := w[wire]
	if !known {
		return above{wire, 0}
	}
	root := w.root(up.parent)
	root.places += up.places
	w[wire] = root
	return root
}

// set notes that x lies so many places above y.
func (w weights) set(x, y aig.Lit, places int) {
	if rx, ry := w.root(x), w.root(y); rx.parent != ry.parent {
		w[rx.parent] = above{ry.parent, ry.places + places - rx.places}
	}
}

// ordered puts each factor's bits in order, low first, by which partial products the adders bring together.
func (c conjunctions) ordered(m matrix, adders []adder) (sorted matrix, ok bool) {
	w := weights{}
	for _, a := range adders {
		for _, input := range a.inputs {
			w.set(input, a.sum, 0)
		}
		w.set(a.carry, a.sum, 1)
	}
	for side, wires := range m {
		for _, other := range m[1-side] {
			place := func(wire aig.Lit) above { return w.root(c.of(wire, other)) }
			if !slices.ContainsFunc(wires, func(wire aig.Lit) bool { return place(wire).parent != place(wires[0]).parent }) {
				sorted[side] = slices.SortedFunc(slices.Values(wires), func(x, y aig.Lit) int { return place(x).places - place(y).places })
				break
			}
		}
	}
	return sorted, sorted[0] != nil && sorted[1] != nil
}
