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
			stays := rtl.Low
			if !u.format.Range().NegativeZero {
				stays = x.a.Zero.Or(x.a.NaN)
			}
			sign = rtl.Choose(stays, x.a.Sign, sign)
			x.Telling(u.Module, signChanges, func() {
				u.Say("{}", rtl.Either(stays, rtl.Words("In this format the top bit tells 0 from NaN, and neither has a sign, so a stays as it is."),
					rtl.Words("The sign bit becomes {}, and all the other bits are a's.", rtl.Count(sign))))
			})
			return u.answer(x.Is(signChanges...), rtl.Cat(sign, u.word(x, 0).DropHigh(1)), rtl.Low)
		},
	})
}
