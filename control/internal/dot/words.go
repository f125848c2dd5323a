package dot

import (
	"fmt"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// What is built here is only for the words, and so stays out of the design.

func minus(sign rtl.Bit) rtl.Phrase { return rtl.Words("-").If(sign) }

// timesPower follows a significand with an exponent that is biased as the accumulator's is.
func (u unit) timesPower(significand rtl.Phrase, exponent rtl.Bus) rtl.Phrase {
	return rtl.Words("{} × 2^{}", significand, rtl.Signed(exponent, u.Accumulator.Bias()))
}

func (u unit) numberWords(n number) rtl.Phrase {
	return u.timesPower(rtl.Words("{}{}", minus(n.Sign), rtl.Point{Whole: 1}.Of(n.Significand)), n.Exponent)
}

func (u unit) addendWords(c addend) rtl.Phrase {
	return rtl.Either(c.zero, rtl.Words("{}0", minus(c.Sign)), u.numberWords(c.number))
}

func (p product) name() rtl.Phrase {
	return rtl.Words("a{}·b{}", rtl.Count(p.index), rtl.Count(p.index))
}

// productWords is a product with its factors' significands: a0·b0 = -1.1 × 1.1 × 2^3 = -10.01 × 2^3.
func (u unit) productWords(x context, p product) rtl.Phrase {
	one, sign, exponent := rtl.Point{Whole: 1}, minus(p.sign), u.exponentOf(x, p.field, 0)
	factors := rtl.Words("{}{} × {}", sign, one.Of(p.factors[0].Significand), one.Of(p.factors[1].Significand))
	value := rtl.Words("{} = {}", u.timesPower(factors, exponent), u.timesPower(rtl.Words("{}{}", sign, rtl.Point{Whole: 2}.Of(p.significand)), exponent))
	return rtl.Words("{} = {}", p.name(), rtl.Either(p.zero, rtl.Words("{}0", sign), value))
}

// passedOverWords is a product of a step whose result does not depend on digits.
func (u unit) passedOverWords(p product, own classes) rtl.Phrase {
	what := rtl.Either(own.Invalid, rtl.Words("is invalid"), rtl.Either(own.NaN, rtl.Words("is a NaN"), rtl.Words("is infinite")))
	return rtl.Words("{} {}.", p.name(), rtl.Either(own.finite(), rtl.Words("is finite, but another term is not, so its digits do not matter"), what))
}

// fixedWords is the exact sum of the products, normalized.
func (u unit) fixedWords(x context, sum rtl.Bus) rtl.Phrase {
	n := u.signAndMagnitude(sum, u.fixedExponent(x, sum.Width()-2))
	zeros, zero := datapath.LeadingZeros(n.Significand)
	n.Significand = datapath.ShiftLeft(n.Significand, zeros, n.Significand.Width())
	n.Exponent = u.less(n.Exponent, u.exponent(zeros))
	return rtl.Either(zero, rtl.Words("0"), u.numberWords(n))
}

func (u unit) comparisonWords(x context, p product, greatest rtl.Bus) rtl.Phrase {
	exponent := func(field rtl.Bus) rtl.Phrase { return rtl.Signed(u.exponentOf(x, field, 0), u.Accumulator.Bias()) }
	return rtl.Words("{} {}.", p.name(), rtl.Either(p.zero, rtl.Words("is zero, and takes no part"),
		rtl.Words("has the exponent {}, and the greatest so far is {}", exponent(p.field), exponent(greatest))))
}

func (u unit) sayFrame(f frame) {
	bias := u.Accumulator.Bias()
	u.Say("The greatest exponent, of the products and c, is {}. So each term keeps its bits down to 2^{}.",
		rtl.Signed(f.exponent, bias), rtl.Signed(f.exponent, bias+u.Align))
}

// alignedWords is a two's complement number with F bits after the point, in a frame.
func (u unit) alignedWords(f frame, value rtl.Bus) rtl.Phrase {
	return u.timesPower(rtl.Point{Whole: value.Width() - u.Align, Signed: true}.Of(value), f.exponent)
}

func (u unit) sayAlignedProduct(x context, f frame, p product, aligned row) {
	alignment := u.alignmentWords(f, p.significand, u.exponentOf(x, p.field, 0), aligned)
	u.Say("{}{}.", u.productWords(x, p), alignment.If(p.zero.Not()))
}

func (u unit) sayAlignedAddend(f frame, c addend, aligned row) {
	u.Say("c = {}{}.", u.addendWords(c), u.alignmentWords(f, rtl.Cat(rtl.Low, c.Significand), c.Exponent, aligned).If(c.zero.Not()))
}

// alignmentWords tells how far a term with two bits above its point shifts, what the aligner leaves, and what it cuts off.
func (u unit) alignmentWords(f frame, significand, exponent rtl.Bus, aligned row) rtl.Phrase {
	places := u.less(f.exponent, exponent)
	lost := rtl.BusOf(significand.Width(), func(i int) rtl.Bit {
		fromTop := significand.Width() - 1 - i
		return significand.Bit(i).AndNot(datapath.Below(places, u.Align+2-fromTop))
	})
	sign := aligned.carry
	kept := u.timesPower(rtl.Words("{}{}", minus(sign), rtl.Point{Whole: 2}.Of(aligned.bits.DropHigh(1).InvertIf(sign))), f.exponent)
	return rtl.Words("{}{}",
		rtl.Either(places.IsZero(), rtl.Words(", which needs no shift"), rtl.Words(", which shifts right by {} to {}", rtl.Count(places), kept)),
		rtl.Words("; {} is cut off", u.timesPower(rtl.Point{Whole: 2}.Of(lost), exponent)).If(lost.Any()))
}

func (u unit) sayNormalized(n number) {
	subnormal := n.Significand.Top().Not()
	exponent := rtl.Choose(subnormal, rtl.Const(u.exponentBits, 1), n.Exponent)
	places, ending := u.Accumulator.FractionBits, rtl.Words("")
	digits := rtl.Point{Whole: 1, Places: rtl.Const(9, places), Rounds: true}.Of(n.Significand)
	if u.truncates() {
		places = u.truncatedBits() - 1
		digits = rtl.Point{Whole: 1, Places: rtl.Const(9, places)}.Of(n.Significand.DropLow(1))
		ending = rtl.Words(fmt.Sprintf(", truncated to %d fraction bits, which loses {}", places),
			rtl.Either(n.Significand.Bit(0), rtl.Words("some ones"), rtl.Words("nothing")))
	}
	u.Say("The sum is normalized{} to {}{}.", rtl.Words(", as far as the least exponent allows,").If(subnormal),
		u.timesPower(rtl.Words("{}{}", minus(n.Sign), digits), exponent), ending)
}

// sayOutcome tells what settles a step that is not rounded, and what a step hands to the next.
func (u unit) sayOutcome(seen classes, zero rtl.Bit, rounded datapath.Rounded, isLast rtl.Bit) {
	u.If(seen.PlusInfinity.And(seen.MinusInfinity), func() { u.Say("Infinite terms of both signs have no sum.") }).
		ElseIf(seen.Invalid, func() { u.Say("An operand is a signalling NaN, or a product is of zero and infinity.") }).
		ElseIf(seen.NaN, func() { u.Say("A term is a NaN, so the sum is one.") }).
		ElseIf(seen.infinite(), func() { u.Say("A term is {}infinity, so the sum is too.", minus(seen.MinusInfinity)) }).
		ElseIf(zero, func() { u.Say("The sum is zero.") })

	u.If(isLast.Not(), func() {
		next := u.unpackAddend(rounded.Bits)
		value := rtl.Either(next.classes.NaN, rtl.Words("a NaN"),
			rtl.Either(next.classes.infinite(), rtl.Words("{}infinity", minus(next.Sign)), u.addendWords(next)))
		u.Say("The next step's c is {}{}.", value, rtl.Words(", which is inexact").If(rounded.Flags.Inexact))
	})
}
