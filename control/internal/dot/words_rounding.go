package dot

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// The rounder tells the rounding of the last step. These words tell what it cannot: the special
// cases, the results of earlier steps and their flags, and a truncation, which happens before it.

// shown is a normalized total with the exponent that it has as a number.
func (u unit) shown(n number, point rtl.Point) rtl.Phrase {
	return u.timesPower(n.Sign, point.Of(n.Significand), rtl.Choose(n.Significand.Top(), n.Exponent, rtl.Const(u.exponentBits, 1)))
}

func (u unit) sayNormalized(n normalized, seen classes) {
	defer u.Aside()()
	u.While(seen.finite(), func() {
		point := rtl.Point{Whole: 1, Places: words.Fixed(u.keptFraction()), Rounds: true}
		u.Say("{}", rtl.Either(n.zero, rtl.Words("The sum is zero."), rtl.Words("The sum is normalized{} to {}.",
			rtl.Words(", as far as the least exponent allows,").Unless(n.Significand.Top()), u.shown(n.number, point))))
	})
	u.While(seen.finite().Not(), func() {
		u.Say("{}, so the digits of the terms do not matter.", rtl.Either(seen.PlusInfinity.And(seen.MinusInfinity),
			rtl.Words("Infinite terms of both signs have no sum"),
			rtl.Either(seen.Invalid, rtl.Words("An operand is a signalling NaN, or a product is of zero and infinity"),
				rtl.Either(seen.NaN, rtl.Words("A term is NaN"), rtl.Words("A term is {}infinity", words.Minus(seen.MinusInfinity))))))
	})
}

func (u unit) sayHandedOn(rounded datapath.Rounded) {
	defer u.Aside()()
	how := rtl.Words(", {},", words.Or(rtl.ConstBit(u.truncates()), "truncated", "rounded")).If(rounded.Flags.Inexact)
	u.Say("The step's result{} is {}. That is the next step's c.", how, u.addendWords(u.unpackAddend(rounded.Bits)))
}

// sayTruncated takes the place of the rounder's words.
func (u unit) sayTruncated(n normalized, finite rtl.Bit, rounded datapath.Rounded) {
	defer u.Aside()()
	kept, dropped := n.number, rtl.When(finite, n.Significand.Low(datapath.RoundingBits))
	kept.Significand = n.Significand.DropLow(datapath.RoundingBits)
	left := rtl.Words("Truncate: {} is left. ", u.shown(kept, rtl.Point{Whole: 1, Places: words.Fixed(u.keptFraction())}))
	u.Say("{}The result is packed as {}.", left.If(finite).Unless(n.zero), words.Hex(rounded.Bits))
	u.While(finite, func() {
		words.Conclude(u.Module, "The sum is truncated to {} fraction bits, and never rounded up. {} dropped there.",
			words.Int(u.keptFraction()), words.Or(dropped.Any(), "Some ones are", "Nothing is"))
	})
	for i, label := range []string{"sticky", "round", "guard", "increment"} {
		u.Tell(netlist.Fact, label, rtl.Count(rtl.Cat(rtl.Low, dropped).Bit(i)))
	}
}

// sayFlags gives a reason for each flag of an operation for which the rounder gave none, in the last step.
func (u unit) sayFlags(raised rtl.Bus, last datapath.Flags, seen classes) {
	defer u.Aside()()
	// The rounder tells of invalid only where the format has no NaN to give.
	last.Invalid = last.Invalid.AndNot(seen.Invalid)
	if u.truncates() {
		last = datapath.Flags{}
	}
	untold, where := datapath.FlagsOf(raised.And(last.Bus().Not())), rtl.Words("")
	if u.steps() > 1 {
		where = rtl.Words(" in some step")
	}
	because := func(flag rtl.Bit, text string) {
		u.While(flag, func() { words.Conclude(u.Module, text, where) })
	}
	because(untold.Invalid, "Invalid rises, because{} an operand is a signalling NaN, or the sum has no value that the format can give.")
	because(untold.Overflow, "Overflow rises, because{} the sum is beyond the largest number.")
	because(untold.Underflow, "Underflow rises, because{} the sum lies below the least normal number, and has lost bits there.")
	outOfRange := datapath.FlagsOf(raised).Overflow.Or(datapath.FlagsOf(raised).Underflow)
	because(untold.Inexact.And(outOfRange), "Inexact rises, because{} the sum lies outside the range of normal numbers, and cannot be kept.")
	because(untold.Inexact.AndNot(outOfRange), "Inexact rises, because{} a term or the sum has lost bits.")
}
