package proof

import (
	"context"
	"slices"
	"time"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// company is how many operations a search puts before the one under test and after it, and for how many cycles it runs.
type company struct{ before, after, cycles int }

// The searches only turn an undecided into a refutation, so each is cut short.
var companies = []company{{1, 1, 12}, {3, 3, 24}, {1, 0, 64}}

const (
	searchTime     = 20 * time.Second
	maxSearchNodes = 1_000_000
	spareCycles    = 4 // for stalls
)

// findInterference looks for operations from power-up, among which one comes out otherwise than alone, or never.
func (p *Problem) findInterference(ctx context.Context) (outcome Outcome) {
	for _, others := range companies {
		if ctx.Err() != nil {
			break
		}
		limited, stop := context.WithTimeout(ctx, searchTime)
		cases := p.searchAmong(limited, others)
		if stop(); cases != nil {
			if outcome = p.Confirm(ctx, cases...); outcome.Verdict == Refuted {
				break
			}
		}
	}
	return outcome
}

func (p *Problem) searchAmong(ctx context.Context, others company) (cases []format.Case) {
	m, s := p.NewMiter(p.drawn()), p.system
	g, alone := m.Graph, m.Run(m.Request)
	hosts := make([]anyHost, others.before+1+others.after)
	if latency := len(alone.Frames); latency > 0 {
		others.cycles = min(others.cycles, len(hosts)*latency+spareCycles)
		if s.Protocol.Overlaps {
			others.cycles = min(others.cycles, 2*(len(hosts)+latency))
		}
	}
	for i := range hosts {
		h := s.anyHost(g)
		h.op, h.mode, h.traps = s.opCode(g, h.opIndex), s.modeCode(g, h.modeIndex), nil
		hosts[i] = h
	}
	hosts[others.before].stimulus = p.alone(g, m.Request, false)

	// These have a bit for each operation: whether it is the next to be loaded, and the next to be delivered.
	loaded, awaited := aig.Const(len(hosts), 1), aig.Const(len(hosts), 1)
	onward := func(turn aig.Word, when aig.Lit) aig.Word {
		return g.Choose(when, slices.Concat(aig.Word{aig.False}, turn[:len(turn)-1]), turn)
	}
	state, standing, differs := s.powerUp(g, g.Input), aig.False, aig.False
	eager := aig.True // the host never waits
	for range others.cycles {
		if ctx.Err() != nil || g.Len() > maxSearchNodes {
			break
		}
		in := stimulus{take: s.anyTake(g), offered: g.And(g.Any(loaded...), g.Or(standing, g.Input())), operands: make([]aig.Word, len(s.Ports.Operands))}
		for i, h := range hosts {
			in.op, in.mode, in.random = g.Choose(loaded[i], h.op, in.op), g.Choose(loaded[i], h.mode, in.mode), g.Choose(loaded[i], h.random, in.random)
			for k, operand := range h.operands {
				in.operands[k] = g.Choose(loaded[i], operand, in.operands[k])
			}
		}
		eager = g.All(eager, in.take, g.Or(in.offered, g.Any(loaded...).Not()))
		c := s.step(g, state, in)
		differs = g.Or(differs, g.All(awaited[others.before], c.delivered, g.Equal(p.compared(c.response()), p.compared(alone.Response)).Not()))
		loaded, awaited = onward(loaded, g.Mux(aig.Bool(s.Protocol.Overlaps), c.accepted, c.delivered)), onward(awaited, c.delivered)
		state, standing = c.next(), g.And(in.offered, c.accepted.Not())
	}
	model, found, _ := p.Solve(ctx, g, g.And(differs, m.Doubts().Not()))
	if !found {
		// One that is only slow is suspected too, and the replay clears it.
		model, found, _ = p.Solve(ctx, g, g.And(eager, awaited[others.before]))
	}
	if !found {
		return nil
	}
	high := g.Under(model)
	for _, h := range hosts {
		operation := chosen(s.Operations, valueOf(h.opIndex, high)[0])
		if len(cases) == others.before {
			cases = append(cases, p.CaseOf(m.Request, high))
		} else {
			cases = append(cases, s.caseOf(operation.Signature, Request{h.modeIndex, h.random, h.operands}, high))
		}
	}
	return cases
}
