package calculator

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// exactly writes a significand with that many bits above the point, as far as its last one.
func exactly(whole int, significand rtl.Bus) rtl.Phrase {
	return rtl.Point{Whole: whole}.Of(significand)
}

func written(n steps.Number) rtl.Phrase {
	return words.Scaled(n.Sign, exactly(1, n.Significand), n.Exponent, 0)
}

// barred writes a number with a bar after the bits that the format has room for.
func (u unit) barred(n steps.Number) rtl.Phrase {
	return words.Scaled(n.Sign, rtl.Point{Whole: 1, Places: words.Fixed(u.Precision - 1), Rounds: true}.Of(n.Significand), n.Exponent, 0)
}

// reads is high for the operations that have at least that many operands, all of the unit's format.
func (u unit) reads(x Operands, count int) rtl.Bit {
	return x.Is(slices.DeleteFunc(slices.Clone(u.Ops), func(op format.Op) bool { return op.Arity() < count || op.Operand(u.Format) != u.Format })...)
}

func (u unit) tellOperands(x Operands) {
	defer u.Aside()()
	operand := func(o Operand) rtl.Phrase {
		return rtl.Either(o.Overflowed, rtl.Words(u.TooLarge), rtl.Either(o.Zero, rtl.Words("0, which has the least exponent"), written(o.Number)))
	}
	u.While(u.reads(x, 1), func() {
		u.Say("Unpack: a is {}{}. "+u.Unpacking, operand(x.A), rtl.Words(", and {}b is {}", words.Minus(x.Is(format.Sub)), operand(x.B)).If(u.reads(x, 2)))
	})
	u.While(x.Is(format.Sub), func() { u.Say("Subtracting b is adding -b.") })
}

func (u unit) tellOverflowed(overflowed rtl.Bit) {
	u.While(overflowed, func() { u.Say("This is a special case: an operand has overflowed already, and so the result has too.") })
}

// tellLostInAlignment says that an addend's bits after the bar never reach the adder.
func (u unit) tellLostInAlignment(addend steps.Number) {
	lost := addend.Significand.DropHigh(u.Precision).Any()
	u.While(lost, func() {
		words.Conclude(u.Module, "The adder has no guard bits, so once it was aligned, {} lost its bits after the bar{}.", u.barred(addend),
			rtl.Words(", and being negative grew by 1 in its last place").If(u.dropsDown(addend.Sign, lost.Bus())))
	})
}

// summing has the wires of the combinational adder that its words read.
type summing struct {
	greater, lesser, sum steps.Number
	gap                  rtl.Bus
	// aligned ends in a sticky bit.
	aligned            rtl.Bus
	subtract, borrowed rtl.Bit
}

func (u unit) tellSum(w summing) {
	defer u.Aside()()
	kept, lost := w.aligned.DropLow(1), w.aligned.Low(1)
	grows, operator := u.dropsDown(w.lesser.Sign, lost), words.Or(w.subtract, "-", "+")
	u.Say("Align: {}", rtl.Either(w.gap.Any(),
		rtl.Words("the operand with the smaller exponent shifts right {} to the other's, {}: {}.{}", words.Places(w.gap), rtl.Signed(w.greater.Exponent, 0), exactly(1, kept),
			rtl.Words(" The bits that it shifts out are lost{}.", rtl.Words("; it is negative, so its floor is 1 more in the last place").If(grows)).If(lost.Any())),
		rtl.Words("both exponents are {}, so nothing has to shift.", rtl.Signed(w.greater.Exponent, 0))))
	u.Say("Add: the signs {}: {} {} {}{} = {}{}.", words.Or(w.subtract, "differ, so the significands subtract", "are alike, so the significands add"),
		exactly(1, w.greater.Significand), operator, exactly(1, kept), rtl.Words(" {} 2^-{}", operator, words.Int(u.Precision-1)).If(grows),
		words.Minus(w.borrowed), exactly(2, w.sum.Significand))
	u.While(lost.Any(), func() {
		words.Conclude(u.Module, "The adder has no guard bits, so the operand that was aligned lost the bits that it shifted out{}.",
			rtl.Words(", and being negative grew by 1 in its last place").If(grows))
	})
}

