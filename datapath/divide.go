package datapath

import "github.com/fpusim/fpusim/rtl"

// Trial is one step of a radix-2 division, before the remainder is doubled.
type Trial struct {
	Remainder rtl.Bus
	// Negative is high if the divisor did not go: the quotient bit is then 0.
	Negative rtl.Bit
}

// DivideStep subtracts the divisor from a partial remainder, or adds it to a
// negative one. The divisor's top bit must be low: the remainder needs that
// place, for the bit that doubling pushes up and then for its sign.
func DivideStep(add Adder, remainder, divisor rtl.Bus, subtract rtl.Bit) Trial {
	next := add(remainder, divisor.InvertIf(subtract), subtract).Value
	return Trial{Remainder: next, Negative: next.Top()}
}
