package spec

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Division and square root are checked by multiplying. Let u be the last place of the claim. The search
// for the true answer starts one u below the claim (but not below zero), where a multiplication gives the
// remainder. Restoring steps of 2u, u, u/2 and u/4 follow, and what then remains is the sticky bit.
//
// An answer within that reach is found to a quarter of u. That is enough to round it and to judge it
// tiny, even just below a power of two, where the last place is u/2.
//
// An answer out of reach gives the nearer end, and no wrong claim can pass by that. The lower end is a
// number of the format below the claim, and rounds to itself. The upper end lies more than 2u above the
// claim. It rounds to the claim only by overflowing, and then so does the answer, which is greater still.
//
// A claim that stands for a whole range of answers says nothing of where to look. So the search starts
// at the end of that range: the largest number for a NaN that takes the place of infinity, and the
// least normal number for a zero where tiny results are flushed. All beyond gives the same outcome.
//
// extraDigits is how many the search finds after the claim's last. Each random bit takes one more step.
func (q question) extraDigits() int { return 2 + q.random.Width() }

// searchStart has room for a carry in front. An infinite claim counts as the power of two after the largest number.
func (q question) searchStart() number {
	f, claimed := q.Result.(format.IEEE), q.claimed
	if f.Specials != format.AsIEEE {
		largest, _, _ := q.specials(f, rtl.Low)
		claimed = rtl.Choose(IsNaN(f, claimed), largest, claimed)
	}
	if q.Flushes {
		leastNormal := rtl.Const(1+f.ExponentBits, 1).PadLow(f.Width())
		claimed = rtl.Choose(claimed.DropHigh(1).High(f.ExponentBits).IsZero(), leastNormal, claimed)
	}
	claim := unpackFloat(f, claimed)
	below, _ := Subtract(claim.digits, claim.digits.Any().Bus().ZeroExtend(claim.digits.Width()))
	return number{digits: rtl.Cat(rtl.Low, below, rtl.Zeros(q.extraDigits())), exponent: claim.exponent.offset(1)}
}

// startsAboveZero says that the answer is zero, where no search can reach that.
func (q question) startsAboveZero(x number) rtl.Bit { return x.isZero().And(rtl.ConstBit(q.Flushes)) }

// inverse is a rising function of whole numbers that undoes an operation: t*y for a quotient, t*t for a root.
type inverse struct {
	atStart   rtl.Bus
	lastPlace integer
	// rise returns how much the function grows from t to t + 2^step.
	rise func(t rtl.Bus, step int) rtl.Bus
}

// solve searches from t for the number whose inverse is the magnitude of x.
func (f inverse) solve(t, x number, extraDigits int) number {
	target, fraction := fixedPoint(x, f.atStart.Width(), f.lastPlace)
	remainder, overshot := Subtract(target, f.atStart.ZeroExtend(target.Width()))
	for step := extraDigits + 1; step >= 0; step-- {
		rest, tooFar := Subtract(remainder, f.rise(t.digits, step).ZeroExtend(target.Width()))
		taken := tooFar.Or(overshot).Not()
		remainder = rtl.Choose(taken, rest, remainder)
		t.digits = rtl.Cat(increment(t.digits.DropLow(step), taken).DropHigh(1), t.digits.Low(step))
	}
	t.digits = rtl.Cat(t.digits, remainder.Any().Or(fraction).AndNot(overshot))
	return t
}

// fixedPoint returns so many digits of x, down to a given place, and whether any one follows them.
// A further digit in front is set if any one precedes them.
func fixedPoint(x number, width int, lastPlace integer) (whole rtl.Bus, fraction rtl.Bit) {
	// Unshifted, all of x precedes them, so a negative distance may count as zero.
	digits := shiftRightSticky(rtl.Cat(x.digits, rtl.Zeros(width+1)), lastPlace.offset(width).minus(x.lastPlace()))
	return rtl.Cat(digits.DropLow(width+1).Any(), digits.Slice(1, width+1)), digits.Bit(0)
}

func (q question) divide() outcome {
	x, y, start := q.x[0], q.x[1], q.searchStart()
	quotient := inverse{
		atStart:   multiply(start.digits, y.digits),
		lastPlace: start.lastPlace().plus(y.lastPlace()),
		rise:      func(_ rtl.Bus, step int) rtl.Bus { return rtl.Cat(y.digits, rtl.Zeros(step)) },
	}.solve(start, x, q.extraDigits())
	quotient.negative = x.negative.Xor(y.negative)
	quotient.digits = rtl.When(y.infinite.Or(q.startsAboveZero(x)).Not(), quotient.digits)
	return q.deliverQuotient(quotient)
}

// deliverQuotient takes what finite operands give, and sees to the infinities and NaNs.
func (q question) deliverQuotient(quotient number) outcome {
	x, y := q.x[0], q.x[1]
	quotient.infinite = x.infinite.Or(y.isZero())
	result := q.deliver(quotient.orNaN(x.infinite.And(y.infinite).Or(x.isZero().And(y.isZero())), x, y))
	result.divideByZero = y.isZero().And(x.isFinite()).AndNot(x.isZero())
	return result
}

func (q question) squareRoot() outcome {
	x, start := q.x[0], q.searchStart()
	root := inverse{
		atStart:   multiply(start.digits, start.digits),
		lastPlace: start.lastPlace().plus(start.lastPlace()),
		rise: func(t rtl.Bus, step int) rtl.Bus { // (t + s)^2 - t^2 = (2t + s) * s
			twice := rtl.Cat(t, rtl.Low)
			return rtl.Cat(increment(twice.DropLow(step), rtl.High), twice.Low(step), rtl.Zeros(step))
		},
	}.solve(start, x, q.extraDigits())
	root.digits = rtl.When(q.startsAboveZero(x).Not(), root.digits)
	root.negative, root.infinite = x.negative, x.infinite
	return q.deliver(root.orNaN(x.negative.AndNot(x.isZero()).AndNot(x.nan), x))
}
