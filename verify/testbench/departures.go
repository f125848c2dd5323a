package testbench

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// isOpen reports whether departures give a case answers that do not lie around the right one.
func (v *vector) isOpen(allowed device.Departures) bool {
	open := func(f format.Format, word format.Word) bool {
		switch f.Value(word).Class {
		case format.Finite:
			return allowed.FlushesSubnormals && isSubnormal(f, word)
		case format.Infinite:
			return allowed.IgnoresInfinities
		default:
			return allowed.IgnoresNaNs
		}
	}
	for i, f := range v.operation.Operands {
		if open(f, v.Operand(i)) {
			return true
		}
	}
	result, flags := v.operation.Result, v.want.Flags
	if open(result, v.want.Result) || allowed.IgnoresInfinities && flags&format.Overflow != 0 {
		return true
	}
	// A tiny result may have been rounded up to the least normal number, or down to zero.
	binary, isBinary := result.(format.IEEE)
	isLeastNormal := isBinary && v.want.Result.WithBit(result.Width()-1, false) == format.Word{}.WithBit(binary.FractionBits, true)
	return allowed.FlushesSubnormals && (flags&format.Underflow != 0 || isLeastNormal && flags&format.Inexact != 0)
}

func isSubnormal(f format.Format, word format.Word) bool {
	binary, ok := f.(format.IEEE)
	bits := word.WithBit(f.Width()-1, false).Int().BitLen()
	return ok && bits > 0 && bits < binary.Precision()
}

// tolerance has the constants by which the testbench compares a user's results of one format.
type tolerance struct {
	Name string
	// Mask has the bits of the result port that count.
	Mask string
	// Bias, if there is one, puts two's complement in the order of its bits.
	Bias string
	// Sign is the sign bit, if there is one, and Highest the largest magnitude that is no NaN.
	Sign, Highest string
	Ulps          string
	// NaN is set for a format that has its one in the place of -0.
	NaN string
}

// toleranceOf follows the rules by which package verify judges a user's design.
func toleranceOf(d *device.Device, v *vector) tolerance {
	var ones, sign format.Word
	for limb := range ones {
		ones[limb] = ^uint64(0)
	}
	f, width := v.operation.Result, len(d.Ports.Result.Nets)
	t, top, mask := tolerance{Name: f.Name()}, format.Word{}.WithBit(f.Width()-1, true), ones.Low(f.Width())
	highest, ulps := mask, uint64(0)
	integer, isInteger := f.(format.Integer)
	binary, isBinary := f.(format.IEEE)
	switch infinity, err := f.Parse("inf", format.NearestEven); {
	case f == format.Truth:
	case isInteger && v.want.Flags&format.Invalid != 0:
		t.Name, mask, highest = "any integer, from an invalid conversion", format.Word{}, format.Word{}
	case isInteger:
		if ulps = d.Allowed.Ulps; integer.Signed {
			t.Bias = literal(top, width)
		}
	case isBinary && binary.Specials != format.AsIEEE:
		sign, highest, ulps = top, ones.Low(f.Width()-1).WithBit(0, binary.Specials != format.OneNaN), d.Allowed.Ulps
		if binary.Specials == format.UnsignedZero {
			t.NaN = literal(top, width)
		}
	case err == nil && f.Value(infinity).Class == format.Infinite:
		sign, highest, ulps = top, infinity, d.Allowed.Ulps
	}
	t.Mask, t.Sign, t.Highest = literal(mask, width), literal(sign, width), literal(highest, width)
	t.Ulps = literal(format.Word{min(ulps, mask[0])}, width)
	return t
}
