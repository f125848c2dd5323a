package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var ruleWords = map[format.Rounding]string{
	format.NearestEven: "round up if more than half a unit is dropped, or exactly half and the last digit is odd",
	format.NearestAway: "round up if half a unit or more is dropped",
	format.Down:        "round the magnitude up only if the result is negative and something is dropped",
	format.Up:          "round the magnitude up only if the result is positive and something is dropped",
	format.TowardZero:  "never round up",
}

// tellRounding says what a justified number loses, and what the mode makes of that.
//
// The facts are bits, so that the increment follows from them as it does in binary: guard says that the
// guard digit is 5 or more, round that it is neither 0 nor 5, and sticky that a digit after it is not 0.
func (u unit) tellRounding(mode datapath.Mode, n number, half rtl.Bit, beyondHalf rtl.Bus, up rtl.Bit) {
	defer u.Aside()()
	m, fraction := u.Module, n.Digits.Low(roundingBits)
	dropped := words.Dropped{Guard: half, Round: beyondHalf.Any(), Sticky: fraction.DropHigh(digit).Any(), Increment: up}
	words.Conclude(m, "Before rounding, the result is {}: the last digit kept is {}, the first one dropped is {}, and {}.",
		u.written(n), whole(n.Digits.DropLow(roundingBits).Low(digit)), whole(fraction.High(digit)),
		words.Or(dropped.Sticky, "something more follows it", "only zeros follow it"))
	for _, rounding := range format.Roundings() {
		m.While(mode.Code.Is(int(rounding)), func() { words.Conclude(m, "The mode is "+rounding.Summary()+": "+ruleWords[rounding]+".") })
	}
	rest := dropped.Round.Or(dropped.Sticky)
	words.Conclude(m, "{} is dropped, so {}.",
		rtl.Either(half, words.Or(rest, "More than half a unit in the last place", "Exactly half a unit in the last place"),
			words.Or(rest, "Less than half a unit in the last place", "Nothing")),
		words.Or(up, "the magnitude is rounded up: 1 is added to its last digit", "the digits that are kept stay as they are"))
	dropped.Tell(m)
}

// tellRounded says a number before and after its fraction goes.
func (u unit) tellRounded(before, after number) {
	defer u.Aside()()
	after.Digits = after.Digits.High(u.p * digit)
	u.Say("Round: {}.", rtl.Either(before.Digits.Low(roundingBits).Any(),
		rtl.Words("{} becomes {}{}", u.written(before), u.written(after),
			rtl.Words("; the increment carried into a new digit, so the exponent rose by one").Unless(after.Exponent.Equal(before.Exponent))),
		rtl.Words("{} has no digits to drop", u.written(after))))
}

// tellPacking says the word, and why the packer raised each flag.
func (u unit) tellPacking(c design.Context, r result, packed datapath.Rounded, stopsAtLargest rtl.Bit, wrap int) {
	defer u.Aside()()
	m, flags := u.Module, packed.Flags
	least, greatest := u.format.Exponents()
	trapped := flags.Overflow.And(c.Trapping.Overflow).Or(flags.Underflow.And(c.Trapping.Underflow))
	r.Digits = r.Digits.High(u.p * digit)

	u.Say("Pack: {} {} as {}.", orSpecial(r.NaN, r.Infinite, r.Sign, u.written(r.number)),
		words.Or(flags.Overflow.Or(trapped), "is out of range, and what takes its place is encoded", "is encoded"), words.Hex(packed.Bits))
	u.While(r.NaN.Or(r.Infinite), func() { words.Dropped{}.Tell(m) })
	u.While(flags.Overflow, func() {
		words.Conclude(m, "Overflow rises, because the rounded result needs the exponent {}, and the greatest is {}.{}", u.power(r.Exponent), words.Int(greatest),
			words.Or(stopsAtLargest, " This mode does not round away from zero there, so the result is the largest number.", " The result is infinity.").Unless(trapped))
	})
	u.While(flags.Underflow, func() {
		words.Conclude(m, "Underflow rises, because before rounding the result lies below the least normal number, 10^{}, and {}.",
			words.Int(least+u.p-1), words.Or(trapped, "its trap is enabled", "has lost digits there"))
	})
	u.While(trapped, func() {
		words.Conclude(m, "For the trap's handler, the exponent moves {} toward the middle of its range.", words.Int(wrap))
	})
	u.While(flags.Inexact, func() {
		words.Conclude(m, "Inexact rises, because {}.", words.Or(r.Inexact, "a digit that was dropped is not 0", "the result is not the exact answer"))
	})
}
