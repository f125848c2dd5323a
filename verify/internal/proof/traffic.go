package proof

import (
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// traffic is what 64 random hosts saw of a clocked device. It suggests facts, and proves none.
type traffic []moment

// moment is a cycle, with a bit of each word for each host.
type moment struct {
	// marks are the state, and then the device's two outputs of [system.marks].
	marks []uint64
	// quiet hosts have had nothing on offer or inside for some cycles.
	quiet, accepted uint64
	inside          [64]int
}

// marks lists what may tell that an operation is inside: each bit of a state, and then in_ready and out_valid while the host is idle.
func (s *system) marks(g *aig.Graph, state aig.Word) aig.Word {
	c := s.step(g, state, stimulus{})
	return append(slices.Clip(state), g.All(c.read(s.Ports.InReady)...), g.All(c.read(s.Ports.OutValid)...))
}

const (
	trafficCycles = 600
	// Hosts are eager and lazy by turns, so that a pipeline both fills and drains.
	trafficTurn = 150
	quietCycles = 4
)

func (d *Design) watchTraffic() (seen traffic) {
	g, s, dice := aig.New(), d.system, rand.New(rand.NewPCG(3, 4))
	start := s.powerUp(g, g.Input)
	state := g.Inputs(s.width())
	h := s.lawfulHost(g, state)
	c := s.step(g, state, h.stimulus)
	marks, next := s.marks(g, state), c.next()

	given := make([]uint64, g.Len())
	shuffle := func(inputs aig.Word) {
		for _, input := range inputs {
			given[input.Node()] = biased(dice)
		}
	}
	var free aig.Word
	for node := 1; node < g.Len(); node++ {
		if _, _, isAnd := g.Fanin(node); !isAnd && (aig.Of(node) < state[0] || aig.Of(node) > state[len(state)-1]) {
			free = append(free, aig.Of(node))
		}
	}
	sim := g.Simulate(1, func(input aig.Lit, patterns []uint64) { patterns[0] = given[input.Node()] })
	read := func(w aig.Word) []uint64 {
		words := make([]uint64, len(w))
		for i, l := range w {
			words[i] = sim.Word(l, 0)
		}
		return words
	}
	shuffle(free)
	values := read(start)

	var inside, restedFor [64]int
	var holding uint64
	for now := range trafficCycles {
		held := slices.Clone(given)
		shuffle(free)
		for _, input := range free {
			given[input.Node()] = given[input.Node()]&^holding | held[input.Node()]&holding
		}
		given[h.wish.Node()] = eagerness(dice, now)
		if h.take != aig.True {
			given[h.take.Node()] = dice.Uint64() | dice.Uint64()
		}
		for i, input := range state {
			given[input.Node()] = values[i]
		}
		sim.Restart()
		m := moment{marks: read(marks), accepted: sim.Word(c.accepted, 0), inside: inside}
		offered, delivered := sim.Word(h.offered, 0), sim.Word(c.delivered, 0)
		for lane := range inside {
			if restedFor[lane] >= quietCycles {
				m.quiet |= 1 << lane
			}
			if restedFor[lane]++; inside[lane] != 0 || offered>>lane&1 != 0 {
				restedFor[lane] = 0
			}
			inside[lane] += int(m.accepted>>lane&1) - int(delivered>>lane&1)
		}
		seen, values, holding = append(seen, m), read(next), 0
		for _, word := range read(append(slices.Clone(c.host.acknowledged), c.host.busy)) {
			holding |= word
		}
	}
	return seen
}

// biased draws ones evenly in half of the lanes, seldom in a quarter, and mostly in the rest, which meets zeros and infinities.
func biased(dice *rand.Rand) uint64 {
	const sparse, dense = 0x2222222222222222, 0x8888888888888888
	seldom := dice.Uint64() & dice.Uint64() & dice.Uint64()
	return dice.Uint64()&^(sparse|dense) | seldom&sparse | ^seldom&dense
}

func eagerness(dice *rand.Rand, now int) uint64 {
	const eager = 0x00ff00ff00ff00ff
	lazy := dice.Uint64() & dice.Uint64() & dice.Uint64() & dice.Uint64() & dice.Uint64()
	return lazy | (dice.Uint64()|dice.Uint64())&(eager^-uint64(now/trafficTurn%2))
}

// levels reports whether a mark was ever low, and ever high, for some of the hosts.
func (t traffic) levels(mark int, among func(*moment) uint64) (low, high bool) {
	for i := range t {
		lanes := among(&t[i])
		low, high = low || ^t[i].marks[mark]&lanes != 0, high || t[i].marks[mark]&lanes != 0
	}
	return low, high
}

func (t traffic) toggles(mark int) bool {
	low, high := t.levels(mark, func(*moment) uint64 { return ^uint64(0) })
	return low && high
}

// rests reports whether a mark has one level whenever the device is quiet.
func (t traffic) rests(mark int) bool {
	low, high := t.levels(mark, func(m *moment) uint64 { return m.quiet })
	return !low || !high
}

func (m *moment) bits(marks []int, lane int) place {
	text := make([]byte, len(marks))
	for i, mark := range marks {
		text[i] = '0' + byte(m.marks[mark]>>lane&1)
	}
	return place(text)
}
