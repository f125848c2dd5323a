// Package algebra finds the multipliers among gates, and proves by polynomials what they compute.
//
// No SAT solver can see that a tree of adders multiplies, but algebra sees it at once. Write the claim as a
// polynomial that should be zero, such as Σ 2^k·row[k] − a·b. Going backward through the tree, replace each
// gate by the polynomial of its inputs: xy for an AND, 1 − x for an inverse. If nothing is left, the claim
// holds for every input. A full adder's 2·carry + sum comes to x + y + z, so the polynomial stays small.
//
// Only [Claim.Prove] is trusted. The search for a tree merely suggests a claim, and an order for rewriting it.
package algebra

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Term is a product of wires, times a whole number. With no wires it is that number.
type Term struct {
	Factor *big.Int
	Wires  []aig.Lit
}

// Step says to write some wires as polynomials of others, by the gates between them.
type Step struct{ Outputs, Inputs []aig.Lit }

// Claim is that some terms sum to zero, whatever the circuit's inputs are.
type Claim struct {
	Terms []Term
	// Modulus, unless it is nil, weakens the claim: the sum is a multiple of this.
	Modulus *big.Int
	// Steps are taken from the last to the first. Wrong ones can only make the proof fail.
	Steps []Step
}

// The limits of a proof. A tree that keeps to them takes time in step with its size.
const (
	gatesPerStep = 64
	termsPerGate = 256
	growth       = 4 // of the whole polynomial, over the claim's
)

// Why a proof fails.
var (
	ErrTooLarge = errors.New("the polynomial grew too large")
	ErrResidue  = errors.New("the polynomial did not come to zero")
)

// Prove returns nil only if the claim is true.
func (c Claim) Prove(g *aig.Graph) error {
	r := residue{terms: polynomial{}, holding: map[int][]monomial{}, modulus: c.Modulus}
	for _, term := range c.Terms {
		product := one()
		for _, wire := range term.Wires {
			product = product.times(signed(wire, leaf(wire.Node())))
		}
		for m, coefficient := range product {
			r.add(m, new(big.Int).Mul(coefficient, term.Factor))
		}
	}
	limit := growth*len(r.terms) + termsPerGate
	for _, step := range slices.Backward(c.Steps) {
		e := expansion{Graph: g, known: map[int]polynomial{}}
		for _, input := range step.Inputs {
			e.known[input.Node()] = leaf(input.Node())
		}
		for _, output := range step.Outputs {
			by, ok := e.node(output.Node())
			if !ok {
				return ErrTooLarge
			}
			if r.substitute(output.Node(), by); len(r.terms) > limit {
				return ErrTooLarge
			}
		}
	}
	if len(r.terms) > 0 {
		return fmt.Errorf("%w: %d terms are left", ErrResidue, len(r.terms))
	}
	return nil
}

func leaf(node int) polynomial {
	if node == aig.False.Node() {
		return polynomial{}
	}
	return variable(node)
}

// signed returns the polynomial of a wire, given that of its node.
func signed(wire aig.Lit, p polynomial) polynomial {
	if wire.Inverted() {
		return one().plus(-1, p)
	}
	return p
}

// expansion writes gates as polynomials of the nodes that it starts out knowing.
type expansion struct {
	*aig.Graph
	known map[int]polynomial
	gates int
}

func (e *expansion) node(node int) (p polynomial, ok bool) {
	if p, ok := e.known[node]; ok {
		return p, true
	}
	if e.gates++; e.gates > gatesPerStep {
		return nil, false
	}
	a, b, isAnd := e.Fanin(node)
	if !isAnd {
		return leaf(node), true
	}
	p = one()
	for _, wire := range [2]aig.Lit{a, b} {
		in, ok := e.node(wire.Node())
		if !ok {
			return nil, false
		}
		p = p.times(signed(wire, in))
	}
	e.known[node] = p
	return p, len(p) <= termsPerGate
}
