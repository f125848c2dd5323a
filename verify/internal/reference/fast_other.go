package reference

import (
	"github.com/fpusim/fpusim/datapath/format"
)

// other computes the operations that order, copy or convert.
func (m *Fast) other(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	switch m.op {
	case format.Neg:
		return a ^ l.sign, 0
	case format.Abs:
		return a &^ l.sign, 0
	case format.CopySign:
		return a&^l.sign | b&l.sign, 0
	case format.Classify:
		return l.class(a), 0
	case format.Min, format.Max, format.MinMag, format.MaxMag:
		return m.extreme(a, b)
	case format.Eq, format.Lt, format.Le, format.EqSignaling, format.LtQuiet, format.LeQuiet:
		return m.relation(a, b)
	case format.FromI32, format.FromUI32, format.FromI64, format.FromUI64:
		return m.fromInteger(a)
	case format.ToI32, format.ToUI32, format.ToI64, format.ToUI64:
		return m.toInteger(a)
	}
	return m.convert(a)
}

func (l *layout) class(x uint64) uint64 {
	magnitude := x &^ l.sign
	fromZero := sticky(magnitude) + sticky(magnitude/l.hidden()) + magnitude/l.infinity
	switch {
	case l.isSignaling(x):
		return 1 << 8
	case l.isNaN(x):
		return 1 << 9
	case x&l.sign != 0:
		return 1 << 3 >> fromZero
	}
	return 1 << 4 << fromZero
}

// rank orders numbers as integers. The zeros are equal.
func (l *layout) rank(x uint64) int64 {
	if x&l.sign != 0 {
		return -int64(x &^ l.sign)
	}
	return int64(x)
}

func (m *Fast) extreme(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	switch {
	case l.isSignaling(a), l.isSignaling(b), l.isNaN(a) && l.isNaN(b):
		return m.propagate(a, b)
	case l.isNaN(a):
		return b, 0
	case l.isNaN(b):
		return a, 0
	}
	less := l.rank(a) < l.rank(b)
	if l.isZero(a ^ b) {
		less = a > b
	} else if m.op == format.MinMag || m.op == format.MaxMag {
		less = a&^l.sign < b&^l.sign
	}
	if less == (m.op == format.Min || m.op == format.MinMag) {
		return a, 0
	}
	return b, 0
}

func (m *Fast) relation(a, b uint64) (uint64, format.Flags) {
	l := &m.from
	if l.isNaN(a) || l.isNaN(b) {
		quiet := m.op == format.Eq || m.op == format.LtQuiet || m.op == format.LeQuiet
		return 0, flagIf(!quiet || l.isSignaling(a) || l.isSignaling(b), format.Invalid)
	}
	takesLess, takesEqual := m.op != format.Eq && m.op != format.EqSignaling, m.op != format.Lt && m.op != format.LtQuiet
	if x, y := l.rank(a), l.rank(b); takesLess && x < y || takesEqual && x == y {
		return 1, 0
	}
	return 0, 0
}

// convert changes format, or rounds to an integral value in the same one.
func (m *Fast) convert(a uint64) (uint64, format.Flags) {
	l := &m.from
	sign := sticky(a&l.sign) * m.to.sign
	switch {
	case l.isNaN(a):
		return m.propagate(a, a)
	case l.isInfinite(a):
		return sign | m.to.infinity, 0
	}
	digits, scale := l.split(a)
	var inexact format.Flags
	if m.op == format.Round && scale < 0 {
		digits, inexact = m.whole(sign != 0, digits, scale)
		scale = 0
	}
	if digits == 0 {
		return sign, inexact
	}
	result, flags := m.deliver(sign, digits, scale)
	return result, flags | inexact
}

// whole rounds digits * 2^scale to an integer, for a scale below zero.
func (m *Fast) whole(negative bool, digits uint64, scale int) (uint64, format.Flags) {
	return m.roundOff(negative, jam(digits<<2, -scale), 2)
}

func (m *Fast) fromInteger(n uint64) (uint64, format.Flags) {
	var sign uint64
	if unused := 64 - m.integer.Bits; m.integer.Signed && int64(n<<unused) < 0 {
		sign, n = m.to.sign, -(n<<unused)>>unused
	}
	if n == 0 {
		return 0, 0
	}
	places := int(n >> 63)
	return m.deliver(sign, jam(n, places), places)
}

func (m *Fast) toInteger(a uint64) (uint64, format.Flags) {
	l := &m.from
	negative := a&l.sign != 0 && !l.isNaN(a)
	mask := ^uint64(0) >> (64 - m.integer.Bits)
	limit := mask // of the magnitude, and also the bits of the saturated result
	switch {
	case m.integer.Signed && negative:
		limit = mask>>1 + 1
	case m.integer.Signed:
		limit = mask >> 1
	case negative:
		limit = 0
	}
	digits, scale := l.split(a)
	var inexact format.Flags
	if scale < 0 {
		digits, inexact = m.whole(negative, digits, scale)
		scale = 0
	}
	if a&^l.sign >= l.infinity || digits > limit>>scale {
		return limit, format.Invalid
	}
	if digits <<= scale; negative {
		digits = -digits & mask
	}
	return digits, inexact
}
