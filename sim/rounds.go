package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/internal/lockstep"
)

// Round is a case of one operation in each lane of a batch, as bit planes. A plane is one bit of
// every lane, laid out as [driver.Lanes] are. Planes lie end to end, low bit first. No trap is enabled.
type Round struct {
	Op format.Op
	// Request has the planes of the device's mode port and of any random port, and then those of each operand's format.
	Request []uint64
	// Response takes the planes of its result, flags and no-result ports, in the lanes that are Answered.
	Response []uint64
	Answered driver.Lanes
}

// RunRound runs each case on a device that has just powered up, as [Batch.RunColumns] does, but transposes nothing.
func (b *Batch) RunRound(ctx context.Context, round *Round) error {
	if err := b.checkSize(round); err != nil {
		return err
	}
	r, err := b.runner(setting{op: round.Op, inPlanes: true})
	if err != nil {
		return err
	}
	if r.lockstep != nil {
		err := r.lockstep.RunPlanes(ctx, round.Request, round.Response)
		if _, hangs := errors.AsType[*lockstep.StuckError](err); !hangs {
			round.Answered.Fill()
			return err
		}
	}
	return b.RunRoundSequences(ctx, []*Round{round}, nil)
}

// RunRoundSequences is [Batch.RunSequences] where a lane's sequence is its case of each round. A lane goes on to its
// next case as soon as it can, whatever the others do. The first lanes take PowerUp and Stalls from the hosts.
func (b *Batch) RunRoundSequences(ctx context.Context, rounds []*Round, hosts []Sequence) error {
	for i, round := range rounds {
		if i > 0 && round.isShapedAs(rounds[i-1]) {
			continue
		}
		if err := b.checkSize(round); err != nil {
			return err
		}
	}
	if err := b.makeStreams(); err != nil {
		return err
	}
	if b.roundStreams == nil {
		b.roundStreams = &roundStreams{streams: b.streams, moving: b.streams.driver.NoLanes()}
	}
	return b.roundStreams.run(ctx, rounds, hosts)
}

func (r *Round) isShapedAs(other *Round) bool {
	return r.Op == other.Op && len(r.Request) == len(other.Request) && len(r.Response) == len(other.Response) && len(r.Answered) == len(other.Answered)
}

func (c *compiled) checkSize(round *Round) error {
	operation, err := c.device.Operation(round.Op)
	if err != nil {
		return err
	}
	p, words := &c.device.Ports, c.target.Words
	request, response := len(p.Mode.Nets)+len(p.Random.Nets), len(p.Result.Nets)+len(p.Flags.Nets)+len(p.NoResult.Nets)
	for _, f := range operation.Operands {
		request += f.Width()
	}
	if len(round.Request) != request*words || len(round.Response) != response*words || len(round.Answered) != words {
		return fmt.Errorf("a round of %v needs %d planes of request, %d of response and one of answered lanes, each of %d words", round.Op, request, response, words)
	}
	return nil
}

const someStood = -1

// roundStreams is streams with no work for a single lane in any cycle.
type roundStreams struct {
	*streams
	rounds         []*Round
	toLoad, toRead places
	moving         driver.Lanes // have taken or given something in this window
	// allMoved is the end of the last window if every running lane moved in it, and else someStood.
	allMoved int
	stalls   bool
}

func (s *roundStreams) run(ctx context.Context, rounds []*Round, hosts []Sequence) (err error) {
	s.admit(rounds, hosts)
	if hosts == nil {
		s.driver.PowerUp()
	} else {
		s.driver.PowerUpVaried(func(lane int) uint64 { return s.lanes[lane].PowerUp }, func() {})
	}
	for s.now = 0; err == nil && !isEmpty(s.running); s.now++ {
		if s.now%window == 0 {
			s.startWindow()
			err = ctx.Err()
		}
		err = cmp.Or(err, s.cycle())
	}
	return err
}

func (s *roundStreams) admit(rounds []*Round, hosts []Sequence) {
	s.rounds, s.allMoved, s.stalls = rounds, 0, hosts != nil
	for _, round := range rounds {
		clear(round.Answered)
	}
	for i := 0; hosts != nil && i < len(s.lanes); i++ {
		lane := &s.lanes[i]
		if lane.PowerUp, lane.Stalls = 0, 0; i < len(hosts) {
			lane.PowerUp, lane.Stalls = hosts[i].PowerUp, hosts[i].Stalls
		}
	}
	s.toLoad.reset(len(rounds), len(s.running))
	s.toRead.reset(len(rounds), len(s.running))
	for _, set := range []driver.Lanes{s.running, s.loaded, s.offered, s.moving} {
		clear(set)
	}
	if len(rounds) > 0 {
		copy(s.due, s.running.Fill())
	}
	s.take.Fill()
}

