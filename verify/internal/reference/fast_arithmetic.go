package reference

import (
	"math"
	"math/bits"

	"github.com/fpusim/fpusim/datapath/format"
)

func (m *Fast) invalid() (uint64, format.Flags) { return m.to.nan(), format.Invalid }

// propagate is the outcome where an operand is a NaN.
func (m *Fast) propagate(a, b uint64) (uint64, format.Flags) {
	return m.to.nan(), flagIf(m.from.isSignaling(a) || m.from.isSignaling(b), format.Invalid)
}

// cancelled is the zero that numbers of unlike sign add up to.
func (m *Fast) cancelled() (uint64, format.Flags) {
	if m.Mode == format.Down {
		return m.to.sign, 0
	}
	return 0, 0
}

func (m *Fast) add(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	if a&^l.sign < b&^l.sign {
		a, b = b, a
	}
	if !l.isOrdinary(a) || a^b == l.sign {
		switch {
		case l.isNaN(a):
			return m.propagate(a, b)
		case a^b != l.sign:
			return a, 0
		case l.isInfinite(a):
			return m.invalid()
		}
		return m.cancelled()
	}
	room := (61 - l.fractionBits) & 63
	x, scale := l.split(a)
	y, lower := l.split(b)
	if y = jam(y<<room, scale-lower); (a^b)&l.sign != 0 {
		y = -y
	}
	return m.deliver(a&l.sign, x<<room+y, scale-int(room))
}

func (m *Fast) mul(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	sign := (a ^ b) & l.sign
	switch {
	case l.isOrdinary(a) && l.isOrdinary(b):
		x, xScale := l.justify(a, 62)
		y, yScale := l.justify(b, 62)
		high, low := bits.Mul64(x, y)
		return m.deliver(sign, high|sticky(low), xScale+yScale+64)
	case l.isNaN(a), l.isNaN(b):
		return m.propagate(a, b)
	case !l.isInfinite(a) && !l.isInfinite(b):
		return sign, 0
	case l.isZero(a), l.isZero(b):
		return m.invalid()
	}
	return sign | l.infinity, 0
}

func (m *Fast) div(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	sign := (a ^ b) & l.sign
	switch {
	case l.isOrdinary(a) && l.isOrdinary(b):
		x, xScale := l.justify(a, 61)
		y, yScale := l.justify(b, 63)
		whole, rest := bits.Div64(x, 0, y)
		return m.deliver(sign, whole|sticky(rest), xScale-yScale-64)
	case l.isNaN(a), l.isNaN(b):
		return m.propagate(a, b)
	case l.isZero(a ^ b):
		return m.invalid()
	case l.isZero(a), l.isInfinite(b):
		return sign, 0
	}
	return sign | l.infinity, flagIf(!l.isInfinite(a), format.DivideByZero)
}

func (m *Fast) sqrt(a uint64) (uint64, format.Flags) {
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

func (m *Fast) fma(a, b, c uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case !l.isOrdinary(a) || !l.isOrdinary(b):
		product, productFlags := m.mul(a, b) // exact
		total, flags := m.add(product, c)
		return total, flags | productFlags
	case l.isZero(c):
		return m.mul(a, b)
	case !l.isOrdinary(c):
		return m.add(0, c)
	}
	x, xScale := l.justify(a, 62)
	y, yScale := l.justify(b, 62)
	z, zScale := l.justify(c, 61)
	scale := max(xScale+yScale, zScale-64)
	larger, smaller := wideProduct(x, y).jam(scale-xScale-yScale), wide{high: z}.jam(scale-zScale+64)
	sign := (a ^ b) & l.sign
	if larger.less(smaller) {
		larger, smaller, sign = smaller, larger, c&l.sign
	}
	if (a^b^c)&l.sign != 0 {
		smaller = wide{^smaller.high, ^smaller.low}.plus(wide{low: 1})
	}
	total := larger.plus(smaller)
	if total == (wide{}) {
		return m.cancelled()
	}
	places := bits.Len64(total.high<<1 | total.low>>63)
	return m.deliver(sign, total.jam(places).low, scale+places)
}

func (m *Fast) rem(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case l.isNaN(a), l.isNaN(b):
		return m.propagate(a, b)
	case l.isInfinite(a), l.isZero(b):
		return m.invalid()
	case l.isZero(a):
		return a, 0
	}
	sign := a & l.sign
	rest, scale := l.justify(a, 52)
	y, yScale := l.justify(b, 53)
	if l.isInfinite(b) || scale < yScale {
		return m.deliver(sign, rest, scale)
	}
	// The remainder by twice y also tells whether the quotient is odd.
	for scale > yScale {
		step := min(scale-yScale, 63)
		shifted := wideProduct(rest, 1<<step)
		rest, scale = bits.Rem64(shifted.high, shifted.low, 2*y), scale-step
	}
	odd := rest >= y
	if rest %= y; 2*rest > y || 2*rest == y && odd {
		rest, sign = y-rest, sign^l.sign
	}
	if rest == 0 {
		return sign, 0
	}
	return m.deliver(sign, rest, scale)
}

// wide is an integer of 128 bits.
type wide struct{ high, low uint64 }

func wideProduct(x, y uint64) (product wide) {
	product.high, product.low = bits.Mul64(x, y)
	return product
}

func (x wide) less(y wide) bool { return x.high < y.high || x.high == y.high && x.low < y.low }

func (x wide) plus(y wide) wide {
	low, carry := bits.Add64(x.low, y.low, 0)
	return wide{x.high + y.high + carry, low}
}

func (x wide) jam(places int) wide {
	if places >= 64 {
		return wide{low: jam(x.high, places-64) | sticky(x.low)}
	}
	n := uint(places)
	return wide{x.high >> n, x.high<<(64-n) | x.low>>n | sticky(x.low<<(64-n))}
}
