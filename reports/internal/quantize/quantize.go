// Package quantize turns float64 values into the words of any format, as workloads are prepared for hardware:
// to nearest, ties to even, and a value beyond the range becomes the largest number of its sign.
package quantize

import (
	"math"
	"strconv"

	"github.com/fpusim/fpusim/datapath/format"
)

// Fate is what became of a value, beyond being rounded.
type Fate uint8

// The fates.
const (
	Kept      Fate = iota
	Saturated      // it rounded to more than the largest number
	Vanished       // it was not zero, and became zero
)

// Quantizer converts values to one format.
type Quantizer struct {
	format format.Format
	limits format.Range
	// binary is the format if float64 holds all its numbers, and else zero.
	binary             format.IEEE
	largest, sign, nan uint64 // as its bits
}

// New prepares a format.
func New(f format.Format) *Quantizer {
	q := &Quantizer{format: f, limits: f.Range()}
	if binary, ok := f.(format.IEEE); ok && binary.ExponentBits <= format.Binary64.ExponentBits && binary.FractionBits <= format.Binary64.FractionBits {
		largest, _ := f.Parse("0x1p+2000", format.TowardZero) // every format reads numbers
		nan, _ := f.Parse("nan", format.NearestEven)          // a format with none is given none
		q.binary, q.largest, q.sign, q.nan = binary, largest[0], 1<<(f.Width()-1), nan[0]
	}
	return q
}

// FitsFloat64 reports whether [Quantizer.Float64] can read the format's words.
func (q *Quantizer) FitsFloat64() bool { return q.sign != 0 }

// Word converts a value. An infinity stays one if the format has them. A NaN is only for a format that has one.
func (q *Quantizer) Word(x float64) (format.Word, Fate) {
	if !q.FitsFloat64() {
		return q.parsed(x)
	}
	if math.IsNaN(x) {
		return format.Word{q.nan}, Kept
	}
	bits, fate := q.magnitude(math.Abs(x))
	if math.Signbit(x) && (bits != 0 || q.limits.NegativeZero) {
		bits |= q.sign
	}
	return format.Word{bits}, fate
}

func (q *Quantizer) magnitude(x float64) (uint64, Fate) {
	switch {
	case x == 0:
		return 0, Kept
	case math.IsInf(x, 0) && q.limits.Infinities:
		return q.largest + 1, Kept
	case math.IsInf(x, 0):
		return q.largest, Saturated
	}
	// The hidden bit, and a carry out of the significand, add to the exponent field.
	least, places := q.binary.MinExponent(), q.binary.FractionBits
	exponent := max(math.Ilogb(x), least)
	switch bits := uint64(exponent-least)<<places + uint64(math.RoundToEven(math.Ldexp(x, places-exponent))); {
	case bits > q.largest:
		return q.largest, Saturated
	case bits == 0:
		return 0, Vanished
	default:
		return bits, Kept
	}
}

// parsed goes through text, which every format reads.
func (q *Quantizer) parsed(x float64) (format.Word, Fate) {
	text := strconv.FormatFloat(x, 'x', -1, 64)
	switch {
	case math.IsNaN(x), math.IsInf(x, 0) && q.limits.Infinities:
		word, _ := q.format.Parse(text, format.NearestEven)
		return word, Kept
	case math.IsInf(x, 0):
		word, _ := q.parsed(math.Copysign(math.MaxFloat64, x))
		return word, Saturated
	}
	word, err := q.format.Parse(text, format.NearestEven)
	switch value := q.format.Value(word); {
	case err != nil, value.Class != format.Finite:
		word, _ = q.format.Parse(text, format.TowardZero)
		return word, Saturated
	case x != 0 && value.Coefficient.Sign() == 0:
		return word, Vanished
	}
	return word, Kept
}

// Float64 returns what a word stands for, in a format that [Quantizer.FitsFloat64]. An infinity gives NaN too.
func (q *Quantizer) Float64(bits uint64) float64 {
	magnitude, places := bits&(q.sign-1), q.binary.FractionBits
	if magnitude > q.largest || bits&q.sign != 0 && magnitude == 0 && !q.limits.NegativeZero {
		return math.NaN()
	}
	binades := max(magnitude>>places, 1) - 1
	x := math.Ldexp(float64(magnitude-binades<<places), int(binades)+q.binary.MinExponent()-places)
	if bits&q.sign != 0 {
		return -x
	}
	return x
}

// IsSubnormal reports whether a word of an IEEE format is.
func (q *Quantizer) IsSubnormal(word format.Word) bool {
	f, ok := q.format.(format.IEEE)
	magnitude := word.Low(q.format.Width() - 1)
	return ok && magnitude != format.Word{} && magnitude == word.Low(f.FractionBits)
}

// An MX scale byte s stands for 2^(s - ScaleBias), and BlockLength elements share one.
const (
	ScaleBias   = 127
	BlockLength = 32
)

// Scale returns the exponent of the MX scale of a block, by its largest finite magnitude.
func (q *Quantizer) Scale(block []float64) int {
	largest := 0.0
	for _, x := range block {
		if x = math.Abs(x); x > largest && !math.IsInf(x, 0) {
			largest = x
		}
	}
	if largest == 0 {
		return -ScaleBias
	}
	return min(max(math.Ilogb(largest)-int(q.limits.MaxExponent), -ScaleBias), ScaleBias)
}
