package symbols

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// tellStandIns says what the plain unit is given in the place of each symbol, and why its mode may change.
func (u unit) tellStandIns(op decoded, x [3]operand, unIsZero [3]rtl.Bit, v verdict, symbolic rtl.Bit) {
	defer u.Aside()()
	for i, one := range x {
		standIn := rtl.Either(one.OV, words.Or(op.follows(ToInteger), "infinity", "L"), words.Or(unIsZero[i], "0", "m"))
		u.While(one.isSymbol(), func() {
			u.Say("Symbols: "+"abc"[i:i+1]+" is {}{}. {}", words.Minus(one.Sign),
				words.Or(one.OV, "OV, some magnitude above the largest number, L", "UN, some magnitude between 0 and the smallest number, m"),
				rtl.Either(op.takesExtreme().Or(op.follows(Root)), rtl.Words("The plain unit sees it as a quiet NaN."),
					rtl.Words("The plain unit computes with {}{} as a stand-in.", words.Minus(one.Sign), standIn)))
		})
	}
	u.While(v.TestsOV.Or(v.TestsUN).AndNot(v.Certain.Or(v.Indet)), func() {
		u.Say("Whatever the mode, it rounds {}.", words.Or(v.TestsOV,
			"toward zero, to find the least magnitude that the result may have", "away from zero, to find the greatest magnitude that the result may have"))
	})
	u.While(v.Nudged, func() {
		u.Say("A UN moves a number only in a mode that rounds the way that it pulls; in any other, its stand-in is 0.")
	})
	u.While(symbolic, func() {
		u.Say("The plain unit's result and flags may be replaced at the end.")
		words.Conclude(u.Module, "An operand is a symbol, so what the plain unit found is not the last word.")
	})
}

// naming has the wires that turn a plain result into a symbol.
type naming struct {
	isOV, isUN, isIndet rtl.Bit
	plainIsNaN          rtl.Bit
	result              rtl.Bus
}

func (u unit) tellResult(p plan, n naming) {
	defer u.Aside()()
	v, named := p.Verdict, rtl.Any(n.isOV, n.isUN, n.isIndet)
	name := rtl.Either(n.isIndet, rtl.Words("INDET"), rtl.Words("{}{}", words.Minus(n.result.Top()), words.Or(n.isOV, "OV", "UN")))

	const noSymbol = "no one symbol is true for every value that the operands may stand for"
	untested := rtl.Either(n.isOV, rtl.Words("all that is known is that its magnitude is above the largest number"),
		rtl.Either(n.isUN, rtl.Words("it is not truly zero, but its magnitude is below the smallest number"),
			words.Or(n.plainIsNaN, "a NaN says nothing of the true value", noSymbol)))
	tested := rtl.Either(v.TestsOV,
		words.Or(n.isOV, "even the least magnitude that it may have reaches L", "the stand-ins do not reach L, so the true value may lie on either side of L"),
		words.Or(n.isUN, "even the greatest magnitude that it may have is no more than m", "the stand-ins give more than m, so the true value may lie on either side of m"))
	reason := rtl.Either(v.Indet, rtl.Words(noSymbol),
		rtl.Either(v.TestsOV.Or(v.TestsUN), rtl.Either(v.Certain, rtl.Words("that is true for every value that the operands may stand for"), tested), untested))

	u.While(named, func() {
		u.Say("Symbols: on its way out, the plain unit's result is replaced by {}, which is {}.", name, words.Hex(n.result))
		words.Conclude(u.Module, "In the end the result is {}, because {}.", name, reason)
	})
	u.While(p.Symbolic.AndNot(named), func() {
		u.Say("Symbols: no symbol is needed, and the result is {}.", words.Hex(n.result))
		words.Conclude(u.Module, "In the end the plain unit's value stands, because {}.",
			words.Or(v.Nudged, "a UN is too small to move a number by more than the mode's rounding", "it is the same for every value that the symbol may stand for"))
	})
}

// tellSymbolic says what an operand that is a symbol does to a comparison and to the flags.
func (u unit) tellSymbolic(v verdict, raised, quiet datapath.Flags) {
	defer u.Aside()()
	u.While(v.Compared, func() {
		answer := words.Or(v.Holds, "true", "false")
		u.Say("Symbols: the order 0 < UN < a number < OV < infinity decides, and not the stand-ins. The answer is {}.", answer)
		words.Conclude(u.Module, "In the end the answer is {}, because the comparison {}.", answer,
			words.Or(v.Holds, "holds for every value that the operands may stand for", "is not sure to hold for the values that the operands may stand for"))
	})
	for _, flag := range []struct {
		name         string
		plain, final rtl.Bit
	}{{"Overflow", raised.Overflow, quiet.Overflow}, {"Underflow", raised.Underflow, quiet.Underflow}, {"Inexact", raised.Inexact, quiet.Inexact}} {
		u.While(flag.plain.AndNot(flag.final), func() {
			words.Conclude(u.Module, flag.name+" is withdrawn, because a symbol raises nothing for what was known already.")
		})
		u.While(flag.final.AndNot(flag.plain), func() {
			words.Conclude(u.Module, flag.name+" rises, because the UN moved a number to zero, though the true result is not zero.")
		})
	}
}
