package generate

import "github.com/fpusim/fpusim/datapath/format"

// Floats draws single values of an IEEE format.
type Floats struct {
	format.IEEE
	*Dice
}

// Corner returns any value, with the ends of the range and the special values favoured.
func (f *Floats) Corner() Wide {
	special := 1<<f.ExponentBits - 1
	switch f.Below(16) {
	case 0:
		return f.FromFields(special, f.Pattern(f.FractionBits))
	case 1:
		return f.FromFields(special*f.Below(2), Wide{})
	case 2, 3:
		return f.FromFields(0, f.Pattern(f.FractionBits))
	case 4:
		return f.Uniform(f.Width())
	}
	return f.At(f.AnyExponent())
}

// Special returns a zero, an infinity or a NaN, or the number that has its bits in a format without one.
func (f *Floats) Special() Wide {
	top := 1<<f.ExponentBits - 1
	switch f.Below(4) {
	case 0:
		return f.FromFields(0, Wide{})
	case 1:
		return f.FromFields(top, Ones(f.FractionBits))
	}
	return f.FromFields(top, Wide{})
}

// IsFinite reports whether a word is neither an infinity nor a NaN.
func IsFinite(f format.IEEE, word format.Word) bool {
	all := Ones(f.Width() - 1)
	switch x := WideOf(word); f.Specials {
	case format.AsIEEE:
		return x.or(Ones(f.FractionBits)).and(all) != all
	case format.OneNaN:
		return x.and(all) != all
	case format.UnsignedZero:
		return x != Wide{}.withBit(f.Width()-1)
	}
	return true
}

// AnyExponent favours the edges, and the exponents near zero.
func (f *Floats) AnyExponent() int {
	switch f.Below(4) {
	case 0:
		return f.Edge()
	case 1:
		return f.Between(-f.Precision(), f.Precision())
	}
	return f.Between(f.tiniest(), f.MaxExponent())
}

// Edge returns an exponent at which results overflow, turn subnormal or vanish.
func (f *Floats) Edge() int {
	if f.OneIn(4) {
		return f.Between(f.tiniest(), f.MinExponent())
	}
	return f.Near(f.MaxExponent(), f.MinExponent(), f.tiniest())
}

func (f *Floats) tiniest() int { return f.MinExponent() - f.FractionBits }

// At returns a finite value with that exponent, or the nearest that the format has.
func (f *Floats) At(exponent int) Wide { return f.Scaled(exponent, f.Pattern(f.FractionBits)) }

// Short is like At, but keeps to so many significant bits, so that products are exact or tie.
func (f *Floats) Short(exponent, bits int) Wide {
	kept := min(max(bits-1, 0), f.FractionBits)
	fraction := f.Uniform(kept)
	if kept > 0 {
		fraction = fraction.withBit(0)
	}
	return f.Scaled(exponent, fraction.left(f.FractionBits-kept))
}

// Scaled is like At, with the fraction given.
func (f *Floats) Scaled(exponent int, fraction Wide) Wide {
	exponent = min(max(exponent, f.tiniest()), f.MaxExponent())
	if lost := f.MinExponent() - exponent; lost > 0 {
		return f.FromFields(0, fraction.withBit(f.FractionBits).right(lost))
	}
	return f.FromFields(exponent+f.Bias(), fraction)
}

// FromFields lays out a word with a random sign.
func (f *Floats) FromFields(exponent int, fraction Wide) Wide {
	return fraction.or(Wide{w0: uint64(f.Below(2)<<f.ExponentBits | exponent)}.left(f.FractionBits))
}

// Magnitude clears the sign.
func (f *Floats) Magnitude(x Wide) Wide { return x.and(Ones(f.Width() - 1)) }

// EitherSign draws the sign anew.
func (f *Floats) EitherSign(x Wide) Wide { return f.FromFields(0, f.Magnitude(x)) }

// Nudged returns the word, a close neighbour, or one that shares its leading bits.
func (f *Floats) Nudged(x Wide) Wide {
	switch f.Below(4) {
	case 0:
		return x.plus(f.Between(-2, 2)).and(Ones(f.Width()))
	case 1:
		return x.Xor(f.Pattern(f.Between(1, f.FractionBits)))
	}
	return x
}

// Target returns an exponent for a result, more often than not at an edge.
func (f *Floats) Target() int {
	if f.OneIn(3) {
		return f.Edge()
	}
	return f.AnyExponent()
}

// Split returns two exponents of the format whose sum is total, where there are such.
func (f *Floats) Split(total int) (first, second int) {
	least := max(f.tiniest(), total-f.MaxExponent())
	first = f.Between(least, max(least, min(f.MaxExponent(), total-f.tiniest())))
	return first, total - first
}
