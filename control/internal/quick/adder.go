package quick

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// CarryLast returns a compound adder: it adds with no carry, and notes the places that a
// carry in would reach. The carry itself then passes only one gate, and so may come last.
func CarryLast(add datapath.Adder) datapath.Adder {
	return func(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
		if _, ok := rtl.WordLevel(a, b, carryIn.Bus()); ok {
			return add(a, b, carryIn)
		}
		without, reaches := add(a, b, rtl.Low), add.Increment(a.Xor(b), rtl.High)
		carries := without.Carries.Or(rtl.When(carryIn, reaches.Carries))
		return datapath.Sum{Value: a.Xor(b).Xor(carries), Carry: without.Carry.Or(carryIn.And(reaches.Carry)), Carries: carries}
	}
}

// Magnitude finishes a sum, or a difference of which one term went in inverted, with one carry chain. That
// x + ^y is x - y - 1: one short if x is the larger, and the inverse of y - x if it is not.
func Magnitude(add datapath.Adder, a, b rtl.Bus, short, inverse rtl.Bit) rtl.Bus {
	return a.Xor(b).Xor(CarryLast(add)(a, b, short).Carries.InvertIf(inverse))
}

// Less compares two unsigned buses of one width. It does not tell equality, and so needs no XOR gates.
func Less(a, b rtl.Bus) rtl.Bit {
	if op, ok := rtl.WordLevel(a, b); ok {
		return op.Less(a, b, false)
	}
	var order func(less, atMost rtl.Bus) (rtl.Bit, rtl.Bit)
	order = func(less, atMost rtl.Bus) (isLess, noBitGreater rtl.Bit) {
		if less.Width() <= 1 {
			return less.Any(), atMost.All()
		}
		half := less.Width() / 2
		highLess, highPasses := order(less.DropLow(half), atMost.DropLow(half))
		lowLess, lowPasses := order(less.Low(half), atMost.Low(half))
		return highLess.Or(highPasses.And(lowLess)), highPasses.And(lowPasses)
	}
	isLess, _ := order(a.Not().And(b), a.Not().Or(b))
	return isLess
}
