package hawk

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// The converters shift in one step in every preset, so that a transfer takes one cycle.
//
// In both, a NaN keeps its sign and the top of its payload, and raises nothing. So any
// short word reads back as it was set, and a signalling one signals in the operation that uses it.

var short, long = format.Binary32, format.Binary64

// lengthen turns a short operand into a long one, exactly.
func lengthen(m *rtl.Module, o design.Options, word rtl.Bus) rtl.Bus {
	defer m.Enter("lengthener")()
	x := datapath.Unpack(short, word)
	places, _ := datapath.LeadingZeros(x.Significand) // a short subnormal is a normal long
	fraction := datapath.ShiftLeft(x.Significand, places, short.Precision()).DropHigh(1)
	rebiased := o.Add().Offset(x.Exponent.ZeroExtend(long.ExponentBits), long.Bias()-short.Bias())
	exponent := o.Add().Sub(rebiased, places.ZeroExtend(long.ExponentBits)).Value
	field := rtl.When(x.Zero.Not(), exponent).Or(rtl.Repeat(x.Infinite.Or(x.NaN), long.ExponentBits))

	// A short OV or UN may stand for an ordinary long number, so no symbol but INDET is true of it.
	return rtl.Choose(isSymbol(o, x), symbol(long, format.Indet, rtl.Low), rtl.Cat(x.Sign, field, fraction.PadLow(long.FractionBits)))
}

// shortening is a long number, aligned for rounding to the short format. A NaN has its payload in the significand.
type shortening struct {
	Number datapath.Unrounded
	Mode   datapath.Mode
}

// align is the first half of shortening. The answer register cuts the path between the halves.
func align(o design.Options, mode, word rtl.Bus) shortening {
	x := datapath.Unpack(long, word)
	wide := rtl.Cat(rtl.Low, x.Exponent)
	floor := long.Bias() + short.MinExponent()
	deficit := rtl.When(datapath.Below(wide, floor), o.Add().Sub(rtl.Const(wide.Width(), floor), wide).Value)
	n := datapath.Unrounded{
		Sign:        x.Sign,
		Exponent:    o.Add().Offset(wide, short.Bias()-long.Bias()), // the rounder ignores that of a subnormal
		Significand: datapath.ShiftRight(datapath.Fit(x.Significand, short.Precision()+datapath.RoundingBits), deficit),
		Special:     datapath.Special{NaN: x.NaN, Infinite: x.Infinite},
	}

	// What is beyond the long range is beyond the short one too.
	holds := func(s format.Symbol) rtl.Bit { return word.Low(format.SymbolFractionBits - 1).Is(int(s)) }
	same := rtl.Choose(holds(format.OV), symbol(short, format.OV, x.Sign),
		rtl.Choose(holds(format.UN), symbol(short, format.UN, x.Sign), symbol(short, format.Indet, rtl.Low)))
	n.Sign = rtl.Choose(isSymbol(o, x), same.Top(), n.Sign)
	n.Significand = rtl.Choose(isSymbol(o, x), same.Low(short.Precision()).PadLow(n.Significand.Width()), n.Significand)
	return shortening{Number: n, Mode: datapath.Mode{Code: mode}}
}

// round is the second half.
func (s shortening) round(m *rtl.Module, o design.Options) datapath.Rounded {
	n := s.Number
	var r datapath.Rounded
	words.Only(m, n.NaN.Not, func() {
		r = datapath.Rounder{Format: short, Tininess: o.Tininess, Add: o.Add(), Mode: s.Mode, Speaker: m}.Round(n)
	})

	makesSymbols, vanished := rtl.ConstBit(o.Symbols).And(s.Mode.IsNearest()), r.Flags.Underflow.And(r.Bits.DropHigh(1).IsZero())
	r.Bits = rtl.Choose(makesSymbols.And(r.Flags.Overflow), symbol(short, format.OV, n.Sign),
		rtl.Choose(makesSymbols.And(vanished), symbol(short, format.UN, n.Sign), r.Bits))

	// A NaN with no payload left would be an infinity, so it turns quiet.
	payload := n.Significand.DropHigh(1).High(short.FractionBits)
	nan := rtl.Cat(n.Sign, rtl.Repeat(rtl.High, short.ExponentBits), payload.Top().Or(payload.IsZero()), payload.DropHigh(1))
	r.Bits = rtl.Choose(n.NaN, nan, r.Bits)
	return r
}

// isSymbol is high for OV, UN and INDET, in a unit that has them.
func isSymbol(o design.Options, x datapath.Unpacked) rtl.Bit {
	return rtl.ConstBit(o.Symbols).And(x.NaN.AndNot(x.Signaling))
}

func symbol(f format.IEEE, s format.Symbol, sign rtl.Bit) rtl.Bus {
	word := format.Enhanced{Plain: f}.Word(s, false)
	return rtl.Cat(sign, rtl.BusOf(f.Width()-1, func(i int) rtl.Bit { return rtl.ConstBit(word.Bit(i)) }))
}
