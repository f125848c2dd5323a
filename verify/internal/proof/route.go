package proof

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// stop is a place that an operation may come to when it runs alone, and what is known of the state there.
// All that is worked out here is only a proposal, which [journey.certify] proves.
type stop struct {
	at   place
	next []*stop
	// shape has the constants of the state. Its other bits are equal where their literals, which are only numbers, are.
	shape aig.Word
	// live bits can still change the outcome.
	live []bool
	// shared bits are the same when the operation runs among others.
	shared []bool
	// passed tokens have been the operation's own, and so stand for none ahead of it.
	passed []bool
}

// journey is the stops of an operation, of which the first is where its offer is taken.
type journey struct {
	*Problem
	*invariant
	stops []*stop
	dice  *rand.Rand
}

const maxStops = 2000

// state returns free variables in a stop's shape. Bits that are not live are wholly free.
func (at *stop) state(g *aig.Graph) aig.Word {
	variables := map[aig.Lit]aig.Lit{aig.False: aig.False, aig.True: aig.True}
	return aig.WordOf(len(at.shape), func(i int) aig.Lit {
		if at.live != nil && !at.live[i] {
			return g.Input()
		}
		if _, ok := variables[at.shape[i]]; !ok {
			variables[at.shape[i]] = g.Input()
		}
		return variables[at.shape[i]]
	})
}

// fits is high for a state whose live bits have a stop's shape.
func (at *stop) fits(g *aig.Graph, bit func(int) aig.Lit) aig.Lit {
	fits, first := aig.True, map[aig.Lit]aig.Lit{aig.False: aig.False, aig.True: aig.True}
	for i, class := range at.shape {
		if l, ok := first[class]; ok && at.live[i] {
			fits = g.And(fits, g.Xor(l, bit(i)).Not())
		} else if at.live[i] {
			first[class] = bit(i)
		}
	}
	return fits
}

// admit widens a stop's shape to take in a state, and reports whether that changed it.
func (at *stop) admit(state aig.Word) bool {
	old, classes := at.shape, map[[2]aig.Lit]aig.Lit{{aig.False, aig.False}: aig.False, {aig.True, aig.True}: aig.True}
	if old == nil {
		old = state
	}
	shape := aig.WordOf(len(state), func(i int) aig.Lit {
		pair := [2]aig.Lit{old[i], state[i]}
		if _, ok := classes[pair]; !ok {
			classes[pair] = aig.Of(len(classes))
		}
		return classes[pair]
	})
	defer func() { at.shape = shape }()
	return !slices.Equal(shape, at.shape)
}

// settle visits the stops in turn, and again each that a visit names, until none is left.
func settle(stops []*stop, visit func(*stop) (again []*stop, err error)) error {
	for waiting := slices.Clone(stops); len(waiting) > 0; {
		again, err := visit(waiting[0])
		if err != nil {
			return err
		}
		waiting = waiting[1:]
		for _, at := range again {
			if !slices.Contains(waiting, at) {
				waiting = append(waiting, at)
			}
		}
	}
	return nil
}

// searcher shows to mend the inputs that it finds to make a goal high, until it finds none. Mending must rule those out.
type searcher func(g *aig.Graph, goal func() aig.Lit, mend func(high func(aig.Lit) bool)) error

// settleCheaplyFirst settles the stops with random inputs, which find most, and then with the solver.
func (j *journey) settleCheaplyFirst(ctx context.Context, visit func(*stop, searcher) ([]*stop, error)) error {
	for _, solves := range []bool{false, true} {
		search := func(g *aig.Graph, goal func() aig.Lit, mend func(func(aig.Lit) bool)) (err error) {
			model := aig.Model{}
			for round, found := 0, true; found; round++ {
				for high := range near(g, model, goal(), j.dice) {
					mend(high)
				}
				if found = solves && round < maxStops; found {
					model, found, err = j.Solve(ctx, g, goal())
				}
			}
			return cmp.Or(err, ctx.Err())
		}
		if err := settle(j.stops, func(at *stop) ([]*stop, error) { return visit(at, search) }); err != nil {
			return err
		}
	}
	return nil
}

