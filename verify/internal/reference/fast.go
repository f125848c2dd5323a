package reference

import (
	"math/bits"

	"github.com/fpusim/fpusim/datapath/format"
)

// Fast gives the outcomes that its [Model] does, on machine words, so that it keeps up with the gates.
type Fast struct {
	compute    func(m *Fast, a, b, c uint64) (uint64, format.Flags)
	rounding   *rounding
	traps      format.Flags
	from, to   layout         // zero for what is not a binary format
	integer    format.Integer // the other side of a conversion
	tinyBefore bool
}

// layout is a binary format as masks.
type layout struct {
	fractionBits   uint
	bias           int
	sign, infinity uint64
}

func layoutOf(f format.IEEE) layout {
	sign := uint64(1) << (f.Width() - 1)
	return layout{uint(f.FractionBits), f.Bias(), sign, sign - 1<<f.FractionBits}
}

// suitsFast reports whether a format has IEEE's special values, which are all that [Fast] knows, and fits a machine word.
func suitsFast(f format.IEEE) bool {
	return f.Specials == format.AsIEEE && f.ExponentBits <= format.Binary64.ExponentBits && f.FractionBits <= format.Binary64.FractionBits
}

// newFast leaves compute out unless some format is binary, and all such suit it.
func newFast(o *operation, s format.Signature, tininess format.Tininess) Fast {
	m, ok := Fast{tinyBefore: tininess == format.BeforeRounding}, true
	describe := func(f format.Format) (l layout) {
		switch f := f.(type) {
		case format.Integer:
			m.integer, ok = f, ok && f.Bits <= 64
		case format.IEEE:
			l, ok = layoutOf(f), ok && suitsFast(f)
		}
		return l
	}
	if m.from, m.to = describe(s.Operands[0]), describe(s.Result); ok && m.from.sign|m.to.sign != 0 {
		m.compute = o.fast
	}
	return m
}

// Set chooses the mode and the enables for Compute.
func (m *Fast) Set(mode format.Rounding, traps format.Flags) {
	m.rounding, m.traps = roundings[mode], traps
}

// Compute returns the result and flags for the operands.
func (m *Fast) Compute(a, b, c uint64) (uint64, format.Flags) { return m.compute(m, a, b, c) }

// Expect returns the outcome of a case of the model's operation, whose mode and enables it takes on.
func (m *Fast) Expect(c *format.Case) format.Outcome {
	m.Set(c.Mode, c.Traps)
	result, flags := m.Compute(c.Operands[0][0], c.Operands[1][0], c.Operands[2][0])
	return format.Outcome{Result: format.Word{result}, Flags: flags, NoResult: flags&c.Traps&format.Invalid != 0}
}

func (l *layout) hidden() uint64            { return 1 << (l.fractionBits & 63) }
func (l *layout) nan() uint64               { return l.infinity | l.hidden()>>1 }
func (l *layout) isZero(x uint64) bool      { return x&^l.sign == 0 }
func (l *layout) isInfinite(x uint64) bool  { return x&^l.sign == l.infinity }
func (l *layout) isNaN(x uint64) bool       { return x&^l.sign > l.infinity }
func (l *layout) isSignaling(x uint64) bool { return l.isNaN(x) && x&^l.sign < l.nan() }

// isOrdinary reports whether x is finite and not zero.
func (l *layout) isOrdinary(x uint64) bool { return x&^l.sign-1 < l.infinity-1 }

// split returns the magnitude of a finite x as digits * 2^scale.
func (l *layout) split(x uint64) (digits uint64, scale int) {
	x &^= l.sign
	above := max(x>>(l.fractionBits&63), 1) - 1
	return x - above<<(l.fractionBits&63), int(above) + 1 - l.bias - int(l.fractionBits)
}

// justify is like split, with the leading one at the given bit.
func (l *layout) justify(x uint64, top int) (digits uint64, scale int) {
	digits, scale = l.split(x)
	places := top + 1 - bits.Len64(digits)
	return digits << (places & 63), scale - places
}

// sticky is 1 if anything is left over.
func sticky(rest uint64) uint64 { return min(rest, 1) }

// jam shifts digits below 2^63 right, and keeps what is lost as the lowest bit.
func jam(digits uint64, places int) uint64 {
	n := uint(min(places, 63)) & 63
	return digits>>n | sticky(digits&(1<<n-1))
}

// roundOff drops from 1 to 62 of the lowest bits of digits.
func (m *Fast) roundOff(negative bool, digits uint64, places uint) (kept uint64, inexact format.Flags) {
	kept, rest := digits>>(places&63), digits<<(-places&63)
	_, away := bits.Sub64(uint64(m.rounding.thresholds[2*oneIf(negative)+kept&1]), rest, 0)
	return kept + away, format.Inexact * format.Flags(sticky(rest))
}

// whole rounds digits * 2^scale to an integer, for a scale below zero.
func (m *Fast) whole(negative bool, digits uint64, scale int) (uint64, format.Flags) {
	return m.roundOff(negative, jam(digits<<2, -scale), 2)
}

// deliver rounds digits * 2^scale, where the digits are not zero and below 2^63.
func (m *Fast) deliver(sign, digits uint64, scale int) (uint64, format.Flags) {
	const top = 62
	l := &m.to
	places := top + 1 - bits.Len64(digits)
	digits <<= places & 63
	field := scale - places + top + l.bias
	kept, inexact := m.roundOff(sign != 0, digits, top-l.fractionBits)
	// The hidden bit, and a carry out of it, add themselves to the exponent field.
	if field >= 1 && field < 2*l.bias {
		return sign | (uint64(field-1)<<(l.fractionBits&63) + kept), inexact
	}

	rounded := field + int(kept>>(l.fractionBits&63)>>1)
	tiny, wrap := rounded < 1 || m.tinyBefore && field < 1, 3*(l.bias+1)/2
	switch {
	case rounded > 2*l.bias && m.traps&format.Overflow != 0:
		return l.pack(sign, rounded-wrap, kept), format.Overflow | inexact
	case rounded > 2*l.bias && m.rounding.saturates(sign != 0):
		return sign | (l.infinity - 1), format.Overflow | format.Inexact
	case rounded > 2*l.bias:
		return sign | l.infinity, format.Overflow | format.Inexact
	case !tiny:
		return l.pack(sign, rounded, kept), inexact
	case m.traps&format.Underflow != 0:
		return l.pack(sign, rounded+wrap, kept), format.Underflow | inexact
	}
	kept, inexact = m.roundOff(sign != 0, jam(digits, 1-field), top-l.fractionBits)
	return sign | kept, inexact | flagIf(inexact != 0, format.Underflow)
}

// pack lays out a normal number. Where a wrapped exponent is still out of range, it gives NaN.
func (l *layout) pack(sign uint64, field int, significand uint64) uint64 {
	if field < 1 || field > 2*l.bias {
		return l.nan()
	}
	return sign | uint64(field)<<(l.fractionBits&63) | significand&(l.hidden()-1)
}

func (m *Fast) invalid() (uint64, format.Flags) { return m.to.nan(), format.Invalid }

// propagate is the outcome where an operand is a NaN.
func (m *Fast) propagate(a, b uint64) (uint64, format.Flags) {
	return m.to.nan(), flagIf(m.from.isSignaling(a) || m.from.isSignaling(b), format.Invalid)
}

// rank orders numbers as integers. The zeros are equal.
func (l *layout) rank(x uint64) int64 {
	if x&l.sign != 0 {
		return -int64(x &^ l.sign)
	}
	return int64(x)
}
