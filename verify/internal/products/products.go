// Package products proves multiplication and fused multiply-add by cutting out the multipliers, which
// no SAT solver can get through. There are three steps, for the device and for the specification alike:
//
//  1. Package algebra finds each tree of adders, and proves that its two rows sum to a × b.
//  2. SAT proves that the last adder gives the sum of any two rows.
//  3. SAT proves the rest, with one free word for the product on both sides, and a few facts about it.
//
// The third step may fail on a product that no factors give. That refutes nothing: see suspects.go.
package products

import (
	"context"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/algebra"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// plainPrecision is the most bits of a significand with which plain SAT may still finish.
const plainPrecision = 8

// Method suits a device whose cycles do not depend on its operands, and that has a matrix of partial products.
func Method(p *proof.Problem) (proof.Plan, bool) {
	f, regions := regionsOf(p.Signature)
	if regions == nil {
		return proof.Plan{}, false
	}
	m, ok := newMiter(p)
	if !ok {
		return proof.Plan{}, false
	}
	plan := proof.Plan{Method: "algebra and SAT, with the multiplier cut out"}
	switch {
	case len(m.multipliers) > 0:
		plan.Obligations = []proof.Obligation{{Name: "the trees and their last adders", Run: m.proveCut}}
		for _, region := range regions {
			plan.Obligations = append(plan.Obligations, proof.Obligation{Name: region.Name, Run: func(ctx context.Context) proof.Outcome {
				return m.proveRegion(ctx, region)
			}})
		}
		plan.Obligations = append(plan.Obligations, p.Cover(regions))
	case len(m.stuck) > 0 && f.Precision() > plainPrecision:
		plan.Obligations = []proof.Obligation{{Name: "the tree", Run: m.searchTree}}
	}
	return plan, plan.Obligations != nil
}

// miter is the device beside the specification. Obligations copy what they need from its graph.
type miter struct {
	*proof.Miter
	response    aig.Word // the device's
	multipliers []algebra.Multiplier
	stuck       []algebra.Stuck
	// refuses is the specification, given a claimed response that is free. So its multiplier is found apart from the device's.
	claimed aig.Word
	refuses aig.Lit
	// exact is high where the device is wrong.
	exact aig.Lit

	cutting sync.Mutex // only its holder lets the graph grow, and none does once there is a cut
	cut     *cut
}

// cut is a miter without its multipliers.
type cut struct {
	products []product
	wrong    aig.Lit
	// facts are what is known of the products: first what most designs need, then all.
	facts [2]aig.Lit
}

func newMiter(p *proof.Problem) (*miter, bool) {
	if _, err := p.Specification(); err != nil {
		return nil, false
	}
	m := &miter{Miter: p.NewMiter(nil)}
	got := m.Run(m.Request).Response
	if m.Doubts() != aig.False {
		return nil, false
	}
	m.response = slices.Concat(got.Result, got.Flags, aig.Word{got.NoResult})
	m.multipliers, m.stuck = algebra.Find(m.Graph, m.response...)

	claimed := proof.Response{Result: m.Inputs(len(got.Result)), Flags: m.Inputs(len(got.Flags)), NoResult: m.Input()}
	m.claimed, m.refuses = slices.Concat(claimed.Result, claimed.Flags, aig.Word{claimed.NoResult}), m.Wrong(m.Request, claimed)
	m.exact = m.given(m.refuses, m.response)
	return m, true
}

// given puts a response in the place of the claimed one.
func (m *miter) given(refuses aig.Lit, response aig.Word) aig.Lit {
	return m.Replace(aig.Word{refuses}, paired(m.claimed, response))[0]
}

func paired(keys, values aig.Word) map[aig.Lit]aig.Lit {
	pairs := map[aig.Lit]aig.Lit{}
	for i, key := range keys {
		pairs[key] = values[i]
	}
	return pairs
}

// copyTo builds some literals in another miter, for a request of that one.
func (m *miter) copyTo(to *proof.Miter, r proof.Request, roots ...aig.Lit) aig.Word {
	wires := func(r proof.Request) aig.Word { return slices.Concat(r.Mode, r.Random, slices.Concat(r.Operands...)) }
	return to.Copy(m.Graph, roots, paired(wires(m.Request), wires(r)))
}

// cutOut takes the first two steps, once. Every shard does so itself, and trusts no other for them.
func (m *miter) cutOut(ctx context.Context) (*cut, error) {
	m.cutting.Lock()
	defer m.cutting.Unlock()
	if m.cut != nil {
		return m.cut, nil
	}
	c := cutter{Graph: m.Graph, problem: m.Problem, sums: aig.True}
	response, err := c.cut(ctx, m.response, m.multipliers)
	if err != nil {
		return nil, err
	}
	own, _ := algebra.Find(m.Graph, m.refuses)
	refuses, err := c.cut(ctx, aig.Word{m.refuses}, own)
	if err != nil {
		return nil, err
	}
	m.cut = &cut{c.products, m.given(refuses[0], response), c.facts()}
	return m.cut, nil
}

// proveCut also shows that the facts do not contradict each other, for then they would prove anything.
func (m *miter) proveCut(ctx context.Context) proof.Outcome {
	c, err := m.cutOut(ctx)
	if err != nil {
		return proof.GiveUp("%v", err)
	}
	own := m.Problem.NewMiter(nil)
	outcome, _ := m.Problem.Never(ctx, own.Graph, m.copyTo(own, own.Request, c.facts[1])[0], aig.False)
	return outcome
}

// proveRegion takes the third step, with more facts if the first are too few.
func (m *miter) proveRegion(ctx context.Context, region proof.Region) proof.Outcome {
	c, err := m.cutOut(ctx)
	if err != nil {
		return proof.GiveUp("%v", err)
	}
	var suspect *format.Case
	p := *m.Problem
	p.Replay = func(ctx context.Context, cases []format.Case) (bool, error) {
		suspect = &cases[0]
		return m.Problem.Replay(ctx, cases)
	}
	for _, facts := range c.facts {
		suspect = nil
		outcome := p.Case(region, func(to *proof.Miter, r proof.Request) aig.Lit { return to.All(m.copyTo(to, r, facts, c.wrong)...) }).Run(ctx)
		if outcome.Verdict != proof.Undecided || suspect == nil || ctx.Err() != nil {
			return outcome
		}
	}
	return m.searchNear(ctx, c, *suspect)
}
