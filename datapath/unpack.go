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
	hidden, reserved, hasFraction := rtl.Label("hidden", field.Any()), rtl.Label("reserved", field.All()), rtl.Label("has_fraction", fraction.Any())
	nan := reserved.And(hasFraction)
	x := Unpacked{
		Sign:        word.Top(),
		Exponent:    field.Or(hidden.Not().Bus().ZeroExtend(f.ExponentBits)),
		Significand: rtl.Cat(hidden, fraction),
		Zero:        hidden.Or(hasFraction).Not(),
		Subnormal:   hasFraction.AndNot(hidden),
		Infinite:    reserved.AndNot(hasFraction),
		NaN:         nan,
		Signaling:   nan.AndNot(fraction.Top()),
	}
	switch f.Specials {
	case format.AsIEEE:
		return rtl.Label("", x)
	case format.OneNaN:
		x.NaN = reserved.And(fraction.All())
	case format.UnsignedZero:
		x.NaN, x.Zero = x.Zero.And(x.Sign), x.Zero.AndNot(x.Sign)
	case format.AllFinite:
		x.NaN = rtl.Low
	}
	x.Infinite, x.Signaling = rtl.Low, rtl.Low
	return rtl.Label("", x)
}

// UnpackFlushed is [Unpack], but reads a subnormal as a zero of its sign.
func UnpackFlushed(f format.IEEE, word rtl.Bus) Unpacked {
	x := Unpack(f, word)
	hidden := x.Significand.Top()
	x.Zero = hidden.Not()
	if f.Specials == format.UnsignedZero {
		x.Sign, x.Zero = x.Sign.AndNot(x.Subnormal), x.Zero.AndNot(x.NaN)
	}
	x.Significand, x.Subnormal = rtl.When(hidden, x.Significand), rtl.Low
	return rtl.Label("flushed", x)
}
