package products

import (
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// product is a free word that stands for a × b, and is as wide as both together.
//
// The facts in this file are all that the solver is told of it. Each must be true of every product,
// or a fault could hide behind it: the comments say why, and the tests try every small case.
type product struct{ a, b, value aig.Word }

// reaching returns, for each i up to the width, whether the word is at least 2^i.
func reaching(g *aig.Graph, w aig.Word) aig.Word {
	reaches := make(aig.Word, len(w)+1)
	for i, bit := range slices.Backward(w) {
		reaches[i] = g.Or(reaches[i+1], bit)
	}
	return reaches
}

// dividing returns, for each i up to the width, whether 2^i divides the word.
func dividing(g *aig.Graph, w aig.Word) aig.Word {
	divides := aig.Word{aig.True}
	for i, bit := range w {
		divides = append(divides, g.And(divides[i], bit.Not()))
	}
	return divides
}

func implies(g *aig.Graph, given, and, then aig.Lit) aig.Lit {
	return g.And(given, g.And(and, then.Not())).Not()
}

// leadingZeros says that a ≥ 2^i and b ≥ 2^j give ab ≥ 2^(i+j), that a < 2^i and b < 2^j give ab < 2^(i+j),
// and that a factor of zero gives zero.
func (p product) leadingZeros(g *aig.Graph) aig.Lit {
	a, b, ab := reaching(g, p.a), reaching(g, p.b), reaching(g, p.value)
	holds := g.Or(g.And(a[0], b[0]), ab[0].Not())
	for i := range a {
		for j := range b {
			holds = g.All(holds, implies(g, a[i], b[j], ab[i+j]), implies(g, a[i].Not(), b[j].Not(), ab[i+j].Not()))
		}
	}
	return holds
}

// trailingZeros says that the powers of two in the factors are those in the product, since odd times odd is odd.
func (p product) trailingZeros(g *aig.Graph) aig.Lit {
	a, b, ab := dividing(g, p.a), dividing(g, p.b), dividing(g, p.value)
	holds := aig.True
	for i := range p.a {
		for j := range p.b {
			holds = g.All(holds, implies(g, a[i], b[j], ab[i+j]), implies(g, a[i+1].Not(), b[j+1].Not(), ab[i+j+1].Not()))
		}
	}
	return holds
}

// normalized doubles each factor until its top bit is set, and the product each time: (2a)b = 2(ab).
func (p product) normalized(g *aig.Graph) product {
	for _, factor := range []*aig.Word{&p.a, &p.b} {
		width := len(*factor)
		for stage := bits.Len(uint(width-1)) - 1; stage >= 0; stage-- {
			hasRoom := g.Any((*factor)[width-1<<stage:]...).Not()
			for _, w := range []*aig.Word{factor, &p.value} {
				*w = g.Choose(hasRoom, slices.Concat(make(aig.Word, 1<<stage), *w)[:len(*w)], *w)
			}
		}
	}
	return p
}

// bounds says that a × 2^(n-1) ≤ ab ≤ a × (2^n - 1) where b is normalized in n bits, and likewise for b.
// So a product that reaches its top bit cannot round up to the next power of two.
func (p product) bounds(g *aig.Graph) aig.Lit {
	p, holds := p.normalized(g), aig.True
	for _, f := range [][2]aig.Word{{p.a, p.b}, {p.b, p.a}} {
		factor, other := f[0], f[1]
		scaled := padLow(factor, len(p.value))
		below, above := g.Less(p.value, scaled[1:]), g.Less(g.Sub(len(scaled), scaled, factor), p.value)
		holds = g.All(holds, above.Not(), g.And(other[len(other)-1], below).Not())
	}
	return holds
}

// tiedTo says that two products have the same digits if their factors have, in either order.
// One design may normalize a subnormal factor before it multiplies, and another afterwards.
func (p product) tiedTo(g *aig.Graph, q product) aig.Lit {
	p, q = p.normalized(g), q.normalized(g)
	same := func(x, y aig.Word) aig.Lit { return g.Equal(padLow(x, len(y)), padLow(y, len(x))) }
	alike := g.Or(g.And(same(p.a, q.a), same(p.b, q.b)), g.And(same(p.a, q.b), same(p.b, q.a)))
	return g.Or(alike.Not(), same(p.value, q.value))
}

func padLow(w aig.Word, width int) aig.Word {
	return slices.Concat(make(aig.Word, max(0, width-len(w))), w)
}
