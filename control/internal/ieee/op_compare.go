package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var comparisons = []format.Op{format.Eq, format.Lt, format.Le, format.EqSignaling, format.LtQuiet, format.LeQuiet}

func init() {
	register(operation{
		codes: comparisons,
		symbols: rules{
			symbols.Equality: {format.Eq, format.EqSignaling},
			symbols.Ordering: {format.Lt, format.Le, format.LtQuiet, format.LeQuiet},
		},
		immediate: unit.compare,
	})
}

// order is how a stands to b.
type order struct {
	magnitudes           datapath.Order
	precedes             rtl.Bit // a is less, or is -0 where b is +0
	unordered, signaling rtl.Bit // an operand is a NaN, or a signalling one
}

func (u unit) order(x operands) order {
	a, b := x.a, x.b
	magnitudes := datapath.Compare(u.word(x, 0).DropHigh(1), u.word(x, 1).DropHigh(1))
	return order{
		magnitudes: magnitudes,
		precedes:   rtl.Choose(a.Sign, b.Sign.Not().Or(magnitudes.Greater()), magnitudes.Less.AndNot(b.Sign)),
		unordered:  a.NaN.Or(b.NaN), signaling: a.Signaling.Or(b.Signaling),
	}
}

func (u unit) compare(x operands) []datapath.Rounded {
	o, zeros := u.order(x), x.a.Zero.And(x.b.Zero)
	equal := rtl.Label("equal", o.magnitudes.Equal.AndNot(x.a.Sign.Xor(x.b.Sign)).Or(zeros).AndNot(o.unordered))
	less := rtl.Label("less", o.precedes.AndNot(zeros.Or(o.unordered)))
	x.Telling(u.Module, comparisons, func() {
		u.Say("Compare: {}.", rtl.Either(o.unordered, rtl.Words("a NaN is neither less than, equal to nor greater than anything"),
			rtl.Words("below the sign, the bits are in order like an integer's, and the two zeros are equal; so a is {} b",
				rtl.Either(equal, rtl.Words("equal to"), words.Or(less, "less than", "greater than")))))
	})
	return slices.Concat(
		u.answer(x.Is(format.Eq), equal, o.signaling),
		u.answer(x.Is(format.EqSignaling), equal, o.unordered),
		u.answer(x.Is(format.Lt), less, o.unordered),
		u.answer(x.Is(format.LtQuiet), less, o.signaling),
		u.answer(x.Is(format.Le), less.Or(equal), o.unordered),
		u.answer(x.Is(format.LeQuiet), less.Or(equal), o.signaling))
}
