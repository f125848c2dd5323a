package symbols

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// conclude turns the plain unit's outcome into the enhanced one.
func (u unit) conclude(p plan, plain design.Outcome) design.Outcome {
	defer u.Enter("symbol_result")()
	v, raised := p.Verdict, datapath.FlagsOf(plain.Flags)
	result, nudgedToZero := plain.Result, rtl.Low
	for i, g := range u.groups(format.Op.Result) {
		var word rtl.Bus
		var zero rtl.Bit
		words.Only(u.Module, func() rtl.Bit { return p.Result.Bit(i).AndNot(plain.NoResult) }, func() {
			word, zero = u.concludeIn(g.format, p, plain.Result.Low(g.format.Width()), raised)
		})
		result = rtl.Choose(p.Result.Bit(i), word.ZeroExtend(result.Width()), result)
		nudgedToZero = nudgedToZero.Or(rtl.All(p.Result.Bit(i), zero, v.Nudged, p.Nearest.Not()))
	}
	result = rtl.Choose(v.Compared, v.Holds.Bus().ZeroExtend(result.Width()), result)

	// A symbol raises nothing for what is known already: only a nudge out of range is news.
	nudgedOver := v.Nudged.And(raised.Overflow)
	quiet := datapath.Flags{
		Invalid: raised.Invalid, DivideByZero: raised.DivideByZero,
		Overflow: nudgedOver, Underflow: nudgedToZero, Inexact: nudgedOver.Or(nudgedToZero),
	}
	u.While(p.Symbolic, func() { u.tellSymbolic(v, raised, quiet) })
	return design.Outcome{Result: result, Flags: rtl.Choose(p.Symbolic, quiet, raised).Bus(), NoResult: plain.NoResult}
}

// concludeIn returns a result in one format, and whether the plain one was zero.
func (u unit) concludeIn(f format.Carrier, p plan, word rtl.Bus, raised datapath.Flags) (result rtl.Bus, zero rtl.Bit) {
	v, x, ends := p.Verdict, u.read(f, word), endsOf(f)
	sign, magnitude := word.Top(), word.DropHigh(1)
	tested := v.TestsOV.Or(v.TestsUN)
	passes := v.Certain.Or(magnitude.Equal(rtl.Choose(v.TestsOV, ends.largest, ends.smallest)).AndNot(sign.Xor(v.Sign)))

	// A trapped result keeps its digits, and becomes a symbol only where wrapping fails.
	overflowed := raised.Overflow.And(rtl.Choose(p.Traps.Overflow, x.NaN, p.Nearest))
	vanished := rtl.All(raised.Underflow, p.Symbolic.Not(), rtl.Choose(p.Traps.Underflow, x.NaN.And(rtl.ConstBit(wrapsPastSubnormals(f))), x.Zero.And(p.Nearest)))
	isOV, isUN := rtl.Choose(tested, v.TestsOV.And(passes), overflowed), rtl.Choose(tested, v.TestsUN.And(passes), vanished)
	isIndet := v.Indet.Or(rtl.Any(tested, x.NaN, rtl.All(v.Nudged, x.Zero, p.Nearest)).AndNot(isOV.Or(isUN)))

	symbol := func(s format.Symbol) rtl.Bus { return constant(f, format.Enhanced{Plain: f}.Word(s, false)) }
	magnitude = rtl.Choose(rtl.Any(isIndet, isOV, isUN),
		rtl.Choose(isIndet, symbol(format.Indet), rtl.Choose(isOV, symbol(format.OV), symbol(format.UN))), magnitude)
	result = rtl.Cat(rtl.Choose(tested.Or(v.Nudged.And(x.Zero)), v.Sign, sign).AndNot(isIndet), magnitude)
	u.tellResult(p, naming{isOV, isUN, isIndet, x.NaN, result})
	return result, x.Zero
}

// wrapsPastSubnormals reports whether a result too small to wrap is always below the smallest number.
func wrapsPastSubnormals(f format.Carrier) bool {
	binary, ok := f.(format.IEEE)
	return !ok || 3<<(binary.ExponentBits-2) >= binary.FractionBits
}
