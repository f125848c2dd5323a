package srt

import (
	"math/bits"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Divider builds the parts of a division on prescaled operands.
type Divider struct {
	add datapath.Adder
	plan
}

// NewDivider derives the factors and thresholds from their bounds.
func NewDivider(add datapath.Adder) Divider { return Divider{add, derive()} }

// lookUp returns what a divisor in [1, 2) chooses from a constant for each factor.
func (v Divider) lookUp(divisor rtl.Bus, entry func(factor) rtl.Bus) rtl.Bus {
	first := divisor.DropHigh(1).PadLow(max(divisor.Width()-1, divisorPlaces)).High(divisorPlaces)
	var entries []rtl.Bus
	for i, f := range v.factors {
		entries = append(entries, rtl.When(first.Is(i), entry(f)))
	}
	return rtl.Merge(entries...)
}

// Factor returns the factor for a divisor, with one bit above the point.
func (v Divider) Factor(divisor rtl.Bus) rtl.Bus {
	return v.lookUp(divisor, func(f factor) rtl.Bus { return rtl.Const(1+ScalePlaces, f.sixteenths()) })
}

// Scale multiplies x by the divisor's factor, exactly. All three have one bit above the point.
func (v Divider) Scale(x, divisor rtl.Bus) rtl.Bus {
	times := func(sixteenths int) rtl.Bus {
		return x.ZeroExtend(x.Width() + ScalePlaces).ShiftLeft(bits.TrailingZeros(uint(sixteenths)))
	}
	term := func(i int) rtl.Bus {
		chosen := v.lookUp(divisor, func(f factor) rtl.Bus { return rtl.Const(ScalePlaces, f[i]) })
		var multiples []rtl.Bus
		for place := range ScalePlaces {
			multiples = append(multiples, rtl.When(chosen.Bit(place), times(1<<place)))
		}
		return rtl.Merge(multiples...)
	}
	return datapath.Compress(times(half), term(0), term(1), rtl.Low).Resolve(v.add)
}

// First takes the whole digit, 1 or 2, of a quotient in [1, 2). The scaled dividend
// and the inverted multiple are the two rows as they stand, so it needs no adder.
// Here and below, the operands are laid out as a remainder is.
func (v Divider) First(dividend, divisor rtl.Bus) (two rtl.Bit, y datapath.CarrySave) {
	two = rtl.Label("first_is_one", datapath.Below(dividend.High(Whole+estimatePlaces), v.thresholds[2])).Not()
	multiple := rtl.Label("first_multiple", rtl.Choose(two, divisor.ShiftLeft(1), divisor))
	return two, datapath.CarrySave{Sum: rtl.Cat(dividend.DropHigh(2), rtl.Const(2, 1)), Carry: multiple.ShiftLeft(2).Not()}
}

// Estimate adds the bits of a remainder that choose a digit. It has Whole-1 bits above the point.
func (v Divider) Estimate(y datapath.CarrySave) rtl.Bus {
	top := func(row rtl.Bus) rtl.Bus { return row.High(Whole + estimatePlaces).DropHigh(1) }
	return rtl.Label("estimate", v.add(top(y.Sum), top(y.Carry), rtl.Low).Value)
}

// Select chooses the digit for a remainder.
func (v Divider) Select(y datapath.CarrySave) datapath.Digit {
	estimate := v.Estimate(y)
	atLeast := func(digit int) rtl.Bit { return datapath.Below(estimate, v.thresholds[digit]).Not() }
	minusOne, zero, one, two := atLeast(-1), atLeast(0), atLeast(1), atLeast(2)
	return datapath.Digit{MinusTwo: minusOne.Not(), MinusOne: minusOne.AndNot(zero), One: one.AndNot(two), Two: two}
}

// SelectAfter chooses the digit that follows q, without waiting for q: it chooses one for
// each value that q may take, and q picks among them. Only the top bits are built five times.
func (v Divider) SelectAfter(q datapath.Digit, y datapath.CarrySave, divisor rtl.Bus) datapath.Digit {
	supposing := func(is rtl.Bit, guess datapath.Digit) datapath.Digit {
		return rtl.When(is, v.Select(Reduce(y, guess, divisor)))
	}
	return rtl.Merge(
		supposing(q.MinusTwo, datapath.Digit{MinusTwo: rtl.High}),
		supposing(q.MinusOne, datapath.Digit{MinusOne: rtl.High}),
		supposing(rtl.Any(q.MinusTwo, q.MinusOne, q.One, q.Two).Not(), datapath.Digit{}),
		supposing(q.One, datapath.Digit{One: rtl.High}),
		supposing(q.Two, datapath.Digit{Two: rtl.High}))
}

// Reduce returns 4 * (y - q*divisor).
func Reduce(y datapath.CarrySave, q datapath.Digit, divisor rtl.Bus) datapath.CarrySave {
	twice := divisor.ShiftLeft(1)
	minusMultiple := rtl.Merge(
		rtl.When(q.MinusTwo, twice), rtl.When(q.MinusOne, divisor), rtl.When(q.One, divisor.Not()), rtl.When(q.Two, twice.Not()))
	return shiftLeft(datapath.Compress(y.Sum, y.Carry, rtl.Label("minus_multiple", minusMultiple), q.One.Or(q.Two)), 2)
}

func shiftLeft(y datapath.CarrySave, places int) datapath.CarrySave {
	return datapath.CarrySave{Sum: y.Sum.ShiftLeft(places), Carry: y.Carry.ShiftLeft(places)}
}

// Value adds a remainder's rows. It lies within 4 of zero, so Whole-1 bits above the point hold it.
func Value(add datapath.Adder, y datapath.CarrySave) rtl.Bus { return y.Resolve(add).DropHigh(1) }

// IsZero needs no carry to travel: if the sum is zero, each place sends one on just when either of its bits is high.
func IsZero(y datapath.CarrySave) rtl.Bit {
	return y.Sum.Xor(y.Carry).DropHigh(1).Equal(y.Sum.Or(y.Carry).ShiftLeft(1).DropHigh(1))
}
