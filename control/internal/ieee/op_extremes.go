package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var extremes = []format.Op{format.Min, format.Max, format.MinMag, format.MaxMag}

func init() {
	register(operation{
		codes: extremes,
		symbols: rules{
			symbols.Least: {format.Min}, symbols.LeastMagnitude: {format.MinMag},
			symbols.Greatest: {format.Max}, symbols.GreatestMagnitude: {format.MaxMag},
		},
		immediate: unit.extreme,
	})
}

// extreme is IEEE 754-2008's minNum and its kin: a quiet NaN loses to a number, and a signalling one gives a NaN.
func (u unit) extreme(x operands) []datapath.Rounded {
	o := u.order(x)
	aIsLess := rtl.Choose(x.Is(format.MinMag, format.MaxMag).AndNot(o.magnitudes.Equal), o.magnitudes.Less, o.precedes)
	takesA := x.b.NaN.Or(aIsLess.Xor(x.Is(format.Max, format.MaxMag)).AndNot(x.a.NaN))
	isNaN := o.signaling.Or(x.a.NaN.And(x.b.NaN))
	winner := u.nanOr(isNaN, rtl.Choose(takesA, u.word(x, 0), u.word(x, 1)))
	u.tellWinner(x, extremes, o, isNaN, takesA)
	return u.answer(x.Is(extremes...), winner, o.signaling)
}

func (u unit) tellWinner(x operands, ops []format.Op, o order, isNaN, takesA rtl.Bit) {
	x.Telling(u.Module, ops, func() {
		u.Say("Compare: {}.", rtl.Either(isNaN, rtl.Words("with these operands, this operation gives NaN"), rtl.Words("{}, so {} is chosen",
			words.Or(o.unordered, "a NaN loses to a number here", "below the sign, the bits are in order like an integer's"), words.Or(takesA, "a", "b"))))
	})
}

// nanOr is the canonical NaN while isNaN is high, and else the word.
func (u unit) nanOr(isNaN rtl.Bit, word rtl.Bus) rtl.Bus {
	nan, err := u.format.Parse("nan", format.NearestEven)
	if err != nil {
		return word // the format has none, so no operand is one
	}
	return rtl.Choose(isNaN, rtl.BigConst(word.Width(), nan.Int()), word)
}
