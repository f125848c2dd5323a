package steps

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/rtl"
)

// Addition adds X and Y as signed numbers, once they are aligned.
//
//	like signs     X = Y + X              1 cycle
//	unlike signs   X = Y - X              1 cycle
//	               X = -X, if it borrowed 1 more
//
// X is the one that was shifted, so it is the larger only where exponents tie.
type Addition struct {
	machine *Machine
	signed  rtl.Bit
	// The states, for operations that join in midway. Complement negates X's
	// significand, from two's complement, and inverts its sign.
	ByAddition, BySubtraction, Complement *rtl.State
}

// Addition adds the states. They use the top bits of the accumulator and drop
// the rest: all to round correctly, or fewer to truncate. The sum is left
// unjustified in X, and done runs in the last cycle.
//
// Unless signed, Start is given only like signs, and no subtraction borrows.
func (s *Machine) Addition(bits int, signed bool, done func()) Addition {
	a := Addition{s, rtl.ConstBit(signed), s.State("add_by_addition"), s.State("add_by_subtraction"), s.State("complement")}
	x := s.X.Significand
	smaller := x.Q.High(bits).PadLow(s.Accumulator)

	s.In(a.ByAddition, func() {
		x.Set(s.Adder(smaller, s.Other(), rtl.Low).Value)
		s.Say("The signs are alike, so the significands add: {} + {} = {}.", s.Accumulated(s.Other()), s.Accumulated(smaller), s.Accumulated(s.nextX.Significand))
		done()
	})
	s.In(a.BySubtraction, func() {
		// Inverting X here, not Y, lets the complement state share the adder's input.
		difference := s.Adder(smaller.Not(), s.Other(), rtl.High)
		x.Set(difference.Value)
		s.X.Sign.Set(s.Y.Sign.Q)
		fits := difference.Carry.Or(a.signed.Not())
		s.Say("The signs differ, so this add is a subtraction, Y less X: {} - {} = {}. {}", s.Accumulated(s.Other()), s.Accumulated(smaller),
			rtl.Either(fits, s.Accumulated(difference.Value), s.rounding(2, true, difference.Value)),
			words.Or(fits, "It did not borrow, so the result has Y's sign.", "It borrowed, because X was the larger, and is left in two's complement."))
		s.If(fits, done).Else(s.To(a.Complement))
	})
	s.In(a.Complement, func() {
		x.Set(s.Adder.NegateIf(rtl.High, x.Q))
		s.X.Sign.Set(s.X.Sign.Q.Not())
		s.Say("The significand is negative, so the adder takes its two's complement and the sign flips: X is {}.", s.NewX())
		done()
	})
	s.inX.add(a.Complement.Active(), "{}, in two's complement", s.Accumulated(x.Q))
	return a
}

// Start goes to the state that the signs call for.
func (a Addition) Start() {
	s := a.machine
	s.If(a.signed.And(s.X.Sign.Q.Xor(s.Y.Sign.Q)), s.To(a.BySubtraction)).Else(s.To(a.ByAddition))
}
