package proof

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// invariant holds of every state that a device can reach from power-up, whatever its host does.
type invariant struct {
	// The bits of tracked take only the values that are keys of states. With each, those
	// of resting are as its text says: '0', '1', or '?' for either.
	tracked, resting []int
	states           map[place][]byte
	// tokens count the operations inside a device that queues them.
	tokens []token
}

const (
	// A pipeline's valid bits are tracked only while they make few states.
	fewStates = 128
	maxStates = 4096
)

// guessInvariant starts from what the traffic showed.
func (d *Design) guessInvariant(alsoTracked []int) *invariant {
	s, seen := d.system, d.traffic()
	v := &invariant{}
	if s.queues() {
		v.tokens = d.findTokens()
	}
	for i := range s.width() {
		_, isControl := slices.BinarySearch(d.control(), i)
		switch {
		case i >= len(s.flops) && s.Protocol.Overlaps && i >= len(s.flops)+s.strobes && i < len(s.flops)+s.strobes+s.delay:
		case isControl || slices.Contains(alsoTracked, i):
			v.tracked = append(v.tracked, i)
		case s.Origin != nil && seen.rests(i):
			v.resting = append(v.resting, i)
		}
	}
	if v.learn(seen); len(v.states) > fewStates || s.Origin == nil {
		v.tracked = slices.DeleteFunc(v.tracked, v.isPassedOn)
		v.learn(seen)
	}
	return v
}

// isPassedOn reports whether a bit is a token that operations hand on to those behind them, as in a pipeline.
func (v *invariant) isPassedOn(bit int) bool {
	return slices.ContainsFunc(v.tokens, func(t token) bool { return t.mark == bit && t.precedes })
}

func (v *invariant) learn(seen traffic) {
	v.states = map[place][]byte{}
	for i := range seen {
		for lane := i % 4; lane < 64; lane += 4 {
			v.admit(seen[i].bits(v.tracked, lane), seen[i].bits(v.resting, lane))
		}
	}
}

func (v *invariant) admit(tracked, resting place) {
	if v.states[tracked] == nil {
		v.states[tracked] = []byte(resting)
	}
	for i, level := range v.states[tracked] {
		if level != resting[i] {
			v.states[tracked][i] = '?'
		}
	}
}

func pick(bits []int, bit func(int) aig.Lit) aig.Word {
	return aig.WordOf(len(bits), func(i int) aig.Lit { return bit(bits[i]) })
}

// holds is high for a state, given by its bits, of which the invariant holds.
func (v *invariant) holds(g *aig.Graph, bit func(int) aig.Lit) aig.Lit {
	tracked, some := pick(v.tracked, bit), aig.False
	for _, at := range slices.Sorted(maps.Keys(v.states)) {
		fits := g.Equal(tracked, at.word())
		for i, level := range v.states[at] {
			if level != '?' && fits != aig.False {
				fits = g.And(fits, bit(v.resting[i]).NotIf(level == '0'))
			}
		}
		some = g.Or(some, fits)
	}
	return some
}

// proveInvariant weakens the guess until it holds at power-up and no cycle can break it. It then shows that
// the tokens count the operations inside: so none is lost, and no result comes unasked.
func (d *Design) proveInvariant(ctx context.Context, alsoTracked []int) (*invariant, error) {
	g, s, v := aig.New(), d.system, d.guessInvariant(alsoTracked)
	start, state := s.powerUp(g, g.Input), g.Inputs(s.width())
	c := s.step(g, state, s.lawfulHost(g, state).stimulus)
	dice := rand.New(rand.NewPCG(5, 6))
	widen := func(assumed func() aig.Lit, bit func(int) aig.Lit) error {
		for len(v.states) <= maxStates {
			broken := g.And(assumed(), v.holds(g, bit).Not())
			model, found, err := d.Solve(ctx, g, broken)
			if !found {
				return err
			}
			tracked, resting := pick(v.tracked, bit), pick(v.resting, bit)
			for high := range near(g, model, broken, dice) {
				v.admit(placeOf(tracked, high), placeOf(resting, high))
			}
		}
		return fmt.Errorf("its control seems to have over %d states", maxStates)
	}
	before := func() aig.Lit { return v.holds(g, state.Bit) }
	if err := widen(func() aig.Lit { return aig.True }, start.Bit); err != nil {
		return nil, err
	}
	if err := widen(before, c.nextBit); err != nil || !s.queues() {
		return v, err
	}

	inside := tally(g, v.tokens, s.marks(g, state), everyToken)
	counts := conserves(g, inside, tally(g, v.tokens, c.marksAfter(v.tokens), everyToken), c.accepted, c.delivered)
	unasked := g.All(c.answered, c.accepted.Not(), g.Any(inside...).Not())
	atStart := g.Any(tally(g, v.tokens, s.marks(g, start), everyToken)...)
	switch outcome, model := d.Never(ctx, g, before(), g.Any(atStart, counts.Not(), unasked)); {
	case model != nil:
		return nil, doubt("it could not be shown to give one result for each operation")
	case outcome.Verdict != Proved:
		return nil, errors.New(outcome.Reason)
	}
	return v, nil
}

// doubt is a step that failed from a state which the device may never reach.
type doubt string

func (d doubt) Error() string { return string(d) }

func isDoubt(err error) bool {
	_, is := errors.AsType[doubt](err)
	return is
}

// near yields a model, and others around it, in which the goal is high. Each gives the level of any literal.
func near(g *aig.Graph, model aig.Model, goal aig.Lit, dice *rand.Rand) func(yield func(high func(aig.Lit) bool) bool) {
	const words = 8
	sim := g.Simulate(words, func(input aig.Lit, patterns []uint64) {
		// Each word flips half as many inputs as the one before.
		flips := ^uint64(1)
		for i := range patterns {
			flips &= dice.Uint64()
			patterns[i] = flips ^ -uint64(aig.Bool(model[input]))
		}
	})
	return func(yield func(func(aig.Lit) bool) bool) {
		for lane := range 64 * words {
			if sim.High(goal, lane) && !yield(func(l aig.Lit) bool { return sim.High(l, lane) }) {
				return
			}
		}
	}
}
