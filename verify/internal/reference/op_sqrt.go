package reference

import (
	"math"
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

func init() {
	register(format.Sqrt, operation{
		fits: allBinary, fast: (*Fast).sqrt, draw: aimed(forRoot),
		exact:   onNumbers(func(d destination, x []number) format.Outcome { return d.sqrt(x[0]) }),
		symbols: onRanges(func(s symbolCase) format.Outcome { return s.indet(0) }),
	})
}

func (d destination) sqrt(x number) format.Outcome {
	switch {
	case x.negative && !x.isZero():
		return d.invalid()
	case x.isZero(), x.isInfinite():
		return d.deliver(x)
	}
	return d.deliver(root(x, d.decidingBits()))
}

// root returns a number that rounds as the square root of x does, to that precision or less.
func root(x number, precision int) number {
	places := 2*(precision+1) + x.scale&1
	square := shifted(x.digits, places)
	whole := new(big.Int).Sqrt(square)
	return justAbove(number{digits: whole, scale: (x.scale - places) / 2}, square.Sub(square, new(big.Int).Mul(whole, whole)))
}

func (m *Fast) sqrt(a, _, _ uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case l.isNaN(a):
		return m.propagate(a, a)
	case l.isZero(a), a == l.infinity:
		return a, 0
	case a&l.sign != 0:
		return m.invalid()
	}
	x, scale := l.justify(a, int(l.fractionBits))
	places := int(l.fractionBits) + 2
	places += (scale - places) & 1
	square := wideProduct(x, 1<<places)
	// The host's root is only a first guess: the integers decide.
	whole := uint64(math.Sqrt(float64(int64(x)) * float64(int64(1)<<places)))
	for square.less(wideProduct(whole, whole)) {
		whole--
	}
	for !square.less(wideProduct(whole+1, whole+1)) {
		whole++
	}
	return m.deliver(0, whole<<1|sticky(square.low-whole*whole), (scale-places)/2-1)
}

func forRoot(f *floats) operands {
	exponent := f.AnyExponent()
	root := f.At(exponent / 2)
	switch f.Below(3) {
	case 0:
		return operands{f.Magnitude(f.At(exponent))}
	case 1: // an exact square
		root = f.Short(exponent/2, f.Between(1, (f.Precision()+1)/2))
	}
	return operands{f.solve(format.Mul, root, root)}
}
