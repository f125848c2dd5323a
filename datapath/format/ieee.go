package format

import "fmt"

// IEEE is a binary format under the rules of IEEE 754, but for what Specials says.
type IEEE struct {
	ExponentBits int
	FractionBits int // as stored, without the hidden bit
	Specials     Specials
}

// The formats that have a name of their own.
var (
	Binary16  = IEEE{ExponentBits: 5, FractionBits: 10}
	BFloat16  = IEEE{ExponentBits: 8, FractionBits: 7}
	Binary32  = IEEE{ExponentBits: 8, FractionBits: 23}
	Binary64  = IEEE{ExponentBits: 11, FractionBits: 52}
	Binary128 = IEEE{ExponentBits: 15, FractionBits: 112}
)

var ieeeNames = map[IEEE]string{Binary16: "binary16", BFloat16: "bfloat16", Binary32: "binary32", Binary64: "binary64", Binary128: "binary128"}

// Name implements [Format].
func (f IEEE) Name() string {
	if name, ok := ieeeNames[f]; ok {
		return name
	}
	return fmt.Sprintf("e%dm%d", f.ExponentBits, f.FractionBits) + specialsSuffixes[f.Specials]
}

// Width implements [Format].
func (f IEEE) Width() int { return 1 + f.ExponentBits + f.FractionBits }

// Fields implements [Format].
func (f IEEE) Fields() []Field {
	return []Field{
		{Name: "sign", Low: f.Width() - 1, Width: 1},
		{Name: "exponent", Low: f.FractionBits, Width: f.ExponentBits},
		{Name: "fraction", Low: 0, Width: f.FractionBits},
	}
}

// Precision returns the bits of the significand, the hidden one included.
func (f IEEE) Precision() int { return f.FractionBits + 1 }

// Bias returns the exponent field of 1.0.
func (f IEEE) Bias() int {
	if f.Specials == UnsignedZero {
		return 1 << (f.ExponentBits - 1)
	}
	return 1<<(f.ExponentBits-1) - 1
}

// MaxExponent returns the exponent of the largest finite number.
func (f IEEE) MaxExponent() int {
	if f.Specials == AsIEEE {
		return f.Bias()
	}
	return 1<<f.ExponentBits - 1 - f.Bias()
}

// MinExponent returns the exponent of the smallest normal number.
func (f IEEE) MinExponent() int { return 1 - f.Bias() }

func (IEEE) sealed() {}

// maxExponentBits is that of binary256, the widest format that a Word holds.
const maxExponentBits = 19

// ieeeSized returns nil for a name that is not eXmY.
func ieeeSized(name string) (Format, error) {
	var f IEEE
	if !scanExactly(name, "e%dm%d", &f.ExponentBits, &f.FractionBits) {
		return nil, nil
	}
	if f.ExponentBits < 2 || f.ExponentBits > maxExponentBits || f.FractionBits < 1 || f.FractionBits >= MaxWidth-f.ExponentBits {
		return nil, fmt.Errorf("format %q is out of range: eXmY takes X from 2 to %d, Y from 1, and at most %d bits with the sign",
			name, maxExponentBits, MaxWidth)
	}
	return f, nil
}
