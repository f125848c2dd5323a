// Package quotients proves a nonrestoring divider by its loop invariant, in three parts:
//
//  1. By SAT, each cycle of the loop is a step of long division: r' = 2(r − q·y), with 0 ≤ r' < 2y.
//  2. The n steps sum to x·2^n = 2Q·y + r. So Q is the first n digits of x/y, and r is zero only if they are all.
//  3. By SAT, the loop starts from the normalized operands, and the cycles after it round any Q and r as the specification does.
//
// The second part is only what long division means, and needs no solver.
package quotients

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// Method suits div on the catalogue's state machines with div=nonrestoring.
func Method(p *proof.Problem) (proof.Plan, bool) {
	f, isBinary := p.Result.(format.IEEE)
	if p.Op != format.Div || !isBinary || p.Device.Origin != nil || !slices.Equal(p.Operands, []format.Format{f, f}) {
		return proof.Plan{}, false
	}
	l, found := findLoop(p, f.Precision())
	if !found || !l.measure(p, f) {
		return proof.Plan{}, false
	}
	if l.steps < stepsNeeded(f, len(p.Device.Ports.Random.Nets)) || l.steps+l.precision+1 > format.MaxWidth {
		return proof.Plan{}, false
	}
	given := p.Given(l.steps+l.precision+1, func(m *rtl.Module, c *spec.Case, given rtl.Bus) {
		c.Divide = func(dividend, divisor rtl.Bus) (rtl.Bus, rtl.Bit) {
			m.Output("dividend", dividend)
			m.Output("divisor", divisor)
			return given.Low(l.steps), given.DropLow(l.steps).Any()
		}
	})
	judge, err := given.Specification()
	if err != nil {
		return proof.Plan{}, false
	}
	steps := proof.Obligation{Name: "the steps of the loop", Run: func(ctx context.Context) proof.Outcome { return l.proveSteps(ctx, p) }}
	around := given.Cases(regions(f, l.steps), func(m *proof.Miter, r proof.Request) aig.Lit { return l.wrong(m, r, judge) })
	return proof.Plan{Method: "SAT, with the loop by its invariant", Obligations: append([]proof.Obligation{steps}, around...)}, true
}

// stepsNeeded is how many digits [spec.LongDivision] asks for.
func stepsNeeded(f format.IEEE, randomBits int) int { return f.Precision() + 1 + max(1, randomBits) }

// measure runs up to the loop, to learn what is constant there, and from the counter how many steps it takes.
func (l *loop) measure(p *proof.Problem, f format.IEEE) (reached bool) {
	var samples []format.Case
	for _, region := range regions(f, 0) {
		samples = append(samples, region.Samples(rand.New(rand.NewPCG(1, 2)))[:64]...)
	}
	m := p.NewMiter(samples)
	entry := func(r proof.Request) (state aig.Word) {
		m.RunOver(r, proof.Leap{Entry: l.subtracting, Over: func(_ aig.Lit, before aig.Word) (aig.Lit, aig.Word) {
			state = before
			return aig.False, before
		}})
		return state
	}
	one := slices.Concat(make(aig.Word, f.FractionBits), aig.Const(f.ExponentBits+1, uint64(max(1, f.Bias()))))
	example := entry(proof.Request{Operands: []aig.Word{one, one}})
	if l.fixed = entry(m.Request); l.fixed == nil || example == nil {
		return false
	}
	l.steps = 1
	for i, bit := range pick(example, l.count) {
		l.steps += int(aig.Bool(bit == aig.True)) << i
	}
	return true
}

// wrong is high where the loop does not start as it should, or where the response is not that for the given digits and remainder.
func (l loop) wrong(m *proof.Miter, r proof.Request, judge *aig.Circuit) aig.Lit {
	normalized := m.Frame(judge)
	for i, operand := range r.Operands {
		normalized.SetWord(judge.Port(fmt.Sprint("operand", i)), operand)
	}
	divisor, given := normalized.Word(judge.Port("divisor")), r.Operands[2]
	first := division{divisor, nil, append(normalized.Word(judge.Port("dividend")), aig.False)}
	last := division{divisor, given[:l.steps], given[l.steps:]}

	startsWrong, impossible := aig.False, aig.False
	own := r
	own.Operands = r.Operands[:2]
	response := m.RunOver(own, proof.Leap{Entry: l.subtracting, Cycles: l.steps, Over: func(reached aig.Lit, before aig.Word) (aig.Lit, aig.Word) {
		startsWrong = m.And(reached, m.And(m.Equal(before, l.state(m.Graph, before, first)), first.invariant(m.Graph)).Not())
		impossible = m.And(reached, last.invariant(m.Graph).Not())
		return m.And(reached, impossible.Not()), l.state(m.Graph, before, last)
	}})
	return m.Or(startsWrong, m.And(impossible.Not(), m.Wrong(r, response)))
}
