package proof

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// This file is for a method that proves a loop by its invariant, and so need not unroll it.

// Given returns the problem with one more operand, which stands for what a loop works out. Amend hands it to the
// specification. The device does not see it, so a request must lose it before it is run.
func (p *Problem) Given(width int, amend func(m *rtl.Module, c *spec.Case, given rtl.Bus)) *Problem {
	q, last := *p, len(p.Operands)
	q.Operands = append(slices.Clip(p.Operands), format.Integer{Bits: width})
	q.judge = sync.OnceValues(func() (*aig.Circuit, error) {
		return p.amendedJudge(func(m *rtl.Module, c *spec.Case) { amend(m, c, m.Input(fmt.Sprint("operand", last), width)) })
	})
	q.Replay = func(ctx context.Context, cases []format.Case) (bool, error) {
		cases = slices.Clone(cases)
		for i := range cases {
			cases[i].SetOperands(slices.Clone(cases[i].Operands[:last])...)
		}
		return p.Replay(ctx, cases)
	}
	return &q
}

// StateBit returns where in a state a flip-flop is.
func (d *Design) StateBit(flop netlist.Net) (bit int, isFlop bool) {
	return slices.BinarySearch(d.system.flops, flop)
}

// Step returns the state a cycle after another, once a request has been accepted, and whether that cycle answers it.
func (p *Problem) Step(g *aig.Graph, state aig.Word, r Request) (next aig.Word, answered aig.Lit) {
	c := p.system.step(g, state, p.alone(g, r, true))
	return c.next(), c.answered
}

// Leap stands for a loop.
type Leap struct {
	Entry  int // the bit of the control that is high in the loop's first cycle
	Cycles int
	// Over is given the requests that reach the loop, and their state. It returns those that go on, and the state after it.
	Over func(reached aig.Lit, before aig.Word) (goOn aig.Lit, after aig.Word)
}

// RunOver is Run with a leap in the place of a loop. All requests leap together, when the last has come to it.
func (m *Miter) RunOver(r Request, leap Leap) (response Response) {
	p, leapt := m.Problem, false
	branches, waiting := map[place]branch{"": {aig.True, p.start()}}, branch{}
	for cycles := 0; len(branches) > 0; cycles++ {
		following := map[place]branch{}
		for _, at := range slices.Sorted(maps.Keys(branches)) {
			switch b := branches[at]; {
			case cycles >= p.Device.Protocol.Limit:
				m.strays = m.Or(m.strays, b.guard)
			case !leapt && at.accepted() && b.state[leap.Entry] == aig.True:
				if waiting.state != nil {
					b = branch{m.Or(b.guard, waiting.guard), m.Choose(b.guard, b.state, waiting.state)}
				}
				waiting = b
			default:
				c := p.system.step(m.Graph, b.state, p.alone(m.Graph, r, at.accepted()))
				if c.answered != aig.False {
					response = m.joinResponse(m.And(b.guard, c.answered), c.response(), response)
				}
				m.branchOut(m.And(b.guard, c.answered.Not()), at, c, following)
			}
		}
		if branches = following; len(branches) == 0 && waiting.state != nil && !leapt {
			goOn, after := leap.Over(waiting.guard, waiting.state)
			branches, cycles, leapt = map[place]branch{"1": {goOn, after}}, cycles+leap.Cycles, true
		}
	}
	return response
}
