package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var signChanges = []format.Op{format.Neg, format.Abs, format.CopySign}

func init() {
	register(operation{
		codes:   signChanges,
		symbols: rules{symbols.MovesBits: signChanges},
		immediate: func(u unit, x operands) []datapath.Rounded {
			sign := x.Is(format.Neg).AndNot(x.a.Sign).Or(x.Is(format.CopySign).And(x.b.Sign))
			x.Telling(u.Module, signChanges, func() { u.Say("The sign bit becomes {}, and all the other bits are a's.", rtl.Count(sign)) })
			return u.answer(x.Is(signChanges...), rtl.Cat(sign, u.word(x, 0).DropHigh(1)), rtl.Low)
		},
	})
}
