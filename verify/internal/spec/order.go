package spec

import "github.com/fpusim/fpusim/rtl"

// isSmaller compares the magnitudes of two normalized numbers.
func isSmaller(x, y number) rtl.Bit {
	x, y = sameWidth(x, y)
	// Between equal exponents the digits decide: that is a borrow from their difference.
	borrow := fromUnsigned(isBelow(x.digits, y.digits).Bus())
	byValue := x.exponent.minus(y.exponent).less(borrow)
	byValue = rtl.Choose(x.digits.Top(), byValue, rtl.High).And(y.digits.Top()) // a zero's exponent means nothing
	return y.infinite.Or(byValue).AndNot(x.infinite)
}

// precedes compares two normalized numbers, with -0 before +0.
func precedes(x, y number) rtl.Bit {
	return rtl.Choose(x.negative.Xor(y.negative), x.negative, rtl.Choose(x.negative, isSmaller(y, x), isSmaller(x, y)))
}

// relation says in which orders a comparison holds, and whether a quiet NaN makes it invalid.
type relation struct{ less, equal, signals bool }

func (r relation) answer(q question) outcome {
	x, y := q.x[0].normalized(), q.x[1].normalized()
	unordered, zeros := x.nan.Or(y.nan), q.x[0].isZero().And(q.x[1].isZero())
	less, greater := precedes(x, y).AndNot(zeros), precedes(y, x).AndNot(zeros)
	holds := less.And(rtl.ConstBit(r.less)).Or(rtl.ConstBit(r.equal).AndNot(less.Or(greater)))
	return outcome{
		word:  holds.AndNot(unordered).Bus(),
		flags: flags{invalid: rtl.Any(x.signaling, y.signaling, unordered.And(rtl.ConstBit(r.signals)))},
	}
}

// extreme is a minimum or a maximum.
type extreme struct {
	least, byMagnitude bool
	// skips says which operands are missing data, so that the other is the result.
	skips func(number) rtl.Bit
}

func noNaN(number) rtl.Bit      { return rtl.Low }
func anyNaN(x number) rtl.Bit   { return x.nan }
func quietNaN(x number) rtl.Bit { return x.nan.AndNot(x.signaling) }

func (e extreme) answer(q question) outcome {
	x, y := q.x[0].normalized(), q.x[1].normalized()
	less := precedes(x, y)
	if e.byMagnitude {
		less = isSmaller(x, y).Or(less.AndNot(isSmaller(y, x)))
	}
	takesX := less.Xor(rtl.ConstBit(!e.least))
	// A NaN wins unless it is skipped.
	takesX = rtl.Choose(y.nan, e.skips(y), takesX)
	takesX = rtl.Choose(x.nan, e.skips(x).Not(), takesX)

	chosen := chooseNumber(takesX, q.x[0], q.x[1])
	result := q.deliver(chosen)
	if q.Saturates { // which spares an infinity here
		q.Saturates = false
		passed := q.deliver(chosen)
		result.word, result.isNaN = rtl.Choose(chosen.infinite, passed.word, result.word), rtl.Choose(chosen.infinite, passed.isNaN, result.isNaN)
	}
	result.invalid = rtl.Any(result.invalid, x.signaling, y.signaling)
	return result
}
