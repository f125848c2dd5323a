package format

// Specials says which words of a binary format are no ordinary numbers.
type Specials uint8

// Only the first has infinities and signalling NaNs. In the others the top exponent holds numbers.
const (
	// AsIEEE keeps the top exponent for infinities and NaNs.
	AsIEEE Specials = iota
	// OneNaN has a NaN of each sign, with every other bit set.
	OneNaN
	// UnsignedZero has its one NaN in place of -0, and a bias that is greater by one.
	UnsignedZero
	// AllFinite has no NaN.
	AllFinite
)

// specialsSuffixes end a format's name, as in ml_dtypes.
var specialsSuffixes = map[Specials]string{OneNaN: "fn", UnsignedZero: "fnuz", AllFinite: "fn"}

// Edges says what becomes of numbers at the two ends of a binary format's range. The zero value is IEEE 754.
type Edges struct {
	// Saturates gives the largest number in place of an infinite result, and of what stands for one.
	Saturates bool
	// Flushes reads a subnormal operand as zero, and gives zero for a tiny result.
	Flushes bool
}
