package proof

import (
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// countingLoops returns the problem with the counters of its loops as a part of the control, so that each
// turn is a stop of its own. That shows when what an earlier operation left in a shift register has all gone out.
func (p *Problem) countingLoops() *Problem {
	control := slices.Clone(p.control())
	arrivals := p.firstArrivals()
	settings := p.settings(arrivals)
	for at, first := range arrivals {
		if first.samples >= enoughArrivals {
			control = append(control, p.countersAt(at, first, settings)...)
		}
	}
	slices.Sort(control)
	control = slices.Compact(control)
	problem, design := *p, *p.Design
	problem.Design, design.control = &design, func() []int { return control }
	return &problem
}

// arrival is the levels that each bit of a state had when samples first came to a place.
type arrival struct {
	samples int
	levels  []levels
}

// levels has a bit for low and one for high.
type levels uint8

const (
	either levels = 3
	// With fewer samples, data would look like a constant.
	enoughArrivals = 16
)

// settings returns the bits that keep the operation's code, and their levels once it is accepted.
func (p *Problem) settings(arrivals map[place]*arrival) map[int]aig.Lit {
	settings := map[int]aig.Lit{}
	for _, i := range p.latchedOp() {
		var seen levels
		for at, first := range arrivals {
			if at.accepted() {
				seen |= first.levels[i]
			}
		}
		if seen != either {
			settings[i] = aig.Bool(seen > 1)
		}
	}
	return settings
}

// firstArrivals runs samples alone.
func (p *Problem) firstArrivals() map[place]*arrival {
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

	arrivals, running := map[place]*arrival{}, map[int][]place{}
	for lane := range lanes {
		running[lane] = nil
	}
	for cycle := 0; cycle < s.Protocol.Limit && len(running) > 0; cycle++ {
		for lane, visited := range running {
			high := func(l aig.Lit) bool { return m.sampled.High(l, lane) }
			if at := placeOf(where, high); !slices.Contains(visited, at) {
				if running[lane] = append(visited, at); arrivals[at] == nil {
					arrivals[at] = &arrival{levels: make([]levels, len(state))}
				}
				arrivals[at].samples++
				for i, l := range state {
					arrivals[at].levels[i] |= 1 << aig.Bool(high(l))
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
func (p *Problem) countersAt(at place, first *arrival, settings map[int]aig.Lit) []int {
	g := aig.New()
	variables := g.Inputs(len(first.levels))
	state := p.pin(variables, at)
	for i, level := range settings {
		state[i] = level
	}
	c := p.system.step(g, state, p.alone(g, p.NewRequest(g), at.accepted()))
	support := func(roots ...aig.Lit) (bits []int) {
		for _, node := range g.Cone(roots...) {
			if _, _, isAnd := g.Fanin(node); !isAnd {
				bits = append(bits, node-variables[0].Node())
			}
		}
		return bits
	}
	counters := slices.DeleteFunc(support(p.placeWord(at, c)...), func(i int) bool {
		return i >= len(variables) || first.levels[i] == either || c.nextBit(i) == variables[i] || !slices.Contains(support(c.nextBit(i)), i)
	})
	for {
		closed := slices.DeleteFunc(slices.Clone(counters), func(i int) bool {
			return slices.ContainsFunc(support(c.nextBit(i)), func(read int) bool { return !slices.Contains(counters, read) })
		})
		if len(closed) == len(counters) {
			return closed
		}
		counters = closed
	}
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
