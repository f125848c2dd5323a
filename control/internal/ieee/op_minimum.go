package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var minimums = []format.Op{format.MinNum, format.MaxNum, format.Minimum, format.Maximum}

func init() {
	register(operation{
		codes:     minimums,
		symbols:   rules{symbols.Least: {format.MinNum, format.Minimum}, symbols.Greatest: {format.MaxNum, format.Maximum}},
		immediate: unit.minimum,
	})
}

// minimum is the four of IEEE 754-2019. In min_num and max_num any NaN loses to a
// number, and in minimum and maximum it wins. A signalling one is invalid in all.
func (u unit) minimum(x operands) []datapath.Rounded {
	o := u.order(x)
	takesA := x.b.NaN.Or(o.precedes.Xor(x.Is(format.MaxNum, format.Maximum)).AndNot(x.a.NaN))
	// With symbols a NaN may be OV or UN, which must lose here. Their rule makes any other win.
	nanWins := x.Is(format.Minimum, format.Maximum).AndNot(rtl.ConstBit(u.Symbols))
	isNaN := x.a.NaN.And(x.b.NaN).Or(nanWins.And(o.unordered))
	u.tellWinner(x, minimums, o, isNaN, takesA)
	return u.answer(x.Is(minimums...), u.nanOr(isNaN, rtl.Choose(takesA, u.word(x, 0), u.word(x, 1))), o.signaling)
}
