package decimal

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

const (
	cancelled  = "The terms cancel exactly. That gives +0, except when rounding toward minus infinity."
	barMeaning = " The bar is the coefficient's point: guard and round follow it, and then sticky, which is not 0 if anything more was there."
)

// whole writes a coefficient without its leading zeros.
func whole(digits rtl.Bus) rtl.Phrase { return rtl.Digits(digits, 1) }

// barred writes digits that end in the rounding digits, which are left out while they are zeros: 1234567|501.
func barred(digits rtl.Bus) rtl.Phrase {
	fraction := digits.Low(roundingBits)
	return rtl.Words("{}{}", whole(digits.DropLow(roundingBits)), rtl.Words("|{}", rtl.Digits(fraction, roundingBits/digit)).If(fraction.Any()))
}

// signed writes such digits from tens' complement.
func signed(negative rtl.Bit, digits rtl.Bus) rtl.Phrase {
	magnitude := datapath.Adder(datapath.Ripple).BCD().Increment(complementIf(negative, digits), negative).Value
	return rtl.Words("{}{}", words.Minus(negative), barred(magnitude))
}

func scaled(sign rtl.Bit, coefficient, power rtl.Phrase) rtl.Phrase {
	return rtl.Words("{}{} × 10^{}", words.Minus(sign), coefficient, power)
}

func (u unit) power(exponent rtl.Bus) rtl.Phrase { return rtl.Signed(exponent, u.format.Bias()) }

// written writes a number that has a coefficient, and perhaps rounding digits.
func (u unit) written(n number) rtl.Phrase {
	return scaled(n.Sign, barred(u.withRoundingDigits(n.Digits)), u.power(n.Exponent))
}

// orSpecial writes a finite number, unless something overrides it.
func orSpecial(nan, infinite, sign rtl.Bit, finite rtl.Phrase) rtl.Phrase {
	return rtl.Either(nan, rtl.Words("NaN"), rtl.Either(infinite, rtl.Words("{}infinity", words.Minus(sign)), finite))
}

// tellOperands says the operands, and any special case that they make.
func (u unit) tellOperands(x operands, v verdict) {
	defer u.Aside()()
	operand := func(d datapath.Decimal) rtl.Phrase {
		return orSpecial(d.NaN, d.Infinite, d.Sign, u.written(numberOf(d)))
	}
	compares := x.Is(comparisons...)
	u.Say("Unpack: a is {}{}.", operand(x.a),
		rtl.Words(", {}b is {}", words.Minus(x.Is(format.Sub).Or(compares)), operand(x.b)).Unless(x.Is(format.Neg, format.Abs)))
	u.While(x.Is(format.Sub), func() { u.Say("Subtracting b is adding -b.") })
	u.While(compares, func() {
		u.Say("Equal decimal numbers need not have equal digits, so the unit compares them by adding a and -b.")
	})
	u.While(x.Is(slices.Concat(additions, scalings, comparisons)...), func() { u.tellVerdict(x, v) })
}

func (u unit) tellVerdict(x operands, v verdict) {
	compares := x.Is(comparisons...)
	reason := rtl.Either(x.a.Signaling.Or(x.b.Signaling), rtl.Words("an operand is a signalling NaN"), rtl.Words("{}{}{}{}",
		rtl.Words("infinities of unlike signs have no sum").If(x.Is(additions...)),
		rtl.Words("zero times infinity has no value").If(x.Is(format.Mul)),
		rtl.Words("neither 0/0 nor infinity/infinity has a value").If(x.Is(format.Div)),
		rtl.Words("this comparison must signal any NaN").If(compares)))
	outcome := words.Or(compares, "a - b", "the result")

	u.While(v.NaN, func() {
		u.Say("This is a special case: {}, so {} is NaN.", rtl.Either(v.Invalid.AndNot(compares), reason, rtl.Words("an operand is NaN")), outcome)
	})
	u.While(v.Infinite.AndNot(v.NaN), func() {
		u.Say("This is a special case: {}, so {} is {}infinity.",
			words.Or(v.DivideByZero, "the divisor is zero", "an operand is infinite"), outcome, words.Minus(v.Sign))
	})
	u.While(v.Zero.AndNot(v.NaN), func() {
		u.Say("This is a special case: {}.", words.Or(compares,
			"infinities of one sign are equal, so a - b counts as zero", "the result can only be zero, and just its exponent is left to find"))
	})
	u.While(v.Invalid, func() {
		words.Conclude(u.Module, "Invalid rises, because {}.{}", reason, rtl.Words(" Its trap is enabled, so no result is delivered.").If(x.Trapping.Invalid))
	})
	u.While(v.DivideByZero, func() {
		words.Conclude(u.Module, "Divide-by-zero rises, because finite operands gave an exact infinity.")
	})
}

// summing has the wires of the combinational adder that its words read.
type summing struct {
	coarse, fine, sum  number
	padded, aligned    rtl.Bus
	subtract           rtl.Bit
	order, ofExponents datapath.Order
}

func (u unit) tellSum(w summing) {
	defer u.Aside()()
	// The sum's exponent counts its carry digit.
	common := rtl.Signed(w.sum.Exponent, u.format.Bias()+1)
	u.Say("Align: {}.{}", rtl.Either(w.ofExponents.Equal, rtl.Words("both exponents are {}, so nothing has to shift", common),
		rtl.Words("to reach one exponent, {} shifts left as far as it needs and has room to, and is {}; {} shifts right for any gap that is left, and is {}",
			u.written(w.coarse), scaled(w.coarse.Sign, barred(w.padded), common), u.written(w.fine), scaled(w.fine.Sign, barred(w.aligned), common))),
		rtl.Words(barMeaning).If(w.aligned.Low(roundingBits).Any()))
	u.Say("Add: the signs {}: {} {} {} = {}{}.", words.Or(w.subtract, "differ, so the coefficients subtract", "are alike, so the coefficients add"),
		barred(w.padded), words.Or(w.subtract, "-", "+"), barred(w.aligned), words.Minus(w.order.Less), barred(w.sum.Digits))
}

func (u unit) tellProduct(x operands, e exponents, product rtl.Bus) {
	u.Say("Multiply: a tree of adders sums the partial products, {} × {} = {}, and the exponents add: {} + {} = {}.",
		whole(x.a.Coefficient), whole(x.b.Coefficient), whole(product), u.power(x.a.Exponent), u.power(x.b.Exponent), u.power(e.Preferred))
}

// tellJustified says what the combinational justifier made of a sum or a product.
func (u unit) tellJustified(n number, preferred, target rtl.Bus) {
	defer u.Aside()()
	u.Say("Normalize: the preferred exponent is {}{}. The digits shift to come as near to that as {} digits allow: {}.", u.power(preferred),
		rtl.Words(", but the nearest in range is {}", u.power(target)).Unless(target.Equal(preferred)), words.Int(u.p), u.written(n))
}

// tellComparison says the answer, from what is known of a - b.
func (u unit) tellComparison(op design.Decoded, c comparison) {
	defer u.Aside()()
	u.While(op.Is(comparisons...), func() {
		u.Say("Compare: {}. The answer is {}.", rtl.Either(c.unordered, rtl.Words("a NaN is neither less than, equal to nor greater than anything"),
			rtl.Either(c.equal, rtl.Words("a - b is zero, so a is equal to b"),
				words.Or(c.negative, "a - b is negative, so a is less than b", "a - b is positive, so a is greater than b"))),
			words.Or(c.holds.AndNot(c.unordered), "true", "false"))
	})
}
