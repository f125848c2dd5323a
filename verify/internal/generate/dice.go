// Package generate draws operands that are likely to find faults: at the
// corners of a format, and related so that results land on rounding boundaries.
package generate

import (
	"math/big"
	"math/rand/v2"

	"github.com/fpusim/fpusim/datapath/format"
)

// Dice are the random choices of one case.
type Dice struct{ source rand.PCG }

// NewDice returns the choices for a case. They depend on nothing but the arguments.
func NewDice(seed, index uint64, op format.Op) *Dice {
	// PCG states that differ in a few bits start out alike, so scramble them first.
	const odd = 0x9e3779b97f4a7c15
	scrambler := rand.NewPCG(seed*odd+uint64(op), index*odd)
	d := new(Dice)
	d.source.Seed(scrambler.Uint64(), scrambler.Uint64())
	return d
}

// Below returns a number from 0 up to, but not including, n.
func (d *Dice) Below(n int) int { return int(d.source.Uint64() % uint64(n)) }

// OneIn is true once in n times.
func (d *Dice) OneIn(n int) bool { return d.Below(n) == 0 }

// between includes both ends.
func (d *Dice) between(least, most int) int { return least + d.Below(most-least+1) }

// near returns one of the centres, give or take two.
func (d *Dice) near(centres ...int) int { return centres[d.Below(len(centres))] + d.between(-2, 2) }

func (d *Dice) uniform(width int) *big.Int {
	var word format.Word
	for i := range (width + 63) / 64 {
		word[i] = d.source.Uint64() >> max(64*(i+1)-width, 0)
	}
	return word.Int()
}

// pattern returns bits of the kinds that make carries travel far and results tie.
func (d *Dice) pattern(width int) *big.Int {
	cut := d.between(0, width)
	bits := new(big.Int)
	switch d.Below(8) {
	case 0:
	case 1:
		for range d.between(1, 3) {
			bits.SetBit(bits, d.Below(width), 1)
		}
	case 2: // a run of ones
		bits.Xor(ones(cut), ones(d.between(0, width)))
	case 3:
		bits.Lsh(d.uniform(width-cut), uint(cut))
	case 4:
		bits = d.uniform(cut)
	case 5: // one stray bit in a clear tail
		bits.Lsh(d.uniform(width-cut), uint(cut)).SetBit(bits, d.Below(max(cut, 1)), 1)
	default:
		bits = d.uniform(width)
	}
	if d.OneIn(3) {
		bits.Xor(bits, ones(width))
	}
	return bits
}

// tied returns a pattern whose lowest bits are half of the place above them, or one off that.
func (d *Dice) tied(width, lowest int) *big.Int {
	bits := d.pattern(width)
	if lowest < 1 || lowest > width {
		return bits
	}
	bits.AndNot(bits, ones(lowest)).SetBit(bits, lowest-1, 1)
	return bits.Add(bits, big.NewInt(int64(d.between(-1, 1)))).And(bits, ones(width))
}

// Integer returns an integer of any length, often a tie when it is rounded to that precision.
func (d *Dice) Integer(f format.Integer, precision int) format.Word {
	length := d.between(1, f.Bits)
	if d.OneIn(4) {
		length = f.Bits - d.Below(2)
	}
	bits := d.pattern(length)
	if d.OneIn(2) {
		bits = d.tied(length, length-precision)
		bits.SetBit(bits, length-1, 1)
	}
	if f.Signed && d.OneIn(2) {
		bits.Neg(bits)
	}
	return format.WordOf(bits.And(bits, ones(f.Bits)))
}

func ones(width int) *big.Int {
	bits := new(big.Int).Lsh(big.NewInt(1), uint(width))
	return bits.Sub(bits, big.NewInt(1))
}
