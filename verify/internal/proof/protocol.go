package proof

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Protocol returns the obligation that the operation gives, in any company, what it gives alone.
//
// It is an induction over two copies of the device. In one the operation runs alone. The other is in any state
// of the invariant, with any host. At each stop they share the bits that the outcome depends on, and in each cycle the second
// either goes on with the first, or keeps those bits while its host stalls or an earlier result has yet to leave.
func (p *Problem) Protocol() Obligation {
	return Obligation{"other operations and stalls change nothing", func(ctx context.Context) Outcome {
		err := p.proveProtocol(ctx, p.invariant)
		if isDoubt(err) {
			counting := p.countingLoops()
			if err = counting.proveProtocol(ctx, p.invariant); isDoubt(err) {
				err = counting.proveProtocol(ctx, p.finerInvariant)
			}
		}
		if isDoubt(err) {
			if outcome := p.findInterference(ctx); outcome.Verdict == Refuted {
				return outcome
			}
		}
		if err != nil {
			return GiveUp("%v", err)
		}
		return Outcome{Verdict: Proved}
	}}
}

func (p *Problem) proveProtocol(ctx context.Context, established func() (*invariant, error)) error {
	v, err := established()
	if err != nil {
		return err
	}
	j := &journey{Problem: p, invariant: v, dice: rand.New(rand.NewPCG(7, 8))}
	if err := j.explore(ctx); err != nil {
		return err
	}
	j.findLive()
	if err := j.findShared(ctx); err != nil {
		return err
	}
	for _, at := range j.stops {
		if err := j.certify(ctx, at); err != nil {
			return err
		}
	}
	return j.proveTaken(ctx)
}

// pair is a cycle of both copies at a stop.
type pair struct {
	*aig.Graph
	// own is the state of the copy that runs alone, and state that of the one in company.
	own, state     aig.Word
	alone, company *cycle
	take, assumed  aig.Lit
}

func (j *journey) pairAt(at *stop, mayStall bool) *pair {
	g, s := aig.New(), j.system
	own, request := at.state(g), j.NewRequest(g)
	state := aig.WordOf(len(own), func(i int) aig.Lit {
		if at.shared[i] {
			return own[i]
		}
		return g.Input()
	})
	in := j.alone(g, request, at.at.accepted())
	theirs := in
	if at.at.accepted() && s.Protocol.Overlaps {
		theirs = s.anyHost(g).stimulus
	}
	if theirs.take = aig.True; mayStall {
		theirs.take = s.anyTake(g)
	}
	p := &pair{g, own, state, s.step(g, own, in), s.step(g, state, theirs), theirs.take, j.holds(g, state.Bit)}
	if at == j.stops[0] {
		p.assumed = g.All(p.assumed, s.isBetweenOffers(g, state), p.company.touched)
	}
	return p
}

// isBetweenOffers is high where the host may offer a new operation.
func (s *system) isBetweenOffers(g *aig.Graph, state aig.Word) aig.Lit {
	h := s.hostOf(state)
	return g.Or(h.busy, g.Any(h.acknowledged...)).Not()
}

// goesTo is high where the copy that runs alone goes from one stop to another.
func (j *journey) goesTo(p *pair, from, to *stop) aig.Lit {
	return p.And(p.alone.answered.Not(), p.Equal(j.placeWord(from.at, p.alone), to.at.word()))
}

// differences has a literal for each bit that a stop shares: high where the copy in company will differ there from a state.
func (p *pair) differences(at *stop, bit func(int) aig.Lit) aig.Word {
	return aig.WordOf(len(at.shared), func(i int) aig.Lit {
		if !at.shared[i] {
			return aig.False
		}
		return p.Xor(p.company.nextBit(i), bit(i))
	})
}

// findShared starts from all the live bits, and drops each that can come to differ.
func (j *journey) findShared(ctx context.Context) error {
	for _, at := range j.stops {
		at.shared = slices.Clone(at.live)
		// Where the gaps in a pipeline lie depends on its stalls.
		for _, t := range j.tokens {
			if t.precedes && t.mark != noMark && t.mark < len(at.shape) && at.shape[t.mark] != aig.Bool(!t.activeLow) {
				at.shared[t.mark] = false
			}
		}
	}
	clear(j.stops[0].shared)
	j.leaveOutIdleMachine()
	return j.settleCheaplyFirst(ctx, func(from *stop, search searcher) (changed []*stop, err error) {
		p := j.pairAt(from, false)
		for _, to := range from.next {
			var differences aig.Word
			parts := func() aig.Lit {
				differences = p.differences(to, p.alone.nextBit)
				return p.All(p.assumed, j.goesTo(p, from, to), p.Any(differences...))
			}
			err := search(p.Graph, parts, func(high func(aig.Lit) bool) {
				for i, differs := range differences {
					if to.shared[i] && differs != aig.False && high(differs) {
						to.shared[i], changed = false, append(changed, to)
					}
				}
			})
			if err != nil {
				return nil, err
			}
			if j.losesItsWay(to) {
				return nil, errInterference
			}
		}
		return changed, nil
	})
}

