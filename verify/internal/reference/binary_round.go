package reference

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// destination is an IEEE format with all that decides how a result gets into it.
type destination struct {
	format.IEEE
	format.Edges
	mode     format.Rounding
	random   chance
	tininess format.Tininess
	traps    format.Flags

	// A tensor core leaves the last bits of the fraction clear, and overflows to infinity though it truncates.
	unusedBits             int
	alwaysOverflowsOutward bool
}

// chance is what the random port holds.
type chance struct {
	value uint32
	bits  int
}

// round rounds x to a multiple of 2^scale. At random, it adds the port to the first bits that are dropped, and truncates.
func (d destination) round(x number, scale int) (rounded number, inexact bool) {
	if d.mode != format.Stochastic {
		return x.roundAt(scale, d.mode)
	}
	_, inexact = x.roundAt(scale, format.TowardZero)
	longer, _ := x.roundAt(scale-d.random.bits, format.TowardZero)
	longer.digits.Add(longer.digits, big.NewInt(int64(d.random.value)%(1<<d.random.bits)))
	rounded, _ = longer.roundAt(scale, format.TowardZero)
	return rounded, inexact
}

// decidingBits is how many leading bits of a result may decide how it rounds, besides the half and whether any follow.
func (d destination) decidingBits() int { return d.Precision() + d.random.bits }

// deliver rounds a number that is not a NaN, and raises what that calls for.
func (d destination) deliver(x number) format.Outcome {
	switch {
	case x.isInfinite():
		return format.Outcome{Result: d.infinity(x.negative)}
	case x.isZero():
		return format.Outcome{Result: d.encode(x)}
	}
	unbounded, inexact := d.round(x, x.exponent()-d.FractionBits+d.unusedBits)
	overflows, tiny := d.exceeds(unbounded), unbounded.exponent() < d.MinExponent()
	if d.tininess == format.BeforeRounding {
		tiny = x.exponent() < d.MinExponent()
	}
	wrap := 3 << (d.ExponentBits - 2)
	switch {
	case overflows && d.traps&format.Overflow != 0:
		return format.Outcome{Result: d.wrapped(unbounded, -wrap), Flags: format.Overflow | flagIf(inexact, format.Inexact)}
	case tiny && d.traps&format.Underflow != 0:
		return format.Outcome{Result: d.wrapped(unbounded, wrap), Flags: format.Underflow | flagIf(inexact, format.Inexact)}
	case overflows && !d.alwaysOverflowsOutward && roundings[d.mode].saturates(x.negative):
		return format.Outcome{Result: d.largest(x.negative), Flags: format.Overflow | format.Inexact}
	case overflows:
		return format.Outcome{Result: d.infinity(x.negative), Flags: format.Overflow | format.Inexact}
	case tiny && d.Flushes:
		return format.Outcome{Result: d.encode(zero(x.negative)), Flags: format.Underflow | format.Inexact}
	}
	rounded, inexact := d.round(x, d.lastPlace(x)+d.unusedBits)
	return format.Outcome{Result: d.encode(rounded), Flags: flagIf(inexact, format.Inexact) | flagIf(inexact && tiny, format.Underflow)}
}

// exceeds reports whether a rounded number lies beyond the largest.
func (d destination) exceeds(x number) bool {
	if d.Specials == format.OneNaN && x.exponent() == d.MaxExponent() {
		return compare(x.withSign(false), decode(d.IEEE, d.largest(false))) > 0
	}
	return x.exponent() > d.MaxExponent()
}

func (d destination) wrapped(x number, places int) format.Word {
	x.scale += places
	if x.exponent() < d.MinExponent() || x.exponent() > d.MaxExponent() {
		return d.nan()
	}
	return d.encode(x)
}

// lastPlace returns the weight of the last bit that the format keeps of x.
func (d destination) lastPlace(x number) int {
	return max(x.exponent(), d.MinExponent()) - d.FractionBits
}

// encode lays out a finite number that the format holds exactly.
func (d destination) encode(x number) format.Word {
	x, _ = x.roundAt(d.lastPlace(x), format.TowardZero)
	if x.digits.Bit(d.FractionBits) == 0 {
		return d.word(x.negative && (!x.isZero() || d.Specials != format.UnsignedZero), 0, x.digits)
	}
	field := x.exponent() + d.Bias()
	return d.word(x.negative, field, x.digits.SetBit(x.digits, d.FractionBits, 0))
}

// infinity returns that, or what stands in its place.
func (d destination) infinity(negative bool) format.Word {
	switch {
	case d.Saturates, d.Specials == format.AllFinite:
		return d.largest(negative)
	case d.Specials == format.AsIEEE:
		return d.word(negative, d.topField(), new(big.Int))
	case d.Specials == format.OneNaN:
		return d.nan().WithBit(d.Width()-1, negative)
	}
	return d.nan()
}

func (d destination) topField() int { return 1<<d.ExponentBits - 1 }

func (d destination) largest(negative bool) format.Word {
	return d.word(negative, d.MaxExponent()+d.Bias(), allOnes(d.FractionBits)).WithBit(0, d.Specials != format.OneNaN)
}

// nan is +0 in a format that has none.
func (d destination) nan() format.Word {
	switch d.Specials {
	case format.AsIEEE:
		return d.word(false, d.topField(), shifted(one, d.FractionBits-1))
	case format.OneNaN:
		return d.word(false, d.topField(), allOnes(d.FractionBits))
	}
	return d.word(d.Specials == format.UnsignedZero, 0, new(big.Int))
}

func (d destination) invalid() format.Outcome {
	return format.Outcome{Result: d.nan(), Flags: format.Invalid}
}

func (d destination) word(negative bool, field int, fraction *big.Int) format.Word {
	bits := shifted(big.NewInt(int64(field)), d.FractionBits)
	return format.WordOf(bits.Or(bits, fraction)).WithBit(d.Width()-1, negative)
}

func allOnes(bits int) *big.Int { return new(big.Int).Sub(shifted(one, bits), one) }

func flagIf(raised bool, flag format.Flags) format.Flags {
	if raised {
		return flag
	}
	return 0
}