func (u unit) tellProduct(a, b, product steps.Number) {
	u.Say("Multiply: a tree of adders sums the partial products, {} × {} = {}, and the exponents add: {} + {} = {}.",
		exactly(1, a.Significand), exactly(1, b.Significand), exactly(2, product.Significand),
		rtl.Signed(a.Exponent, 0), rtl.Signed(b.Exponent, 0), rtl.Signed(product.Exponent, 0))
}

// tellJustified ends the story of the combinational circuit. Its shifter gathers all that
// is dropped into one bit, so the words line up the shifter's input to show guard and round.
func (u unit) tellJustified(x steps.Number, unshifted, zeros rtl.Bus, tooLarge rtl.Bit, packed datapath.Rounded) {
	defer u.Aside()()
	x.Significand = datapath.ShiftLeft(unshifted, zeros, u.Precision+datapath.RoundingBits)
	u.While(tooLarge.Not(), func() {
		u.Say("Normalize: {}.", rtl.Either(x.Significand.Top(),
			rtl.Words("a count of the leading zeros tells the shifter how to put the leading one just before the point, and the exponent follows: {}", u.barred(x)),
			rtl.Words("the result is zero, so it has no leading one to find")))
	})
	u.tellTruncation(x, tooLarge, packed)
}

// tellTruncation says how a normalized number, or zero, becomes a word of the unit's own format.
func (u unit) tellTruncation(x steps.Number, tooLarge rtl.Bit, packed datapath.Rounded) {
	defer u.Aside()()
	m, flags, word := u.Module, packed.Flags, words.Hex(packed.Bits)
	computed := x.Significand.Top().AndNot(tooLarge)
	after := rtl.When(computed, datapath.Fit(x.Significand, u.Precision+datapath.RoundingBits).Low(datapath.RoundingBits))
	dropped := words.Dropped{Guard: after.Bit(2), Round: after.Bit(1), Sticky: after.Bit(0), Increment: u.dropsDown(x.Sign, after)}
	dropped.Tell(m)

	u.While(computed.Not(), func() {
		u.Say("There is nothing to truncate: the result is {}, and is packed as {}.", words.Or(tooLarge, u.TooLarge, "zero"), word)
	})
	u.While(computed, func() {
		u.Say("Truncate: {} {}{}, and {} as {}.", u.barred(x), words.Or(after.Any(), "loses the bits after the bar", "has only zeros to lose"),
			rtl.Words(", grows by 1 in its last place because it is negative").If(dropped.Increment),
			words.Or(flags.Overflow.Or(flags.Underflow), "is out of range; what takes its place is packed", "is packed"), word)
		words.Conclude(m, "Before it is cut to {} bits, the result is {}: guard is {}, round is {} and sticky is {}.",
			words.Int(u.Precision), u.barred(x), rtl.Count(dropped.Guard), rtl.Count(dropped.Round), rtl.Count(dropped.Sticky))
		words.Conclude(m, "This format has no rounding modes: {}.", words.Or(rtl.ConstBit(u.Floors),
			"dropping bits from two's complement takes the floor, so a magnitude grows only if the result is negative and something is dropped",
			"it truncates, so a magnitude never grows"))
		words.Conclude(m, "{}", rtl.Either(after.Any(),
			rtl.Words("Something is dropped, {}. No flag tells of the loss.", words.Or(dropped.Increment,
				"and the result is negative, so 1 is added to the magnitude's last bit", "and the bits that are kept stay as they are")),
			rtl.Words("Nothing is dropped here, so the bits that are kept stay as they are.")))
		u.While(flags.Overflow, func() {
			words.Conclude(m, "Overflow rises, because the magnitude is beyond the format's range. The result is "+u.TooLarge+".")
		})
		u.While(flags.Underflow, func() {
			words.Conclude(m, "Underflow rises, because the exponent is below the least that the format has, and there are no subnormals. The result is zero.")
		})
	})
}
