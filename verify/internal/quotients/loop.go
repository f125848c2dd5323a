package quotients

import (
	"context"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// division is long division after some steps. The digits are low bit first, and the remainder is doubled for the next step.
type division struct{ divisor, digits, remainder aig.Word }

func (d division) step(g *aig.Graph) division {
	goes := g.Less(d.remainder, d.divisor).Not()
	left := g.Sub(len(d.divisor), d.remainder, g.Choose(goes, d.divisor, nil))
	return division{d.divisor, slices.Concat(aig.Word{goes}, d.digits), doubled(left)}
}

func doubled(w aig.Word) aig.Word { return slices.Concat(aig.Word{aig.False}, w) }

// invariant says that the divisor is normalized, that the remainder is below twice it, and that one of the first two digits is a one.
func (d division) invariant(g *aig.Graph) aig.Lit {
	top := len(d.divisor) - 1
	startsHigh := g.Any(d.digits[max(0, len(d.digits)-2):]...)
	switch len(d.digits) {
	case 0:
		startsHigh = g.Any(d.remainder[top:]...)
	case 1:
		startsHigh = g.Or(startsHigh, g.Less(d.remainder, d.divisor).Not())
	}
	return g.All(d.divisor[top], g.Less(d.remainder, doubled(d.divisor)), startsHigh)
}

// loop says which bits of a state hold a nonrestoring divider. All of it is only a guess, which the proof bears out or does not.
type loop struct {
	accumulator, operand, quotient, count  []int
	exact, subtracting, adding, afterwards int
	precision, steps                       int
	// fixed has a constant for each bit that is one when the loop starts, such as those of the operation's code.
	fixed aig.Word
}

// findLoop goes by the catalogue's names.
func findLoop(p *proof.Problem, precision int) (l loop, found bool) {
	n, nets := p.Device.Netlist, map[string][]netlist.Net{}
	for _, s := range n.Signals {
		if s.Register && s.Low == 0 {
			nets[s.Name] = s.Nets
		}
	}
	for _, fsm := range n.FSMs {
		for _, state := range fsm.States {
			nets[state.Name] = []netlist.Net{state.Active}
		}
	}
	found = true
	bits := func(name string, atLeast int) []int {
		found = found && len(nets[name]) >= atLeast
		own := make([]int, max(atLeast, len(nets[name])))
		for i, net := range nets[name] {
			var isFlop bool
			own[i], isFlop = p.StateBit(net)
			found = found && isFlop
		}
		return own
	}
	l = loop{
		accumulator: bits("accumulator", precision+1), operand: bits("operand", precision), quotient: bits("mq", 1), count: bits("count", 1),
		exact: bits("exact", 1)[0], subtracting: bits("divide_by_subtraction", 1)[0], adding: bits("divide_by_addition", 1)[0],
		afterwards: bits("take_quotient", 1)[0], precision: precision,
	}
	return l, found
}

// state returns the state that stands for a division. The rest is as it was before the loop.
//
// After a digit of zero a nonrestoring divider has yet to add the divisor back, and so has twice that less than the remainder.
func (l loop) state(g *aig.Graph, before aig.Word, d division) aig.Word {
	state := aig.WordOf(len(before), func(i int) aig.Lit {
		if l.fixed[i].IsConstant() {
			return l.fixed[i]
		}
		return before[i]
	})
	set := func(bits []int, value aig.Word) {
		for i, bit := range bits {
			state[bit] = value.Bit(i)
		}
	}
	atTop := func(bits []int, value aig.Word) {
		set(bits, slices.Concat(make(aig.Word, len(bits)-len(value)), value))
	}
	owes, goesOn := aig.False, aig.Bool(len(d.digits) < l.steps)
	if len(d.digits) > 0 {
		owes = d.digits[0].Not()
	}
	atTop(l.accumulator, g.Sub(l.precision+1, d.remainder, g.Choose(owes, doubled(d.divisor), nil)))
	atTop(l.operand, d.divisor)
	set(l.quotient, slices.Concat(d.digits, pick(before, l.quotient)))
	set(l.count, aig.Const(len(l.count), uint64(l.steps-1-len(d.digits))))
	state[l.exact] = g.And(owes, g.Any(d.remainder...).Not())
	state[l.subtracting], state[l.adding], state[l.afterwards] = g.And(goesOn, owes.Not()), g.And(goesOn, owes), goesOn.Not()
	return state
}

func pick(state aig.Word, bits []int) aig.Word {
	return aig.WordOf(len(bits), func(i int) aig.Lit { return state[bits[i]] })
}

// proveSteps shows that each cycle of the loop is a step of long division, keeps the invariant, and changes nothing else.
func (l loop) proveSteps(ctx context.Context, p *proof.Problem) proof.Outcome {
	for done := range l.steps {
		g := aig.New()
		before, d := g.Inputs(len(l.fixed)), division{g.Inputs(l.precision), g.Inputs(done), g.Inputs(l.precision + 1)}
		next, answered := p.Step(g, l.state(g, before, d), p.NewRequest(g))
		right := g.All(g.Equal(next, l.state(g, before, d.step(g))), d.step(g).invariant(g), answered.Not())
		if outcome, _ := p.Never(ctx, g, d.invariant(g), right.Not()); outcome.Verdict != proof.Proved {
			return proof.GiveUp("step %d of the loop is not shown to be long division: %s", done+1, outcome.Reason)
		}
	}
	return proof.Outcome{Verdict: proof.Proved}
}
