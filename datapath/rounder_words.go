package datapath

import (
	"strconv"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// roundingWires are those of a [Rounder] that its words read.
type roundingWires struct {
	Unrounded
	result  Rounded
	rounded Sum // the fraction, after the increment

	up, finite, stopsAtLargest, trapped, failedWrap rtl.Bit
}

func (r Rounder) tell(w roundingWires) {
	m, f := r.Speaker, r.Format
	defer m.Aside()()
	normal, guard, round, sticky := w.Significand.Top(), w.Significand.Bit(2), w.Significand.Bit(1), w.Significand.Bit(0)
	last, places := w.Significand.Bit(RoundingBits), rtl.Const(9, f.FractionBits)
	scaled := func(significand rtl.Phrase) rtl.Phrase {
		exponent := rtl.Either(normal, rtl.Signed(w.Exponent, f.Bias()), whole(f.MinExponent()))
		return rtl.Words("{}{} × 2^{}", rtl.Words("-").If(w.Sign), significand, exponent)
	}
	before := scaled(rtl.Point{Whole: 1, Places: places, Rounds: true}.Of(w.Significand))
	carry := w.rounded.Carry
	after := scaled(rtl.Point{Whole: 2, Places: places}.Of(rtl.Cat(normal.And(carry), normal.Xor(carry), w.rounded.Value)))
	packed := rtl.Words("0x{}", rtl.Digits(w.result.Bits, (f.Width()+3)/4))

	m.While(w.finite, func() {
		m.Say("Round: {} becomes {}, and the result is packed as {}.", before, after, packed)
		conclude(m, "Before rounding, the result is {}: the last bit kept is {}, guard is {}, round is {} and sticky is {}.",
			before, rtl.Count(last), rtl.Count(guard), rtl.Count(round), rtl.Count(sticky))
		r.Mode.Tell(m, w.up, guard, round, sticky)
		m.While(carry, func() {
			conclude(m, "The increment carries all the way up, to {}, so {}.", after, rtl.Either(normal,
				rtl.Words("the point moves one place and the exponent rises by one"), rtl.Words("the result is the least normal number")))
		})
		r.tellFlags(w, rtl.Any(guard, round, sticky))
	})
	m.While(w.finite.Not(), func() {
		m.Say("There is nothing to round: {} is packed as {}.", rtl.Either(w.NaN, rtl.Words("NaN"), rtl.Words("infinity")), packed)
		tellFacts(m, rtl.Low, rtl.Low, rtl.Low, rtl.Low)
	})
}

func (r Rounder) tellFlags(w roundingWires, dropped rtl.Bit) {
	m, f, flags := r.Speaker, r.Format, w.result.Flags
	m.While(flags.Overflow, func() {
		conclude(m, "Overflow rises, because the rounded result is beyond the largest number, whose exponent is {}.{}", whole(f.MaxExponent()),
			rtl.Either(w.stopsAtLargest,
				rtl.Words(" This mode does not round away from zero there, so the result is the largest number."),
				rtl.Words(" The result is infinity.")).Unless(w.trapped))
	})
	m.While(flags.Underflow, func() {
		conclude(m, "Underflow rises, because the result lies below the least normal number, 2^{}, {}.", whole(f.MinExponent()),
			rtl.Either(w.trapped, rtl.Words("and its trap is enabled"), rtl.Words("and has lost bits there")))
	})
	m.While(w.trapped, func() {
		conclude(m, "For the trap's handler, the exponent moves {} toward the middle of its range{}.", whole(wrapDistance(f)),
			rtl.Words("; even that is not enough, so the result is NaN").If(w.failedWrap))
	})
	m.While(flags.Inexact, func() {
		conclude(m, "Inexact rises, because {}.", rtl.Either(dropped,
			rtl.Words("a bit that was dropped is 1"), rtl.Words("the result is not the exact answer")))
	})
}

// Tell says the mode's rule and what came of it: up is what [Mode.RoundsUp] made of the bits that are dropped.
func (m Mode) Tell(speaker *rtl.Module, up, guard, round, sticky rtl.Bit) {
	defer speaker.Aside()()
	for _, mode := range format.Roundings() {
		speaker.While(m.Code.Is(int(mode)), func() { conclude(speaker, "The mode is "+mode.Summary()+": "+ruleWords[mode]+".") })
	}
	rest := round.Or(sticky)
	dropped := rtl.Either(guard,
		rtl.Either(rest, rtl.Words("More than half a unit in the last place"), rtl.Words("Exactly half a unit in the last place")),
		rtl.Either(rest, rtl.Words("Less than half a unit in the last place"), rtl.Words("Nothing")))
	conclude(speaker, "{} is dropped, so {}.", dropped,
		rtl.Either(up, rtl.Words("the magnitude is rounded up: 1 is added to its last bit"), rtl.Words("the bits that are kept stay as they are")))
	tellFacts(speaker, up, guard, round, sticky)
}

func tellFacts(m *rtl.Module, up, guard, round, sticky rtl.Bit) {
	m.Tell(netlist.Fact, "guard", rtl.Count(guard))
	m.Tell(netlist.Fact, "round", rtl.Count(round))
	m.Tell(netlist.Fact, "sticky", rtl.Count(sticky))
	m.Tell(netlist.Fact, "increment", rtl.Count(up))
}

func conclude(m *rtl.Module, text string, values ...rtl.Phrase) {
	m.Tell(netlist.Rounding, "", rtl.Words(text, values...))
}

func whole(n int) rtl.Phrase { return rtl.Words(strconv.Itoa(n)) }
