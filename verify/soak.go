package verify

import (
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/soak"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

const (
	// The columns of a tile have the same operation in each round. It is as wide as the widest engine.
	tileCases = 32 * soak.ColumnCases
	// One tile in so many is thorough: it has the operations without a circuit too, and meets a
	// clocked device in sequences, with stalls and any state at power-up. All that is much slower.
	thoroughEvery = 16
	// Shrinking a failure among stalls takes time as the cube of its sequence's length.
	thoroughLength = 16
	// Handing a block to a thread costs a tenth as much as a quick tile. So a block has up to
	// maxBlockTiles, but no more than one for every tilesPerBlockTile that are done, so that progress stays smooth.
	maxBlockTiles, tilesPerBlockTile = 16, 32
)

// soaking is the suite of a soak, after that of the corners if the plan has them.
type soaking struct {
	*examiner
	plan    Plan
	corners *space
	// model has only the plan's modes.
	model *Reference
	// ops are all the plan's, and inLanes those of them that have a circuit.
	ops, inLanes []format.Op

	seed         uint64
	start, count uint64 // the shard's share
	// reader draws cases again for the campaign's own goroutine.
	reader *soak.Pass
}

func newSoaking(e *examiner, plan Plan) (*soaking, error) {
	s := &soaking{examiner: e, plan: plan, corners: new(space), seed: plan.Seed}
	s.model, s.ops = e.model.narrowed(plan)
	s.inLanes = slices.DeleteFunc(slices.Clone(s.ops), func(op format.Op) bool { return !e.circuits.Has(op) })
	if plan.Corners {
		s.corners.series = cornerSeries(s.model, s.ops)
		s.corners.share(plan.Shard)
	}
	if plan.SoakFor > 0 {
		// No shard knows how far the others get, so each takes a seed of its own.
		s.seed, s.count = plan.Seed+uint64(plan.Shard.Index-1)<<32, math.MaxUint64
	} else {
		s.start, s.count = shareOf(new(big.Int).SetUint64(plan.Soak), plan.Shard.Index-1, plan.Shard.Count)
	}
	if plan.Soak > math.MaxUint64-s.corners.total {
		return nil, fmt.Errorf("too many cases: %d and the corners", plan.Soak)
	}
	return s, nil
}

func (s *soaking) size() uint64 {
	if s.plan.SoakFor > 0 {
		return 0
	}
	return s.corners.total + s.count
}

// blocks grow. The first are short, so that a slow or broken device gets a verdict soon.
func (s *soaking) blocks(done uint64) iter.Seq2[block, error] {
	return func(yield func(block, error) bool) {
		for b, err := range s.corners.blocks(done) {
			if !yield(b, err) {
				return
			}
		}
		for at := done - min(done, s.corners.total); at < s.count; {
			first, unit := s.start+at, uint64(tileCases)
			switch {
			case len(s.inLanes) == 0 || first < soak.ColumnCases:
				unit = soak.ColumnCases
			case first < tileCases:
				unit = tileCases / 4
			default:
				unit *= min(max(at/tileCases/tilesPerBlockTile, 1), maxBlockTiles)
			}
			length := min(unit-first%unit, s.count-at)
			if at += length; !yield(soakBlock{s, s.seed, first, length}, nil) {
				return
			}
		}
	}
}

// fingerprint samples every round of the first column.
func (s *soaking) fingerprint() (string, error) {
	corners, err := s.corners.fingerprint()
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	fmt.Fprintln(hash, corners)
	for c, err := range (soakTile{s, s.plan.Seed, 0, soak.ColumnCases}).cases() {
		if err != nil {
			return "", err
		}
		writeCase(hash, c, len(s.model.ops[c.Op].Operands))
	}
	return digestOf(hash), nil
}

// conclude adds what a user should know of a soak that has ended.
func (s *soaking) conclude(r *Report) {
	scalar := slices.DeleteFunc(slices.Clone(s.ops), s.circuits.Has)
	switch {
	case s.plan.Soak == 0 && s.plan.SoakFor == 0:
		return
	case len(s.inLanes) == 0:
		r.note("soak: there is no specification circuit for this unit, so the scalar reference checks every case, as slowly as with --random")
	case len(scalar) > 0:
		r.note(fmt.Sprintf("soak: there is no specification circuit for %s, so the scalar reference checks a smaller share of cases there", joined(scalar, ", ")))
	}
	if s.plan.SoakFor == 0 {
		if reached := (s.plan.Soak-1)/soak.RoundCases + 1; reached < uint64(len(s.ops)) {
			r.note(fmt.Sprintf("soak: so few cases reach only %d of the %d operations", reached, len(s.ops)))
		}
		return
	}
	again := Plan{Soak: r.Cases - s.corners.total, Seed: s.seed, Corners: s.plan.Corners && s.plan.Shard.Count == 1}
	r.Soaks = []Soak{{Cases: again.Soak, Seed: again.Seed, Corners: again.Corners}}
	r.note(fmt.Sprintf("soak: %s repeats these cases", again.describe()))
}

// soakBlock is neighbouring cases.
type soakBlock struct {
	*soaking
	seed, first, length uint64
}

// soakTile is those of a block that are in one tile.
type soakTile soakBlock

func (b soakBlock) tiles() iter.Seq[soakTile] {
	return func(yield func(soakTile) bool) {
		for b.length > 0 {
			length := min(tileCases-b.first%tileCases, b.length)
			if !yield(soakTile{b.soaking, b.seed, b.first, length}) {
				return
			}
			b.first, b.length = b.first+length, b.length-length
		}
	}
}

func (b soakTile) isThorough() bool { return b.first/tileCases%thoroughEvery == 0 }

// schedule gives the operations equal turns. After the first of each, their order is random, so that any follows any.
func (b soakTile) schedule() (rounds [soak.Rounds]format.Op) {
	tile, ops := b.first/tileCases, b.inLanes
	if b.isThorough() || len(ops) == 0 {
		ops = b.ops
	}
	for i := range rounds {
		rounds[i] = ops[(tile*soak.Rounds+uint64(i))%uint64(len(ops))]
	}
	if len(ops) > 1 {
		rest := rounds[:]
		if tile == 0 {
			rest = rest[min(len(ops), len(rest)):]
		}
		rand.New(rand.NewPCG(b.seed, tile)).Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
	}
	return rounds
}

func (b soakTile) stretch() stretch {
	schedule, generators := b.schedule(), map[format.Op]func(uint64) format.Case{}
	s := stretch{
		first: b.first, length: b.length, host: b.quickestHost(),
		fill: func(p *soak.Pass) error { return p.Draw(b.seed, &schedule) },
		leftOut: func(op format.Op, number uint64) format.Case {
			if generators[op] == nil {
				generators[op] = b.model.generator(op, b.seed)
			}
			return generators[op](number)
		},
	}
	if b.isThorough() && b.device.Protocol.Kind != device.Combinational {
		s.host = soak.Host{Length: thoroughLength, Varied: true}
	}
	return s
}

func (b soakBlock) check(ctx context.Context, bench *bench) (report Report, err error) {
	for tile := range b.tiles() {
		if err = bench.checkInLanes(ctx, tile.stretch(), &report); err != nil {
			break
		}
	}
	return report, err
}

func (b soakTile) cases() iter.Seq2[format.Case, error] {
	return func(yield func(format.Case, error) bool) {
		if b.reader == nil {
			b.reader = b.circuits.NewPass()
		}
		s := b.stretch()
		for done := uint64(0); done < b.length; {
			done += b.reader.Lay(b.first+done, b.length-done)
			if err := s.fill(b.reader); err != nil {
				yield(format.Case{}, err)
				return
			}
			for at := range b.reader.Places() {
				var c format.Case
				if b.circuits.Has(at.Op()) {
					c = at.Case()
				} else {
					c = s.leftOut(at.Op(), at.Number())
				}
				if !yield(c, nil) {
					return
				}
			}
		}
	}
}

func (b soakBlock) vectors() iter.Seq[[]vectors.Vector] {
	return func(yield func([]vectors.Vector) bool) {
		batch := make([]vectors.Vector, 0, batchSize)
		for tile := range b.tiles() {
			for c, err := range tile.cases() {
				if err != nil {
					panic(err) // the block has been checked, so its generators have compiled
				}
				if len(batch) == batchSize {
					if !yield(batch) {
						return
					}
					batch = batch[:0]
				}
				batch = append(batch, b.vectorOf(c))
			}
		}
		yield(batch)
	}
}
