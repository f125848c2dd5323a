package algebra

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// monomial is a product of different nodes, each as four bytes, in rising order. The empty one is 1.
// A node is 0 or 1 and so equals its square: none needs a power.
type monomial string

func monomialOf(nodes ...int) monomial {
	slices.Sort(nodes)
	var text []byte
	for _, node := range slices.Compact(nodes) {
		text = binary.BigEndian.AppendUint32(text, uint32(node))
	}
	return monomial(text)
}

func (m monomial) nodes() []int {
	nodes := make([]int, len(m)/4)
	for i := range nodes {
		nodes[i] = int(binary.BigEndian.Uint32([]byte(m[4*i : 4*i+4])))
	}
	return nodes
}

func (m monomial) times(other monomial) monomial {
	return monomialOf(append(m.nodes(), other.nodes()...)...)
}

// polynomial gives the coefficient of each monomial. None is zero, and none changes once it is stored.
type polynomial map[monomial]*big.Int

func (p polynomial) add(m monomial, coefficient *big.Int) {
	if old := p[m]; old != nil {
		coefficient = new(big.Int).Add(old, coefficient)
	}
	if p[m] = coefficient; coefficient.Sign() == 0 {
		delete(p, m)
	}
}

// plus adds a multiple of q to p, in place.
func (p polynomial) plus(factor int64, q polynomial) polynomial {
	for m, coefficient := range q {
		p.add(m, new(big.Int).Mul(coefficient, big.NewInt(factor)))
	}
	return p
}

func (p polynomial) times(q polynomial) polynomial {
	product := polynomial{}
	for m, x := range p {
		for n, y := range q {
			product.add(m.times(n), new(big.Int).Mul(x, y))
		}
	}
	return product
}

func one() polynomial { return polynomial{"": big.NewInt(1)} }

func variable(node int) polynomial { return polynomial{monomialOf(node): big.NewInt(1)} }

// residue is the polynomial under rewriting. It finds the terms of a node without a search.
type residue struct {
	terms polynomial
	// holding lists the monomials that each node has stood in. Some have cancelled since.
	holding map[int][]monomial
	modulus *big.Int // nil for none
}

func (r *residue) add(m monomial, coefficient *big.Int) {
	_, known := r.terms[m]
	r.terms.add(m, coefficient)
	if sum := r.terms[m]; sum != nil && r.modulus != nil && new(big.Int).Rem(sum, r.modulus).Sign() == 0 {
		delete(r.terms, m)
	}
	if !known {
		for _, node := range m.nodes() {
			r.holding[node] = append(r.holding[node], m)
		}
	}
}

// substitute replaces a node by a polynomial of others.
func (r *residue) substitute(node int, by polynomial) {
	holding := r.holding[node]
	delete(r.holding, node)
	for _, m := range holding {
		coefficient := r.terms[m]
		if coefficient == nil {
			continue
		}
		delete(r.terms, m)
		rest := monomialOf(slices.DeleteFunc(m.nodes(), func(other int) bool { return other == node })...)
		for n, factor := range by {
			r.add(rest.times(n), new(big.Int).Mul(coefficient, factor))
		}
	}
}
