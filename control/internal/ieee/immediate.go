package ieee

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// immediate computes the operations that only look at their operands. For any other it gives zeros.
func (u unit) immediate(x operands) datapath.Rounded {
	defer u.Enter("comparator")()
	a, b := x.a, x.b
	wordA, wordB := x.words[0].Low(u.format.Width()), x.words[1].Low(u.format.Width())
	var results []datapath.Rounded
	give := func(applies rtl.Bit, result rtl.Value, invalid rtl.Bit) {
		results = append(results, rtl.When(applies, datapath.Rounded{Bits: u.asResult(result.Bus()), Flags: datapath.Flags{Invalid: invalid}}))
	}

	magnitudes := datapath.Compare(wordA.DropHigh(1), wordB.DropHigh(1))
	// In this order -0 comes before +0.
	precedes := rtl.Choose(a.Sign, b.Sign.Not().Or(magnitudes.Greater()), magnitudes.Less.AndNot(b.Sign))
	unordered, signaling, zeros := a.NaN.Or(b.NaN), a.Signaling.Or(b.Signaling), a.Zero.And(b.Zero)

	equal := magnitudes.Equal.AndNot(a.Sign.Xor(b.Sign)).Or(zeros).AndNot(unordered)
	less := precedes.AndNot(zeros.Or(unordered))
	give(x.Is(format.Eq), equal, signaling)
	give(x.Is(format.EqSignaling), equal, unordered)
	give(x.Is(format.Lt), less, unordered)
	give(x.Is(format.LtQuiet), less, signaling)
	give(x.Is(format.Le), less.Or(equal), unordered)
	give(x.Is(format.LeQuiet), less.Or(equal), signaling)

	aIsLess := rtl.Choose(x.Is(format.MinMag, format.MaxMag).AndNot(magnitudes.Equal), magnitudes.Less, precedes)
	takesA := b.NaN.Or(aIsLess.Xor(x.Is(format.Max, format.MaxMag)).AndNot(a.NaN))
	quietNaN := rtl.Cat(rtl.Low, rtl.Repeat(rtl.High, u.format.ExponentBits+1)).PadLow(u.format.Width())
	extreme := rtl.Choose(signaling.Or(a.NaN.And(b.NaN)), quietNaN, rtl.Choose(takesA, wordA, wordB))
	give(x.Is(format.Min, format.Max, format.MinMag, format.MaxMag), extreme, signaling)

	sign := x.Is(format.Neg).AndNot(a.Sign).Or(x.Is(format.CopySign).And(b.Sign))
	give(x.Is(format.Neg, format.Abs, format.CopySign), rtl.Cat(sign, wordA.DropHigh(1)), rtl.Low)

	if u.Has(format.Classify) {
		give(x.Is(format.Classify), classMask(a), rtl.Low)
	}
	return rtl.Merge(results...)
}

// classMask lays the classes out as [format.ClassMask] does.
func classMask(a datapath.Unpacked) rtl.Bus {
	normal := rtl.Any(a.Zero, a.Subnormal, a.Infinite, a.NaN).Not()
	kinds := rtl.Cat(a.Infinite, normal, a.Subnormal, a.Zero)
	return rtl.Cat(a.NaN.AndNot(a.Signaling), a.Signaling, rtl.When(a.Sign.Not(), kinds), rtl.When(a.Sign, kinds.Reverse()))
}
