package numerals

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// numberLine gives the magnitudes of a format consecutive places, from first to last.
type numberLine struct {
	format.Wehner
	first, last *big.Int
}

// numberLine stops one short for negative numbers, whose last place is the overflow word's.
func (c *Converter) numberLine(negative bool) numberLine {
	f, one := c.format, big.NewInt(1)
	line := numberLine{f, new(big.Int).Lsh(one, uint(f.MantissaBits-1)), step(new(big.Int).Lsh(one, uint(f.Width()-1)), -1)}
	if negative {
		line.last = step(line.last, -1)
	}
	return line
}

func step(place *big.Int, by int64) *big.Int { return new(big.Int).Add(place, big.NewInt(by)) }

func (l numberLine) has(place *big.Int) bool {
	return place.Cmp(l.first) >= 0 && place.Cmp(l.last) <= 0
}

// exchanged swaps the two parts of a number of which the lower has the given width.
func (l numberLine) exchanged(x *big.Int, lowBits int) *big.Int {
	high := new(big.Int).Rsh(x, uint(lowBits))
	low := new(big.Int).Sub(x, new(big.Int).Lsh(high, uint(lowBits)))
	return low.Lsh(low, uint(l.Width()-1-lowBits)).Or(low, high)
}

// place returns the nearest place to a word that is positive, zero or overflowed.
func (l numberLine) place(x format.Word) *big.Int {
	switch place := l.exchanged(x.WithBit(l.Width()-1, false).Int(), l.ExponentBits); {
	case l.has(place):
		return place
	case place.Cmp(l.first) < 0:
		return l.first
	}
	return l.last
}

func (l numberLine) word(place *big.Int) format.Word {
	return format.WordOf(l.exchanged(place, l.MantissaBits-1))
}

// search returns the first place that passes a test which all after it pass too,
// or the one past the last. It strides away from a guess, and then halves. That
// place is the last to have been seen passing.
func (l numberLine) search(guess *big.Int, passes func(format.Word) bool) *big.Int {
	below, above := step(l.first, -1), step(l.last, 1)
	for next, stride := guess, big.NewInt(1); step(below, 1).Cmp(above) < 0; stride.Lsh(stride, 1) {
		if next.Cmp(below) <= 0 || next.Cmp(above) >= 0 {
			next = new(big.Int).Add(below, above)
			next.Rsh(next, 1)
		}
		if passes(l.word(next)) {
			above, next = next, new(big.Int).Sub(next, stride)
		} else {
			below, next = next, new(big.Int).Add(next, stride)
		}
	}
	return above
}
