package proof

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Region is some of an operation's inputs.
type Region struct {
	Name string
	// Holds is high for a request in the region.
	Holds func(*aig.Graph, Request) aig.Lit
	// Samples, which may be nil, draws cases in the region. They only make the proof quicker: a gate that their signs
	// and exponents make a constant is guessed to be one, and a state machine is unrolled along their ways.
	Samples func(*rand.Rand) []format.Case
	// Sparse says that the samples miss too many of the region's exponents to guess by.
	Sparse bool
}

// Cases returns an obligation for each region, and one that shows that together they hold every input.
// Wrong builds what must be low in a region; nil stands for the device against the specification.
func (p *Problem) Cases(regions []Region, wrong func(*Miter, Request) aig.Lit) (obligations []Obligation) {
	for _, region := range regions {
		obligations = append(obligations, p.Case(region, wrong))
	}
	return append(obligations, p.Cover(regions))
}

// Cover returns the obligation that some regions hold every input.
func (p *Problem) Cover(regions []Region) Obligation {
	return Obligation{"the cases cover every input", func(ctx context.Context) Outcome {
		g := aig.New()
		r := p.NewRequest(g)
		covered := g.Any(aig.WordOf(len(regions), func(i int) aig.Lit { return regions[i].Holds(g, r) })...)
		outcome, _ := p.Never(ctx, g, aig.True, covered.Not())
		return outcome
	}}
}

const (
	// A region is built again for each case that the samples had missed: so often with guesses, and so often in all.
	guessingRounds, maxRounds = 24, 400
	// neighbours is how many cases near such a one join the samples with it.
	neighbours = 63
)

// Case returns the obligation of one region.
func (p *Problem) Case(region Region, wrong func(*Miter, Request) aig.Lit) Obligation {
	if wrong == nil {
		wrong = func(m *Miter, r Request) aig.Lit { return m.Wrong(r, m.Run(r).Response) }
	}
	return Obligation{region.Name, func(ctx context.Context) Outcome {
		dice := rand.New(rand.NewPCG(1, 2))
		var samples []format.Case
		if region.Samples != nil {
			samples = p.within(region, region.Samples(dice))
		}
		for round := range maxRounds {
			m := p.NewMiter(samples)
			assumed := region.Holds(m.Graph, m.Request)
			request := m.Request
			if len(samples) > 0 && !region.Sparse && round < guessingRounds {
				request = m.guess()
			}
			bad := wrong(m, request)
			model, found, err := p.Solve(ctx, m.Graph, m.And(m.Doubts(), assumed))
			if err != nil {
				return GiveUp("%v", err)
			}
			if !found {
				m.strays = aig.False
				return m.Decide(ctx, assumed, bad)
			}
			missed := p.CaseOf(m.Request, m.Under(model))
			if outcome := p.Confirm(ctx, missed); outcome.Verdict == Refuted {
				return outcome
			}
			samples = slices.Concat(samples, p.within(region, p.around(missed, dice)))
		}
		return GiveUp("it takes more ways through its states than could be followed")
	}}
}

// guess lets the signs and exponents of the samples fold gates, and returns the request with its constants folded.
func (m *Miter) guess() Request {
	known := map[aig.Lit][]uint64{}
	for i, f := range m.Problem.Operands {
		if f, isBinary := f.(format.IEEE); isBinary {
			for _, input := range m.Request.Operands[i][f.FractionBits:] {
				known[input] = m.patterns[input]
			}
		}
	}
	m.Guess(m.words(), known)
	r := m.Request
	r.Operands = nil
	for _, operand := range m.Request.Operands {
		r.Operands = append(r.Operands, aig.WordOf(len(operand), func(i int) aig.Lit { return m.Guessed(operand[i]) }))
	}
	return r
}

// within drops the cases that lie outside a region.
func (p *Problem) within(region Region, cases []format.Case) (kept []format.Case) {
	m := p.NewMiter(cases)
	holds := region.Holds(m.Graph, m.Request)
	for i, c := range cases {
		if m.sampled.High(holds, i) {
			kept = append(kept, c)
		}
	}
	return kept
}

// around returns a case, and others that differ from it in one bit.
func (p *Problem) around(c format.Case, dice *rand.Rand) []format.Case {
	cases := []format.Case{c}
	for range neighbours {
		operands := make([]format.Word, len(p.Operands))
		for i := range operands {
			operands[i] = c.Operand(i)
		}
		i := dice.IntN(len(operands))
		bit := dice.IntN(p.Operands[i].Width())
		operands[i] = operands[i].WithBit(bit, !operands[i].Bit(bit))
		near := c
		near.SetOperands(operands...)
		cases = append(cases, near)
	}
	return cases
}
