package quick

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// CarryLast returns a compound adder: it adds with no carry, and notes the places that a
// carry in would reach. The carry itself then passes only one gate, and so may come last.
func CarryLast(add datapath.Adder) datapath.Adder {
	return func(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
		without, reaches := add(a, b, rtl.Low), add.Increment(a.Xor(b), rtl.High)
		carries := without.Carries.Or(rtl.When(carryIn, reaches.Carries))
		return datapath.Sum{Value: a.Xor(b).Xor(carries), Carry: without.Carry.Or(carryIn.And(reaches.Carry)), Carries: carries}
	}
}

// Magnitude adds two numbers, of which b stands inverted while subtract is high. It then gives the magnitude of their
// difference with one carry chain: a + ^b is a - b - 1, which is one short if it carried, and else the inverse of b - a.
func Magnitude(add datapath.Adder, a, b rtl.Bus, subtract rtl.Bit) (magnitude rtl.Bus, aIsLarger rtl.Bit) {
	aIsLarger = add(a, b, rtl.Low).Carry
	carries := CarryLast(add)(a, b, subtract.And(aIsLarger)).Carries
	return a.Xor(b).Xor(carries.InvertIf(subtract.AndNot(aIsLarger))), aIsLarger
}

// Less compares two unsigned buses of one width. It does not tell equality, and so needs no XOR gates.
func Less(a, b rtl.Bus) rtl.Bit {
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