// explore finds the stops and their shapes.
func (j *journey) explore(ctx context.Context) error {
	j.stops = []*stop{{shape: j.start(), passed: make([]bool, len(j.tokens))}}
	return j.settleCheaplyFirst(ctx, func(from *stop, search searcher) (changed []*stop, err error) {
		g := aig.New()
		c := j.system.step(g, from.state(g), j.alone(g, j.NewRequest(g), from.at.accepted()))
		if c.answered == aig.True {
			return nil, nil
		}
		if err := j.findWays(from, c, search); err != nil {
			return nil, err
		}
		next := c.next()
		for _, to := range from.next {
			state := j.pin(next, to.at)
			if to.passed == nil {
				own := tally(g, j.tokens, j.system.marks(g, state), everyToken)
				for i, passed := range from.passed {
					to.passed = append(to.passed, passed || own[i] == aig.True)
				}
			}
			if to.admit(state) {
				changed = append(changed, to)
			}
		}
		return changed, nil
	})
}

// findWays adds to a stop each that can follow it.
func (j *journey) findWays(from *stop, c *cycle, search searcher) error {
	g, word := c.graph, j.placeWord(from.at, c)
	elsewhere := func() aig.Lit {
		return g.Or(c.answered, g.Any(aig.WordOf(len(from.next), func(i int) aig.Lit { return g.Equal(word, from.next[i].at.word()) })...)).Not()
	}
	err := search(g, elsewhere, func(high func(aig.Lit) bool) {
		at := placeOf(word, high)
		isThere := func(s *stop) bool { return s.at == at }
		if !slices.ContainsFunc(j.stops, isThere) {
			j.stops = append(j.stops, &stop{at: at})
		}
		if !slices.ContainsFunc(from.next, isThere) {
			from.next = append(from.next, j.stops[slices.IndexFunc(j.stops, isThere)])
		}
	})
	if len(j.stops) > maxStops {
		return fmt.Errorf("%v seems to pass through over %d states of its control", j.Op, maxStops)
	}
	return err
}

// findLive works back from the outcome to the bits that it depends on at each stop.
func (j *journey) findLive() {
	for _, at := range j.stops {
		at.live = make([]bool, len(at.shape))
		for _, i := range j.control() {
			at.live[i] = true
		}
	}
	backward := slices.Clone(j.stops)
	slices.Reverse(backward)
	_ = settle(backward[:len(backward)-1], func(at *stop) (earlier []*stop, _ error) {
		if !j.widenLive(at) {
			return nil, nil
		}
		for _, other := range j.stops[1:] {
			if other == at || slices.Contains(other.next, at) {
				earlier = append(earlier, other)
			}
		}
		return earlier, nil
	})
	for i := range j.stops[0].live {
		j.stops[0].live[i] = true
	}
}

func (j *journey) widenLive(at *stop) (grew bool) {
	g := aig.New()
	variables := g.Inputs(len(at.shape))
	state, in := j.pin(variables, at.at), j.alone(g, j.NewRequest(g), at.at.accepted())
	c := j.system.step(g, state, in)
	needed := aig.Word{c.answered}
	need := func(c *cycle, live []bool) {
		for i, isLive := range live {
			if isLive {
				needed = append(needed, c.nextBit(i))
			}
		}
	}
	for _, to := range at.next {
		need(c, to.live)
	}
	if c.answered != aig.False {
		needed = append(needed, c.response().word()...)
		if in.take = aig.False; j.system.canStall() {
			need(j.system.step(g, state, in), at.live)
		}
	}
	for _, node := range g.Cone(needed...) {
		if i := node - variables[0].Node(); i < len(variables) && !at.live[i] {
			at.live[i], grew = true, true
		}
	}
	return grew
}
