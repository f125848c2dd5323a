package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// readSymbols is the [symbols.Reader] of the binary formats.
func readSymbols(carrier format.Carrier, word rtl.Bus) symbols.Reading {
	f := carrier.(format.IEEE)
	x := datapath.Unpack(f, word)
	holds := func(s format.Symbol) rtl.Bit {
		return x.NaN.AndNot(x.Signaling).And(word.Low(format.SymbolFractionBits - 1).Is(int(s)))
	}
	one := rtl.Const(f.ExponentBits, f.Bias()).PadLow(f.Width() - 1)
	return symbols.Reading{
		Zero: x.Zero, Infinite: x.Infinite, NaN: x.NaN, OV: holds(format.OV), UN: holds(format.UN),
		AtMostOne: datapath.Compare(one, word.DropHigh(1)).Less.Not(),
	}
}
