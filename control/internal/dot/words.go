package dot

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// The words for the terms and their sum. Those for the end of a step are in words_rounding.go.

// timesPower follows a significand with an exponent that is biased as the accumulator's is.
func (u unit) timesPower(sign rtl.Bit, significand rtl.Phrase, exponent rtl.Bus) rtl.Phrase {
	return words.Scaled(sign, significand, exponent, u.Accumulator.Bias())
}

func (u unit) numberWords(n number) rtl.Phrase {
	return u.timesPower(n.Sign, rtl.Point{Whole: 1}.Of(n.Significand), n.Exponent)
}

func (u unit) addendWords(c addend) rtl.Phrase {
	finite := rtl.Either(c.zero, rtl.Words("{}0", words.Minus(c.Sign)), u.numberWords(c.number))
	return rtl.Either(c.classes.NaN, rtl.Words("NaN"), rtl.Either(c.classes.infinite(), rtl.Words("{}infinity", words.Minus(c.Sign)), finite))
}

func (p product) name() rtl.Phrase {
	return rtl.Words("a{}·b{}", rtl.Count(p.index), rtl.Count(p.index))
}

// productWords is a product with its factors' significands: a0·b0 = -1.1 × 1.1 × 2^3 = -10.01 × 2^3.
func (u unit) productWords(x context, p product) rtl.Phrase {
	one, exponent := rtl.Point{Whole: 1}, u.exponentOf(x, p.field, 0)
	factors := rtl.Words("{} × {}", one.Of(p.factors[0].Significand), one.Of(p.factors[1].Significand))
	value := rtl.Words("{} = {}", u.timesPower(p.sign, factors, exponent), u.timesPower(p.sign, rtl.Point{Whole: 2}.Of(p.significand), exponent))
	return rtl.Words("{} = {}", p.name(), rtl.Either(p.zero, rtl.Words("{}0", words.Minus(p.sign)), value))
}

// sayScales tells what the scales add to each product's exponent.
func (u unit) sayScales(x context) {
	if !u.Scaled {
		return
	}
	defer u.Aside()()
	u.Say("{}", rtl.Either(x.scaleNaN, rtl.Words("A scale is 255, which makes every product a NaN."),
		rtl.Words("The scales multiply every product by 2^{}, which is counted in its exponent.", rtl.Signed(x.offset, u.Accumulator.Bias()-2*u.Element.Bias()))))
}

// sayIfNotFinite tells of a product that settles its step.
func (u unit) sayIfNotFinite(p product) {
	defer u.Aside()()
	own := p.classes
	u.While(own.finite().Not(), func() {
		u.Say("{} is {}.", p.name(), rtl.Either(own.Invalid, rtl.Words("invalid"), rtl.Either(own.NaN, rtl.Words("NaN"), rtl.Words("{}infinity", words.Minus(p.sign)))))
	})
}

func (u unit) sayPlaced(x context, p product) {
	defer u.Aside()()
	places := words.Places(u.Add().Offset(p.field, -leastField))
	u.Say("{}{}.", u.productWords(x, p), rtl.Words(", which goes {} from the low end of the fixed-point sum", places).Unless(p.zero))
}

// fixedWords is the exact sum of the products, normalized.
func (u unit) fixedWords(x context, sum rtl.Bus) rtl.Phrase {
	defer u.Aside()()
	n := u.signAndMagnitude(sum, u.fixedExponent(x, sum.Width()-2))
	zeros, zero := datapath.LeadingZeros(n.Significand)
	n.Significand = datapath.ShiftLeft(n.Significand, zeros, n.Significand.Width())
	n.Exponent = u.less(n.Exponent, u.exponent(zeros))
	return rtl.Either(zero, rtl.Words("0"), u.numberWords(n))
}

