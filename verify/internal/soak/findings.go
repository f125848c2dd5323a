package soak

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/shrink"
)

// Verdict is what became of a case.
type Verdict uint8

// The verdicts.
const (
	Right   Verdict = iota
	Wrong           // by the specification circuit
	Hung            // the device never answered
	Unrun           // it stood behind a case that hung
	LeftOut         // its operation has no circuits, so the pass does not hold it
)

// Place is where a case lies in a pass. It holds until the pass is filled again.
type Place struct {
	pass             *Pass
	word, round, bit int
}

// Places yields every case that counts, in order.
func (p *Pass) Places() iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for i := p.from; i < p.to; i++ {
			if !yield(Place{p, i / ColumnCases, i / RoundCases % Rounds, i % RoundCases}) {
				return
			}
		}
	}
}

// Findings yields, in order, the cases that count and are not right. Among them are a few right ones, for
// the reference to confirm: one of each round the first time, and later one of a round that changes.
func (p *Pass) Findings() iter.Seq2[Place, Verdict] {
	p.samples++
	return func(yield func(Place, Verdict) bool) {
		sampled := uint64(1) << (p.samples % Rounds)
		if p.samples == 1 {
			sampled = ^uint64(0)
		}
		suspect := p.suspectRounds()
		for word := range (p.to + ColumnCases - 1) / ColumnCases {
			for left := suspect | sampled; left != 0; left &= left - 1 {
				i := bits.TrailingZeros64(left)
				r, found := &p.rounds[i], ^uint64(0)
				if r.operation != nil {
					found = r.wrong[word] | ^r.Answered[word]
				}
				if found == 0 && sampled>>i&1 == 0 {
					continue
				}
				counted := p.counted(word, i)
				if right := counted &^ found; right != 0 && sampled>>i&1 != 0 {
					turn := p.samples/Rounds + i
					right = bits.RotateLeft64(right, -turn)
					found, sampled = found|bits.RotateLeft64(right&-right, turn), sampled&^(1<<i)
				}
				for found &= counted; found != 0; found &= found - 1 {
					if at := (Place{p, word, i, bits.TrailingZeros64(found)}); !yield(at, at.verdict()) {
						return
					}
				}
			}
		}
	}
}

// suspectRounds has a bit for each round in which some lane is not right.
func (p *Pass) suspectRounds() (suspect uint64) {
	for i := range p.rounds {
		r, found := &p.rounds[i], uint64(0)
		answered := r.Answered[:len(r.wrong)]
		for word, wrong := range r.wrong {
			found |= wrong | ^answered[word]
		}
		if found != 0 || r.operation == nil {
			suspect |= 1 << i
		}
	}
	return suspect
}

func (at Place) isIn(lanes []uint64) bool { return lanes[at.word]>>at.bit&1 != 0 }

func (at Place) verdict() Verdict {
	p := at.pass
	switch r := &p.rounds[at.round]; {
	case r.operation == nil:
		return LeftOut
	case at.isIn(r.Answered) && at.isIn(r.wrong):
		return Wrong
	case at.isIn(r.Answered):
		return Right
	case r.place%max(p.host.Length, 1) == 0 || at.isIn(p.ran[r.place-1].Answered):
		return Hung
	}
	return Unrun
}

// Number returns the case's number.
func (at Place) Number() uint64 {
	return (at.pass.column+uint64(at.word))*ColumnCases + uint64(at.round*RoundCases+at.bit)
}

// Op returns the case's operation, even if it was left out.
func (at Place) Op() format.Op { return at.pass.rounds[at.round].Op }

// Case reads the case out of the planes.
func (at Place) Case() format.Case { return at.caseIn(&at.pass.rounds[at.round].Round) }

func (at Place) caseIn(r *sim.Round) format.Case {
	d := at.pass.device
	code, planes := at.take(r.Request, len(d.Ports.Mode.Nets))
	mode := slices.IndexFunc(d.Modes, func(mode device.Mode) bool { return mode.Code == code[0] })
	random, planes := at.take(planes, len(d.Ports.Random.Nets))
	c := format.Case{Op: r.Op, Mode: d.Modes[max(mode, 0)].Rounding, Random: uint32(random[0])}
	for i, f := range at.pass.ops[r.Op].Operands {
		c.Operands[i], planes = at.take(planes, f.Width())
	}
	return c
}

// Outcome reads what the device answered.
func (at Place) Outcome() format.Outcome {
	ports := &at.pass.device.Ports
	result, planes := at.take(at.pass.rounds[at.round].Response, len(ports.Result.Nets))
	flags, planes := at.take(planes, len(ports.Flags.Nets))
	noResult, _ := at.take(planes, len(ports.NoResult.Nets))
	return format.Outcome{Result: result, Flags: format.Flags(flags[0]), NoResult: noResult != format.Word{}}
}

// take reads the lane's bit of the first planes, and returns the rest.
func (at Place) take(planes []uint64, width int) (word format.Word, rest []uint64) {
	words := at.pass.words
	for low := 0; low < width; low += 64 {
		var limb uint64
		for i := min(width, low+64) - 1; i >= low; i-- {
			limb += limb + planes[i*words+at.word]>>(at.bit&63)&1
		}
		word[low/64] = limb
	}
	return word, planes[width*words:]
}

// Setting returns the sequence that the case ran in, which is empty if it ran alone.
func (at Place) Setting() (setting shrink.Failure) {
	p := at.pass
	if p.host.Length == 0 {
		return setting
	}
	if p.hosts != nil {
		setting.Sequence = p.hosts[at.word*RoundCases+at.bit]
	}
	place := p.rounds[at.round].place
	setting.At = place % p.host.Length
	rounds := p.ran[place-setting.At:]
	for _, r := range rounds[:min(len(rounds), p.host.Length)] {
		setting.Cases = append(setting.Cases, at.caseIn(r))
	}
	return setting
}
