package products

import (
	"context"
	"maps"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/algebra"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// cutter puts free products in the place of a graph's multipliers.
//
// That is sound because the free variables can always take the values of the wires that they replace. Then
// every gate keeps its value, and all that is known of them holds: so a case that was wrong is wrong still.
type cutter struct {
	*aig.Graph
	problem  *proof.Problem
	products []product
	// sums says that the rows which are still read add up to their products.
	sums aig.Lit
}

// cut returns the roots with a free product in the place of each multiplier.
func (c *cutter) cut(ctx context.Context, roots aig.Word, multipliers []algebra.Multiplier) (aig.Word, error) {
	free, all := map[aig.Lit]aig.Lit{}, make([]rows, len(multipliers))
	for i, m := range multipliers {
		all[i] = c.freeRows(m, free)
	}
	roots = c.Replace(roots, free)
	for i, m := range multipliers {
		outputs, err := all[i].lastAdder(ctx, c.problem, c.Graph, roots)
		if err != nil {
			return nil, err
		}
		untouched := c.untouched(m, free)
		with := maps.Clone(untouched)
		value := c.productOf(m.A, m.B).value
		for place, output := range outputs {
			with[output] = value.Bit(place)
		}
		roots = c.Replace(roots, with)
		if reads(c.Graph, roots, slices.Concat(all[i].bits[:]...)) {
			c.sums = c.And(c.sums, c.Equal(c.Replace(all[i].sum, untouched), value))
		}
	}
	return roots, nil
}

// freeRows notes in a map the variable that it gives each wire.
func (c *cutter) freeRows(m algebra.Multiplier, free map[aig.Lit]aig.Lit) (r rows) {
	for i, row := range m.Rows {
		r.bits[i] = slices.Clone(row)
		for place, wire := range row {
			if _, isFree := free[wire]; !isFree && !wire.IsConstant() {
				free[wire] = c.Input()
			}
			if !wire.IsConstant() {
				r.bits[i][place] = free[wire]
			}
		}
	}
	width := len(m.Rows[0])
	if !m.Wraps {
		width++
	}
	r.sum = c.Add(width, r.bits[0], r.bits[1], aig.False)
	return r
}

// untouched gives back the wire for each variable that stands for a partial product which no adder has touched.
// Other logic may share that gate, as it often does the AND of the hidden bits.
func (c *cutter) untouched(m algebra.Multiplier, free map[aig.Lit]aig.Lit) map[aig.Lit]aig.Lit {
	wires := map[aig.Lit]aig.Lit{}
	for _, x := range m.A {
		for _, y := range m.B {
			if variable, isFree := free[c.And(x, y)]; isFree {
				wires[variable] = c.And(x, y)
			}
		}
	}
	return wires
}

// reads reports whether the roots depend on any of some variables.
func reads(g *aig.Graph, roots, variables aig.Word) bool {
	cone := g.Cone(roots...)
	return slices.ContainsFunc(variables, func(l aig.Lit) bool {
		_, isRead := slices.BinarySearch(cone, l.Node())
		return isRead
	})
}

// productOf gives the same variables to multipliers that have the same wires for factors.
func (c *cutter) productOf(a, b aig.Word) product {
	for _, p := range c.products {
		if slices.Equal(p.a, a) && slices.Equal(p.b, b) || slices.Equal(p.a, b) && slices.Equal(p.b, a) {
			return p
		}
	}
	c.products = append(c.products, product{a, b, c.Inputs(len(a) + len(b))})
	return c.products[len(c.products)-1]
}

// facts returns what most designs need to be known, and then all that is known.
func (c *cutter) facts() [2]aig.Lit {
	few, all := c.sums, aig.True
	for i, p := range c.products {
		few, all = c.And(few, p.leadingZeros(c.Graph)), c.All(all, p.trailingZeros(c.Graph), p.bounds(c.Graph))
		for _, other := range c.products[:i] {
			few = c.And(few, p.tiedTo(c.Graph, other))
		}
	}
	return [2]aig.Lit{few, c.And(few, all)}
}
