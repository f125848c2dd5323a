package calculator

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// binaryOf returns the IEEE format with the values of the other side of a conversion.
func (u unit) binaryOf(op format.Op) format.IEEE {
	for _, side := range []format.Format{op.Operand(u.Format), op.Result(u.Format)} {
		if f, ok := side.(format.IEEE); ok {
			return f
		}
	}
	return format.Extended{}.Hidden()
}

// staysNormal reports whether no number of the unit is subnormal, or less, once it is converted.
func (u unit) staysNormal(op format.Op) bool {
	return -1<<(u.ExponentBits-1)-u.Precision >= u.binaryOf(op).MinExponent()
}

// unpackBinary takes apart a word of an IEEE format, or of the extended one, whose unit bit is stored.
func unpackBinary(from format.Format, word rtl.Bus) datapath.Unpacked {
	if f, ok := from.(format.IEEE); ok {
		return datapath.Unpack(f, word)
	}
	f := format.Extended{}.Hidden()
	x := datapath.Unpack(f, rtl.Cat(word.DropLow(f.Precision()), word.Low(f.FractionBits)))
	x.Significand = word.Low(f.Precision())
	return x
}

// storeBinary writes out the hidden bit if the format is the extended one.
func storeBinary(to format.Format, word rtl.Bus) rtl.Bus {
	extended, ok := to.(format.Extended)
	if !ok {
		return word
	}
	f := extended.Hidden()
	return rtl.Cat(word.DropLow(f.FractionBits), datapath.Unpack(f, word).Significand)
}
