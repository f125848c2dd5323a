package datapath

import (
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// roundingWires are those of a [Rounder] that its words read.
type roundingWires struct {
	Unrounded
	result  Rounded
	rounded Incremented

	finite, stopsAtLargest, trapped, failedWrap, flushed rtl.Bit
}

func (r Rounder) tell(w roundingWires) {
	m, f := r.Speaker, r.Format
	defer m.Aside()()
	normal, lost := w.Significand.Top(), w.Significand.DropHigh(f.Precision())
	guard, round, sticky := guardRoundSticky(lost)
	last, places := w.Significand.Bit(lost.Width()), rtl.Const(9, f.FractionBits)
	scaled := func(significand rtl.Phrase) rtl.Phrase {
		exponent := rtl.Either(normal, rtl.Signed(w.Exponent, f.Bias()), whole(f.MinExponent()))
		return rtl.Words("{}{} × 2^{}", rtl.Words("-").If(w.Sign), significand, exponent)
	}
	before := scaled(rtl.Point{Whole: 1, Places: places, Rounds: true}.Of(w.Significand))
	carry := w.rounded.Carry
	after := scaled(rtl.Point{Whole: 2, Places: places}.Of(rtl.Cat(normal.And(carry), normal.Xor(carry), w.rounded.Fraction)))
	packed := rtl.Words("0x{}", rtl.Digits(w.result.Bits, (f.Width()+3)/4))

	m.While(w.finite, func() {
		m.Say("Round: {} {} {}{}{}, and the result is packed as {}.", before,
			rtl.Either(w.rounded.Up, rtl.Words("goes up to"), rtl.Either(lost.Any(), rtl.Words("is cut to"), rtl.Words("is exactly"))), after,
			rtl.Words(", which is flushed to zero").If(w.flushed), rtl.Words(", which overflows").If(w.result.Flags.Overflow), packed)
		conclude(m, "Before rounding, the result is {}: the last bit kept is {}, guard is {}, round is {} and sticky is {}.",
			before, rtl.Count(last), rtl.Count(guard), rtl.Count(round), rtl.Count(sticky))
		r.Mode.tell(m, w.rounded.Up, guard, round, sticky, lost)
		m.While(carry, func() {
			conclude(m, "The increment carries all the way up, to {}, so {}.", after, rtl.Either(normal,
				rtl.Words("the point moves one place and the exponent rises by one"), rtl.Words("the result is the least normal number")))
		})
		r.tellFlags(w, rtl.Any(guard, round, sticky))
		if f.Specials == format.UnsignedZero {
			m.While(w.Sign.And(w.result.Bits.IsZero()), func() { conclude(m, "The format has no -0, so the result is 0.") })
		}
	})
	m.While(w.finite.Not(), func() {
		nan, infinity := rtl.Words("NaN"), rtl.Words("infinity")
		if f.Specials == format.AllFinite {
			nan = rtl.Words("the format has no NaN, so +0, which is no right answer,")
			m.While(w.NaN.AndNot(w.Invalid), func() { conclude(m, "Invalid rises, because the format has no NaN to give.") })
		}
		if reason, result := r.inPlaceOfInfinity(); reason != "" {
			infinity = rtl.Words(reason + ", so " + result)
		}
		m.Say("There is nothing to round: {} is packed as {}.", rtl.Either(w.NaN, nan, infinity), packed)
		m.While(w.Invalid.And(r.Traps.Invalid), func() {
			m.Say("The trap for an invalid operation is enabled, so no_result is high and that word counts for nothing.")
		})
		tellFacts(m, rtl.Low, rtl.Low, rtl.Low, rtl.Low)
	})
}

// inPlaceOfInfinity says what the rounder gives where IEEE 754 has an infinity, and why. With no reason, it gives that.
func (r Rounder) inPlaceOfInfinity() (reason, result string) {
	switch {
	case r.Edges.Saturates:
		return "this unit saturates", "the largest number"
	case r.Format.Specials == format.AllFinite:
		return "the format has neither infinity nor NaN", "the largest number"
	case r.Format.Specials != format.AsIEEE:
		return "the format has no infinity", "NaN"
	}
	return "", "infinity"
}

func (r Rounder) tellFlags(w roundingWires, dropped rtl.Bit) {
	m, f, flags := r.Speaker, r.Format, w.result.Flags
	reason, result := r.inPlaceOfInfinity()
	beyond := " The result is " + result
	if reason != "" {
		beyond += ", since " + reason
	}
	largest := "whose exponent is "
	if f.Specials == format.OneNaN { // the word above it has the same exponent
		largest = "1." + strings.Repeat("1", f.FractionBits-1) + "0 × 2^"
	}
	m.While(flags.Overflow, func() {
		conclude(m, "Overflow rises, because the rounded result is beyond the largest number, "+largest+"{}.{}", whole(f.MaxExponent()),
			rtl.Either(w.stopsAtLargest,
				rtl.Words(" This mode does not round away from zero there, so the result is the largest number."),
				rtl.Words(beyond+".")).Unless(w.trapped))
	})
	m.While(flags.Underflow, func() {
		conclude(m, "Underflow rises, because the result lies below the least normal number, 2^{}, {}.", whole(f.MinExponent()),
			rtl.Either(w.trapped, rtl.Words("and its trap is enabled"),
				rtl.Either(w.flushed, rtl.Words("and this unit flushes such a result to zero"), rtl.Words("and has lost bits there"))))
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
	m.tell(speaker, up, guard, round, sticky, rtl.Bus{})
}

// Tell says the mode's rule, and what [FixedPoint.RoundsUp] made of it.
func (x FixedPoint) Tell(speaker *rtl.Module, mode Mode) {
	defer speaker.Aside()()
	mode.tell(speaker, x.RoundsUp(mode), x.Guard, rtl.Low, x.Sticky, x.Fraction)
}

// tell is also given the bits that are dropped, if it is to say what stochastic rounding made of them.
func (m Mode) tell(speaker *rtl.Module, up, guard, round, sticky rtl.Bit, lost rtl.Bus) {
	defer speaker.Aside()()
	for _, mode := range format.AllRoundings() {
		chosen := m.either(func() rtl.Bit { return m.Code.Is(int(mode)).And(rtl.ConstBit(mode < format.Odd)) }, mode)
		speaker.While(chosen, func() { conclude(speaker, "The mode is "+mode.Summary()+": "+ruleWords[mode]+".") })
	}
	if n := m.Random.Width(); n > 0 && lost.Width() >= n {
		speaker.While(m.isStochastic(), func() {
			conclude(speaker, "What is dropped begins with {}, and the random bits are {}: their sum {}.", rtl.Bits(lost.High(n)), rtl.Bits(m.Random),
				rtl.Either(up, rtl.Words("carries"), rtl.Words("does not carry")))
		})
	}
	rest := round.Or(sticky)
	dropped := rtl.Either(guard,
		rtl.Either(rest, rtl.Words("More than half a unit in the last place"), rtl.Words("Exactly half a unit in the last place")),
		rtl.Either(rest, rtl.Words("Less than half a unit in the last place"), rtl.Words("Nothing")))
	conclude(speaker, "{} is dropped, {} {}.", dropped, rtl.Either(m.isStochastic(), rtl.Words("and"), rtl.Words("so")),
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
