package soak

import (
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// stride is how far a round's random planes lie past those of the round before. Drawing each its own would cost
// more than all the gates. Every case has uniform bits even so, and one bit plays another part in each round.
const stride = 5

// Draw fills the pass with sharp cases, given the operation of each round. It leaves out those that have no circuits.
func (p *Pass) Draw(seed uint64, ops *[Rounds]format.Op) error {
	p.random = p.random[:0]
	for i, op := range ops {
		if r := &p.rounds[i]; p.prepare(r, op) {
			generator, err := p.generators.of(r.operation, r.generator)
			if err != nil {
				return err
			}
			if need := (Rounds-1)*stride + generator.planes; len(p.random) < need*p.words {
				p.drawRandom(seed, need)
			}
			generator.run(p.random[i*stride*p.words:], r.Request)
		}
	}
	return nil
}

// drawRandom goes on to that many planes. A word depends on the seed, its column and its plane alone.
func (p *Pass) drawRandom(seed uint64, planes int) {
	drawn := len(p.random) / p.words
	if cap(p.random) < planes*p.words {
		p.random, drawn = alignedWords(planes*p.words), 0
	}
	p.random = p.random[:planes*p.words]
	for word := range p.counters {
		key := scramble(scramble(seed+odd) + (p.column+uint64(word))*odd)
		p.counters[word] = key + uint64(drawn+1)*odd
	}
	splitMix(p.random[drawn*p.words:], p.counters)
}

// odd is the step of SplitMix64.
const odd = 0x9e3779b97f4a7c15

// splitMixWords fills planes that have a word for each counter, each word from a stream of its own.
func splitMixWords(planes, counters []uint64) {
	for word, counter := range counters {
		for at := word; at < len(planes); at, counter = at+len(counters), counter+odd {
			planes[at] = scramble(counter)
		}
	}
}

// scramble is the finalizer of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Count fills the pass with the cases whose operands are the fields of their numbers, the last operand lowest. The
// operation must have circuits. Any random port stays low.
func (p *Pass) Count(op format.Op, rounding format.Rounding) error {
	mode, err := p.device.Mode(rounding)
	if err != nil {
		return err
	}
	first := &p.rounds[0]
	p.prepare(first, op)
	plane := len(p.device.Ports.Mode.Nets)
	for i := range plane {
		fill(p.plane(first.Request, i), mode.Code>>i)
	}
	for i := range p.device.Ports.Random.Nets {
		fill(p.plane(first.Request, plane+i), 0)
	}
	var planeOf []int // by bit of the number
	plane = first.requestPlanes
	for _, f := range slices.Backward(first.Operands) {
		plane -= f.Width()
		for i := range f.Width() {
			planeOf = append(planeOf, plane+i)
		}
	}

	laneBits, columnBits := bits.Len(RoundCases-1), bits.Len(ColumnCases-1)
	for bit, plane := range planeOf {
		for word, words := 0, p.plane(first.Request, plane); word < p.words; word++ {
			if words[word] = -((p.column + uint64(word)) << columnBits >> bit & 1); bit < laneBits {
				words[word] = ^(^uint64(0) / (1<<(1<<bit) + 1))
			}
		}
	}
	// A round differs in one plane from that whose number lacks its lowest one.
	for i := 1; i < Rounds; i++ {
		r := &p.rounds[i]
		p.prepare(r, op)
		copy(r.Request, p.rounds[i&(i-1)].Request)
		if bit := laneBits + bits.TrailingZeros(uint(i)); bit < len(planeOf) {
			fill(p.plane(r.Request, planeOf[bit]), 1)
		}
	}
	return nil
}

func (p *Pass) plane(planes []uint64, i int) []uint64 { return planes[i*p.words:][:p.words] }

func fill(plane []uint64, lowestBit uint64) {
	for i := range plane {
		plane[i] = -(lowestBit & 1)
	}
}
