package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Unpacked is an IEEE number taken apart. If it is finite, its magnitude is
// Significand, with one bit above the point, times 2^(Exponent - bias).
type Unpacked struct {
	Sign        rtl.Bit
	Exponent    rtl.Bus // biased and unsigned; 1 for a subnormal or a zero
	Significand rtl.Bus // with the hidden bit

	Zero, Subnormal, Infinite, NaN, Signaling rtl.Bit
}

// Unpack takes a word of the format apart.
func Unpack(f format.IEEE, word rtl.Bus) Unpacked {
	fraction, field := word.Low(f.FractionBits), word.DropLow(f.FractionBits).DropHigh(1)
	hidden, reserved, hasFraction := field.Any(), field.All(), fraction.Any()
	nan := reserved.And(hasFraction)
	return Unpacked{
		Sign:        word.Top(),
		Exponent:    field.Or(hidden.Not().Bus().ZeroExtend(f.ExponentBits)),
		Significand: rtl.Cat(hidden, fraction),
		Zero:        hidden.Or(hasFraction).Not(),
		Subnormal:   hasFraction.AndNot(hidden),
		Infinite:    reserved.AndNot(hasFraction),
		NaN:         nan,
		Signaling:   nan.AndNot(fraction.Top()),
	}
}
