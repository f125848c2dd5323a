package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// packing is a word's fields, and what overrides them: nan first, and largest over infinite.
type packing struct {
	sign                   rtl.Bit
	field, fraction        rtl.Bus
	nan, infinite, largest rtl.Bit
}

// pack gives, for an infinity or a NaN that the format lacks, what stands in its place.
func (r Rounder) pack(p packing) rtl.Bus {
	if r.Edges.Saturates || r.Format.Specials == format.AllFinite {
		p.largest = p.infinite.AndNot(p.nan)
	}
	p.nan, p.infinite, p.largest = rtl.Label("gives_nan", p.nan), rtl.Label("gives_infinity", p.infinite), rtl.Label("gives_largest", p.largest)
	magnitude := rtl.Cat(p.field, p.fraction)
	onesIf := func(condition rtl.Bit) rtl.Bus { return magnitude.Or(rtl.Repeat(condition, magnitude.Width())) }
	switch r.Format.Specials {
	case format.OneNaN:
		magnitude = onesIf(p.nan.Or(p.infinite))
		return rtl.Cat(p.sign, magnitude.DropLow(1), magnitude.Bit(0).AndNot(p.largest))
	case format.UnsignedZero:
		nan := p.nan.Or(p.infinite.AndNot(p.largest))
		return rtl.Cat(nan.Or(p.sign.And(p.largest.Or(magnitude.Any()))), rtl.When(nan.Not(), onesIf(p.largest)))
	case format.AllFinite:
		return rtl.Cat(p.sign, rtl.When(p.nan.Not(), onesIf(p.largest)))
	default:
		return p.asIEEE()
	}
}

func (p packing) asIEEE() rtl.Bus {
	reserved := rtl.Label("reserved", p.nan.Or(p.infinite))
	field := rtl.Label("field", p.field.Or(rtl.Repeat(reserved, p.field.Width())))
	fraction := rtl.Label("fraction", rtl.When(reserved.Not(), p.fraction).Or(rtl.Repeat(p.largest, p.fraction.Width())))
	return rtl.Cat(p.sign, field.DropLow(1), field.Bit(0).AndNot(p.largest), fraction.Top().Or(p.nan), fraction.DropHigh(1))
}
