package format

import "math"

// Range is how far a format's numbers reach, and what it holds besides them.
type Range struct {
	// MaxExponent is that of the leading digit of the largest finite magnitude.
	MaxExponent                                int64
	Infinities, NaNs, NegativeZero, Subnormals bool
}

func ieeeRange(maxExponent int) Range {
	return Range{MaxExponent: int64(maxExponent), Infinities: true, NaNs: true, NegativeZero: true, Subnormals: true}
}

// Range implements [Format].
func (f IEEE) Range() Range {
	r := ieeeRange(f.MaxExponent())
	r.Infinities, r.NaNs, r.NegativeZero = f.Specials == AsIEEE, f.Specials != AllFinite, f.Specials != UnsignedZero
	return r
}

// Range implements [Format].
func (f Decimal) Range() Range {
	_, greatest := f.Exponents()
	return ieeeRange(greatest + f.Precision() - 1)
}

// Range implements [Format]. The overflow word is an infinity.
func (f Wehner) Range() Range { return Range{MaxExponent: f.offset() - 1, Infinities: true} }

// Range implements [Format]. The largest magnitude has the mantissa -1.
func (Jones) Range() Range { return Range{MaxExponent: math.MaxInt32} }

// Range implements [Format].
func (f Integer) Range() Range { return Range{MaxExponent: int64(f.Bits - 1)} }

// Range implements [Format].
func (f Enhanced) Range() Range { return f.Plain.Range() }

// Range implements [Format].
func (f Extended) Range() Range { return f.Hidden().Range() }

// Range implements [Format]. It is that of the short format.
func (f Hawk) Range() Range { return f.Short().Range() }

// Range implements [Format].
func (f ClassMask) Range() Range { return Integer{Bits: f.Width()}.Range() }

// Range implements [Format].
func (f byteForm) Range() Range { return Integer{Bits: f.Width()}.Range() }