func (s *roundStreams) startWindow() {
	if s.now > 0 {
		s.endWindow()
	}
	if s.stalls {
		s.drawStalls()
	}
}

// endWindow looks at single lanes only if some have stood still. A lane counts as having moved
// at the latest that it can have, so that one which hangs here does so in a replay too.
func (s *roundStreams) endWindow() {
	defer clear(s.moving)
	if slices.Equal(s.among(s.moving), s.running) {
		s.allMoved = s.now - 1
		return
	}
	for lane := range s.running.All() {
		if s.moving.Has(lane) {
			s.lanes[lane].moved = s.now - 1
		} else if s.allMoved != someStood {
			s.lanes[lane].moved = s.allMoved
		}
	}
	s.allMoved = someStood
	s.dropHung()
}

func (s *roundStreams) cycle() (err error) {
	s.toLoad.advance(s.due, func(round int, lanes driver.Lanes) {
		err = cmp.Or(err, s.driver.LoadPlanes(lanes, s.rounds[round].Op, s.rounds[round].Request))
	})
	if s.stalls {
		s.offerLoaded()
	} else if !isEmpty(s.due) {
		s.offerAtOnce()
	}
	s.driver.StepPlanes(s.offered, s.take)
	if !isEmpty(s.driver.Accepted) || !isEmpty(s.driver.Delivered) {
		s.moveOn()
	}
	s.machine.Clock()
	return err
}

// offerAtOnce is offerLoaded for a host that never stalls.
func (s *roundStreams) offerAtOnce() {
	due, offered := s.due, s.offered[:len(s.due)]
	for i, word := range due {
		offered[i], due[i] = offered[i]|word, 0
	}
}

// moveOn reads the results that the coming edge delivers, and says which lanes are due for their next case.
func (s *roundStreams) moveOn() {
	delivered := s.among(s.driver.Delivered)
	s.toRead.advance(delivered, func(round int, lanes driver.Lanes) {
		s.driver.ReadPlanes(lanes, s.rounds[round].Response)
		answered := s.rounds[round].Answered[:len(lanes)]
		for i, word := range lanes {
			answered[i] |= word
		}
	})
	// Sets of one length spare the loop its checks of bounds.
	running, n := s.running, len(s.running)
	accepted, loaded, offered, moving := s.driver.Accepted[:n], s.loaded[:n], s.offered[:n], s.moving[:n]
	for i, word := range accepted {
		word &= running[i]
		loaded[i] &^= word
		offered[i] &^= word
		moving[i] |= word | delivered[i]
	}
	freed := delivered[:n]
	if s.device.Protocol.Overlaps {
		freed = accepted
	}
	due, allLoaded, allRead := s.due[:n], s.toLoad.finished()[:n], s.toRead.finished()[:n]
	for i, word := range running {
		due[i], running[i] = word&freed[i]&^allLoaded[i], word&^allRead[i]
	}
}

func isEmpty(lanes driver.Lanes) bool {
	for _, word := range lanes {
		if word != 0 {
			return false
		}
	}
	return true
}

func meet(x, y driver.Lanes) bool {
	y = y[:len(x)]
	for i, word := range x {
		if word&y[i] != 0 {
			return true
		}
	}
	return false
}

// places has, for each round, the lanes that come to it next.
type places struct {
	sets          []uint64
	words, rounds int
	first, last   int // no lane is before the one, or past the other
	chosen        driver.Lanes
}

func (p *places) reset(rounds, words int) {
	p.sets, p.chosen = slices.Grow(p.sets[:0], (rounds+1)*words)[:(rounds+1)*words], slices.Grow(p.chosen[:0], words)[:words]
	p.words, p.rounds, p.first, p.last = words, rounds, 0, 0
	clear(p.sets)
	p.at(0).Fill()
}

func (p *places) at(round int) driver.Lanes { return p.sets[round*p.words:][:p.words] }

func (p *places) finished() driver.Lanes { return p.at(p.rounds) }

// advance moves some lanes on by one round, and visits each round that any of them leave.
func (p *places) advance(lanes driver.Lanes, visit func(round int, lanes driver.Lanes)) {
	if isEmpty(lanes) {
		return
	}
	for round := min(p.last, p.rounds-1); round >= p.first; round-- {
		if here := p.at(round); meet(here, lanes) {
			move(lanes, here, p.at(round+1), p.chosen)
			p.last = max(p.last, round+1)
			visit(round, p.chosen)
		}
	}
	for p.first < p.last && isEmpty(p.at(p.first)) {
		p.first++
	}
}

// move takes some lanes from one set to another, and notes those that were there to take.
func move(lanes, from, to, moved driver.Lanes) {
	from, to, moved = from[:len(lanes)], to[:len(lanes)], moved[:len(lanes)]
	for i, word := range lanes {
		word &= from[i]
		moved[i] = word
		from[i] &^= word
		to[i] |= word
	}
}
