package datapath

import "github.com/fpusim/fpusim/rtl"

// Radix-4 SRT division takes digits q from -2 to 2, for a divisor d in [1, 2):
//
//	y = 4 * (y - q*d),  with |y| <= 8/3 * d
//
// The bound holds again after a step just when (q - 2/3) d <= y <= (q + 2/3) d.
// Those ranges overlap, so a rough look at y and d is enough to choose q.
const (
	// srtFractionBits of y and of d are looked at: the estimates count in eighths.
	srtFractionBits = 3
	// srtIntegerBits of y are kept, its sign among them.
	srtIntegerBits = 4
)

// SRTMinWidth is the narrowest divisor that [SRTStep] takes: two bits above
// the point and the three that it looks at.
const SRTMinWidth = 2 + srtFractionBits

// srtThreshold returns the least estimate of y for which the digit is chosen
// over the one below, when d lies between eighths and eighths+1.
func srtThreshold(digit, eighths int) int {
	// In thirds of an eighth, over both ends of the divisor's interval:
	digitFrom := max((3*digit-2)*eighths, (3*digit-2)*(eighths+1))
	lowerUpTo := min((3*digit-1)*eighths, (3*digit-1)*(eighths+1))
	threshold := digitFrom / 3
	if 3*threshold < digitFrom {
		threshold++
	}
	// Both rows of y are cut short, so an estimate of threshold-1 may hide almost threshold+1.
	if 3*(threshold+1) > lowerUpTo {
		panic("datapath: the SRT estimates are too rough to choose a digit")
	}
	return threshold
}

// Digit is a quotient digit from -2 to 2. With no bit high it is zero.
type Digit struct{ MinusTwo, MinusOne, One, Two rtl.Bit }

func selectDigit(add Adder, y CarrySave, divisor rtl.Bus) Digit {
	const width = srtIntegerBits + srtFractionBits
	estimate := rtl.Label("estimate", add(y.Sum.High(width), y.Carry.High(width), rtl.Low).Value)
	// The thresholds depend on d alone, so they settle while the estimate is added.
	fraction := divisor.High(SRTMinWidth).Low(srtFractionBits)
	atLeast := func(digit int) rtl.Bit {
		threshold := rtl.Zeros(width)
		for i := range 1 << srtFractionBits {
			threshold = threshold.Or(rtl.When(fraction.Is(i), rtl.Const(width, srtThreshold(digit, 1<<srtFractionBits+i))))
		}
		signBit := rtl.High.Bus().PadLow(width)
		threshold = rtl.Label("threshold", threshold)
		return Compare(estimate.Xor(signBit), threshold.Xor(signBit)).Less.Not()
	}
	minusOne, zero, one, two := atLeast(-1), atLeast(0), atLeast(1), atLeast(2)
	return Digit{MinusTwo: minusOne.Not(), MinusOne: minusOne.AndNot(zero), One: one.AndNot(two), Two: two}
}

// SRTStep chooses a digit and returns the next shifted remainder. The divisor
// has two bits above the point, 01; the remainder has two more on top.
func SRTStep(add Adder, y CarrySave, divisor rtl.Bus) (Digit, CarrySave) {
	q := rtl.Label("digit", selectDigit(add, y, divisor))
	twice := divisor.ShiftLeft(1)
	minusMultiple := rtl.Merge(
		rtl.When(q.MinusTwo, twice), rtl.When(q.MinusOne, divisor), rtl.When(q.One, divisor.Not()), rtl.When(q.Two, twice.Not()))
	rest := Compress(y.Sum.DropHigh(2), y.Carry.DropHigh(2), rtl.Label("minus_multiple", minusMultiple), q.One.Or(q.Two))
	return q, CarrySave{Sum: rtl.Cat(rest.Sum, rtl.Zeros(2)), Carry: rtl.Cat(rest.Carry, rtl.Zeros(2))}
}

// Quotient converts signed digits to binary on the fly. With the quotient less
// one at hand, a negative digit needs no borrow to travel.
type Quotient struct{ Value, LessOne rtl.Bus }

// Append shifts in a digit.
func (q Quotient) Append(d Digit) Quotient {
	negative, positive := d.MinusOne.Or(d.MinusTwo), d.One.Or(d.Two)
	odd := d.One.Or(d.MinusOne)
	width := q.Value.Width()
	return Quotient{
		Value:   rtl.Cat(rtl.Choose(negative, q.LessOne, q.Value), negative.Or(d.Two), odd).Low(width),
		LessOne: rtl.Cat(rtl.Choose(positive, q.Value, q.LessOne), positive.Or(d.MinusTwo).Not(), odd.Not()).Low(width),
	}
}
