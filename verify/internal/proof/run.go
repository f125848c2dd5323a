package proof

import (
	"maps"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Run is an operation that runs alone, as a function of its request.
type Run struct {
	Response
	// Frames has the device's nets in each cycle, where there is one way through its states. Else it is nil.
	Frames []*aig.Frame
}

// findStart returns the state from which the operation runs alone: after power-up, once an offer is about to be taken.
func (p *Problem) findStart() aig.Word {
	g, s := aig.New(), p.system
	state := s.powerUp(g, func() aig.Lit { return aig.False })
	for range s.Protocol.Limit {
		c := s.step(g, state, p.alone(g, Request{}, false))
		if c.touched == aig.True {
			break
		}
		state = c.next()
	}
	return state
}

// alone is what a host does that has no other operation, and never stalls.
func (p *Problem) alone(g *aig.Graph, r Request, accepted bool) stimulus {
	if accepted && p.Device.Protocol.Overlaps {
		r = Request{}
	}
	return stimulus{
		op: aig.Const(len(p.Device.Ports.Op.Nets), p.Code), mode: p.system.modeCode(g, r.Mode), random: r.Random, operands: r.Operands,
		offered: aig.Bool(!accepted), take: aig.True,
	}
}

// place is where an operation is: a '0' or '1' for whether it has been accepted, and one for each bit of control.
type place string

func (at place) accepted() bool { return at != "" && at[0] == '1' }

// placeWord lists what a place is made of, after a cycle that began at one.
func (p *Problem) placeWord(from place, c *cycle) aig.Word {
	word := aig.Word{c.graph.Or(c.accepted, aig.Bool(from.accepted()))}
	for _, i := range p.control() {
		word = append(word, c.nextBit(i))
	}
	return word
}

func placeOf(w aig.Word, high func(aig.Lit) bool) place {
	text := make([]byte, len(w))
	for i, l := range w {
		text[i] = '0' + byte(aig.Bool(high(l)))
	}
	return place(text)
}

func (at place) word() aig.Word {
	return aig.WordOf(len(at), func(i int) aig.Lit { return aig.Lit(at[i] - '0') })
}

// pin returns a state whose control is that of a place.
func (p *Problem) pin(state aig.Word, at place) aig.Word {
	state = slices.Clone(state)
	for bit, i := range p.control() {
		state[i] = aig.Lit(at[1+bit] - '0')
	}
	return state
}

// branch is the requests that are at one place in one cycle, and the state that they are in.
type branch struct {
	guard aig.Lit
	state aig.Word
}

// Run unrolls the device. Each cycle is built once for each place that a sample is at, with the control as
// constants, so that only the logic which that state uses is built. Branches that come to one place join.
func (m *Miter) Run(r Request) (run Run) {
	p := m.Problem
	branches, oneWay := map[place]branch{"": {aig.True, p.start()}}, true
	for cycles := 0; len(branches) > 0; cycles++ {
		following := map[place]branch{}
		for _, at := range slices.Sorted(maps.Keys(branches)) {
			b := branches[at]
			if cycles >= p.Device.Protocol.Limit {
				m.strays = m.Or(m.strays, b.guard)
				continue
			}
			c := p.system.step(m.Graph, b.state, p.alone(m.Graph, r, at.accepted()))
			if oneWay {
				run.Frames = append(run.Frames, c.frame)
			}
			if c.answered != aig.False {
				run.Response = m.joinResponse(m.And(b.guard, c.answered), c.response(), run.Response)
			}
			m.branchOut(m.And(b.guard, c.answered.Not()), at, c, following)
		}
		branches, oneWay = following, oneWay && len(following) <= 1
	}
	if !oneWay {
		run.Frames = nil
	}
	return run
}

func (m *Miter) joinResponse(guard aig.Lit, own, others Response) Response {
	if others.Result == nil {
		return own
	}
	return Response{m.Choose(guard, own.Result, others.Result), m.Choose(guard, own.Flags, others.Flags), m.Mux(guard, own.NoResult, others.NoResult)}
}

// branchOut sends the requests under a guard on to the places that their samples go to.
func (m *Miter) branchOut(guard aig.Lit, from place, c *cycle, following map[place]branch) {
	if guard == aig.False {
		return
	}
	word := m.Problem.placeWord(from, c)
	var places []place
	var ways aig.Word
	for lanes := range m.words() {
		left := m.sampled.Word(guard, lanes)
		for _, way := range ways {
			left &^= m.sampled.Word(way, lanes)
		}
		for lane := 0; left != 0 && lane < 64; lane++ {
			if left>>lane&1 != 0 {
				to := placeOf(word, func(l aig.Lit) bool { return m.sampled.High(l, 64*lanes+lane) })
				places, ways = append(places, to), append(ways, m.Equal(word, to.word()))
				left &^= m.sampled.Word(ways[len(ways)-1], lanes)
			}
		}
	}
	m.strays = m.Or(m.strays, m.And(guard, m.Any(ways...).Not()))
	if len(places) == 0 {
		return
	}
	next := c.next()
	for i, to := range places {
		// The only way needs no guard of its own, since nothing strays from it.
		b := branch{m.And(guard, m.Or(ways[i], aig.Bool(len(ways) == 1))), m.Problem.pin(next, to)}
		if other, ok := following[to]; ok {
			b = branch{m.Or(b.guard, other.guard), m.Choose(b.guard, b.state, other.state)}
		}
		following[to] = b
	}
}