const errInterference = doubt("it could not be shown that other operations, stalls and the state at power-up leave a result alone")

// losesItsWay reports whether the copy in company may miss a state that the operation has entered. No more work would mend that.
func (j *journey) losesItsWay(at *stop) bool {
	return slices.ContainsFunc(j.tracked, func(i int) bool {
		return i < len(j.system.flops) && !at.shared[i] && at.shape[i] == aig.True && j.stops[0].shape[i] == aig.False && slices.Contains(j.control(), i)
	})
}

// leaveOutIdleMachine is for an operation that passes a state machine by. That may go on with another while this one stalls.
func (j *journey) leaveOutIdleMachine() {
	machine := slices.DeleteFunc(slices.Clone(j.tracked), func(i int) bool { return i >= len(j.system.flops) || j.isPassedOn(i) })
	for _, at := range j.stops {
		if !slices.Equal(pick(machine, at.shape.Bit), pick(machine, j.stops[0].shape.Bit)) {
			return
		}
	}
	for _, at := range j.stops {
		for _, i := range machine {
			at.shared[i] = false
		}
	}
}

// ahead has a literal for each token: high where it stands for an operation before the one at a stop.
func (j *journey) ahead(g *aig.Graph, at *stop, marks aig.Word) aig.Word {
	return tally(g, j.tokens, marks, func(i int) bool { return at == j.stops[0] || j.tokens[i].precedes && !at.passed[i] })
}

// certify is the step of the induction at one stop.
func (j *journey) certify(ctx context.Context, at *stop) error {
	p, s := j.pairAt(at, true), j.system
	alone, company := p.alone, p.company
	ahead, marks := j.ahead(p.Graph, at, s.marks(p.Graph, p.state)), company.marksAfter(j.tokens)
	waits := p.Any(ahead...)
	// What is delivered comes off those ahead, and none joins them.
	keepsOrder := func(to *stop) aig.Lit {
		if !s.queues() {
			return aig.True
		}
		return conserves(p.Graph, ahead, j.ahead(p.Graph, to, marks), aig.False, company.delivered)
	}

	shows := p.And(company.answered, waits.Not())
	if s.Protocol.Kind != device.Handshake && s.Protocol.Overlaps {
		shows = alone.answered // the others' results come and go by the clock
	}
	right := aig.False
	if alone.answered != aig.False {
		right = p.All(alone.answered, company.answered, p.Equal(j.compared(alone.response()), j.compared(company.response())))
	}

	isAccepted := aig.Bool(at.at.accepted())
	inStep := p.Or(isAccepted, p.Xor(alone.accepted, company.accepted).Not())
	moves := p.And(shows, company.delivered)
	for _, to := range at.next {
		moves = p.Or(moves, p.All(j.goesTo(p, at, to), to.fits(p.Graph, alone.nextBit), p.Any(p.differences(to, alone.nextBit)...).Not(), keepsOrder(to)))
	}
	if mayWait := p.And(isAccepted, p.Or(p.take.Not(), waits)); mayWait != aig.False {
		moves = p.Or(moves, p.All(mayWait, p.Any(p.differences(at, p.own.Bit)...).Not(), keepsOrder(at)))
	}

	// A stop may lie where the invariant rules it out, but an offer must be one that can be taken.
	bad := p.All(p.Or(shows.Not(), right), inStep, moves).Not()
	if at == j.stops[0] {
		if _, found, err := j.Solve(ctx, p.Graph, p.assumed); err != nil {
			return err
		} else if !found {
			return doubt("it could not be shown ever to take an offer")
		}
	}
	_, found, err := j.Solve(ctx, p.Graph, p.And(p.assumed, bad))
	if found {
		return errInterference
	}
	return err
}

// compared lists the outputs that a result is judged by.
func (p *Problem) compared(r Response) aig.Word {
	if p.Device.Origin != nil {
		r.Result = r.Result[:min(len(r.Result), p.Result.Width())]
	}
	r.Flags = aig.WordOf(flagBits, func(i int) aig.Lit {
		if p.Device.MissingFlags>>i&1 != 0 {
			return aig.False
		}
		return r.Flags[i]
	})
	return r.word()
}

const maxWait = 64

// proveTaken shows that an empty device soon takes an offer.
func (j *journey) proveTaken(ctx context.Context) error {
	g, s := aig.New(), j.system
	state := g.Inputs(s.width())
	in := j.alone(g, j.NewRequest(g), false)
	waits := g.All(j.holds(g, state.Bit), s.isBetweenOffers(g, state), g.Any(tally(g, j.tokens, s.marks(g, state), everyToken)...).Not())
	for cycles := 1; cycles <= maxWait; cycles++ {
		c := s.step(g, state, in)
		if waits = g.And(waits, c.touched.Not()); cycles&(cycles-1) == 0 {
			if _, found, err := j.Solve(ctx, g, waits); !found {
				return err
			}
		}
		state = c.next()
	}
	return doubt("it could not be shown to take an offer within 64 cycles of falling idle")
}
