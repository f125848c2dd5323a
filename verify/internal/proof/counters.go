package proof

import (
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// countingLoops returns the problem with the counters of its loops as a part of the control, so that each
// turn is a stop of its own. That shows when what an earlier operation left in a shift register has all gone out.
func (p *Problem) countingLoops() *Problem {
	control := slices.Clone(p.control())
	for at, first := range p.firstArrivals() {
		control = append(control, p.countersAt(at, first)...)
	}
	slices.Sort(control)
	control = slices.Compact(control)
	problem, design := *p, *p.Design
	problem.Design, design.control = &design, func() []int { return control }
	return &problem
}

// arrival has, for each bit of a state, whether some sample had it low when it first came to a place, and whether some had it high.
type arrival [][2]bool

// firstArrivals runs samples alone.
func (p *Problem) firstArrivals() map[place]arrival {
	const lanes = 256
	m, s := p.NewMiter(p.drawn()[:lanes]), p.system
	state, accepted := m.Inputs(s.width()), m.Input()
	before, after := s.step(m.Graph, state, p.alone(m.Graph, m.Request, false)), s.step(m.Graph, state, p.alone(m.Graph, m.Request, true))
	next := append(m.Choose(accepted, after.next(), before.next()), m.Or(accepted, before.accepted))
	answered, where := m.Mux(accepted, after.answered, before.answered), append(aig.Word{accepted}, pick(p.control(), state.Bit)...)
	load := func(values aig.Word) {
		planes := make([][]uint64, len(values))
		for i, l := range values {
			for word := range m.words() {
				planes[i] = append(planes[i], m.sampled.Word(l, word))
			}
		}
		for i, input := range append(slices.Clip(state), accepted) {
			m.patterns[input] = planes[i]
		}
		m.sampled.Restart()
	}
	load(append(slices.Clone(p.start()), aig.False))

	arrivals, running := map[place]arrival{}, map[int][]place{}
	for lane := range lanes {
		running[lane] = nil
	}
	for cycle := 0; cycle < s.Protocol.Limit && len(running) > 0; cycle++ {
		for lane, visited := range running {
			high := func(l aig.Lit) bool { return m.sampled.High(l, lane) }
			if at := placeOf(where, high); !slices.Contains(visited, at) {
				if running[lane] = append(visited, at); arrivals[at] == nil {
					arrivals[at] = make(arrival, len(state))
				}
				for i, l := range state {
					arrivals[at][i][aig.Bool(high(l))] = true
				}
			}
			if high(answered) {
				delete(running, lane)
			}
		}
		load(next)
	}
	return arrivals
}

// countersAt returns the bits that decide where a place leads, that always arrive there the same, and that move by themselves alone.
func (p *Problem) countersAt(at place, first arrival) []int {
	g := aig.New()
	variables := g.Inputs(len(first))
	c := p.system.step(g, p.pin(variables, at), p.alone(g, p.NewRequest(g), at.accepted()))
	support := func(roots ...aig.Lit) (bits []int) {
		for _, node := range g.Cone(roots...) {
			if _, _, isAnd := g.Fanin(node); !isAnd {
				bits = append(bits, node-variables[0].Node())
			}
		}
		return bits
	}
	varies := func(i int) bool { return i >= len(first) || first[i][0] && first[i][1] }
	return slices.DeleteFunc(support(p.placeWord(at, c)...), func(i int) bool {
		return varies(i) || c.nextBit(i) == variables[i] || slices.ContainsFunc(support(c.nextBit(i)), varies)
	})
}

// latchedOp returns the bits of a state that keep the operation's code, and steer the control by it.
func (d *Design) latchedOp() (bits []int) {
	g, s := aig.New(), d.system
	h, steering := s.anyHost(g), s.steering()
	h.op, h.offered, h.take = g.Inputs(len(h.op)), aig.True, aig.True
	c := s.step(g, d.Problem(s.Operations[0]).start(), h.stimulus)
	for i, flop := range s.flops {
		if steering[flop] && slices.Contains(h.op, aig.Of(c.nextBit(i).Node())) {
			bits = append(bits, i)
		}
	}
	return bits
}