// sayAddedToFixed tells how c joins an exact sum. Where they lie far apart, the lesser is sticky.
func (u unit) sayAddedToFixed(c addend, sum rtl.Bus, sumIsSticky, addendIsSticky rtl.Bit) {
	defer u.Aside()()
	u.Say("c = {} is added{}{}.", u.addendWords(c),
		rtl.Words(". The products lie so far below its last place that they count only as a sticky bit").If(sumIsSticky.And(sum.Any())),
		rtl.Words(", with its lowest bits gathered in a sticky bit").If(addendIsSticky))
}

// sayFused tells the two terms of a fused multiply-add, and where the lesser goes.
func (u unit) sayFused(x context, p product, normal number, c addend, productLeads rtl.Bit, places rtl.Bus, shifted number) {
	defer u.Aside()()
	shift := rtl.Words(" {} shifts right by {} to {}{}.", words.Or(productLeads, "c", "The product"), words.Places(places),
		u.numberWords(shifted), rtl.Words(", whose last bit is sticky").If(shifted.Significand.Bit(0)))
	normalized := rtl.Words(", which is normalized to {}", u.numberWords(normal)).Unless(p.zero.Or(p.significand.High(2).Is(1)))
	u.Say("{}{}, and c = {}.{}", u.productWords(x, p), normalized, u.addendWords(c), shift.Unless(rtl.Any(p.zero, c.zero, places.IsZero())))
}

func (u unit) sayCompared(x context, p product, greatest rtl.Bus) {
	defer u.Aside()()
	exponent := func(field rtl.Bus) rtl.Phrase { return rtl.Signed(u.exponentOf(x, field, 0), u.Accumulator.Bias()) }
	u.Say("{} {}.", p.name(), rtl.Either(p.zero, rtl.Words("is zero, and takes no part"),
		rtl.Words("has the exponent {}, and the greatest so far is {}", exponent(p.field), exponent(greatest))))
}

func (u unit) sayFrame(f frame) {
	bias := u.Accumulator.Bias()
	u.Say("The greatest exponent, of the products and c, is {}. So each term keeps its bits down to 2^{}.",
		rtl.Signed(f.exponent, bias), rtl.Signed(f.exponent, bias+u.Align))
}

// alignedWords is a two's complement number with F bits after the point, in a frame.
func (u unit) alignedWords(f frame, value rtl.Bus) rtl.Phrase {
	return u.timesPower(rtl.Low, rtl.Point{Whole: value.Width() - u.Align, Signed: true}.Of(value), f.exponent)
}

func (u unit) sayAlignedProduct(x context, f frame, p product, aligned row) {
	defer u.Aside()()
	u.Say("{}{}.", u.productWords(x, p), u.alignmentWords(f, p.significand, u.exponentOf(x, p.field, 0), aligned).Unless(p.zero))
}

func (u unit) sayAlignedAddend(f frame, c addend, aligned row) {
	defer u.Aside()()
	u.Say("c = {}{}.", u.addendWords(c), u.alignmentWords(f, rtl.Cat(rtl.Low, c.Significand), c.Exponent, aligned).Unless(c.zero))
}

// alignmentWords tells how far a term with two bits above its point shifts, what the aligner leaves, and what it cuts off.
func (u unit) alignmentWords(f frame, significand, exponent rtl.Bus, aligned row) rtl.Phrase {
	places, two := u.less(f.exponent, exponent), rtl.Point{Whole: 2}
	lost := rtl.BusOf(significand.Width(), func(i int) rtl.Bit {
		fromTop := significand.Width() - 1 - i
		return significand.Bit(i).AndNot(datapath.Below(places, u.Align+2-fromTop))
	})
	sign := aligned.Bits.Top()
	kept := u.timesPower(sign, two.Of(aligned.Bits.DropHigh(1).InvertIf(sign)), f.exponent)
	return rtl.Words("{}{}",
		rtl.Either(places.IsZero(), rtl.Words(", which needs no shift"), rtl.Words(", which shifts right by {} to {}", words.Places(places), kept)),
		rtl.Words("; {} is cut off", u.timesPower(sign, two.Of(lost), exponent)).If(lost.Any()))
}
