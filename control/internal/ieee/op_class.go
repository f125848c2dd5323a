package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Classify},
		symbols: rules{symbols.MovesBits: {format.Classify}},
		immediate: func(u unit, x operands) []datapath.Rounded {
			if !u.Has(format.Classify) {
				return nil // the result may be too narrow for the mask
			}
			mask := classMask(x.a)
			u.While(x.Is(format.Classify), func() {
				clues := "whether the exponent field is all zeros or all ones"
				if u.format.Specials != format.AsIEEE {
					clues = "the kind of number that the other bits make"
				}
				u.Say("The sign, and "+clues+", set one of ten bits, from quiet NaN down to minus infinity: {}.", rtl.Bits(mask))
			})
			return u.answer(x.Is(format.Classify), mask, rtl.Low)
		},
	})
}

// classMask lays the classes out as [format.ClassMask] does.
func classMask(a datapath.Unpacked) rtl.Bus {
	normal := rtl.Any(a.Zero, a.Subnormal, a.Infinite, a.NaN).Not()
	kinds := rtl.Cat(a.Infinite, normal, a.Subnormal, a.Zero)
	return rtl.Cat(a.NaN.AndNot(a.Signaling), a.Signaling, rtl.When(a.Sign.Not(), kinds), rtl.When(a.Sign, kinds.Reverse()))
}
