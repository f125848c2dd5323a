package decimal

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// sum is a + b. The operand with the greater exponent is padded with as many zeros
// as fit, and the other shifts right for the rest of the gap.
func (u unit) sum(x operands, e exponents) (n number, cancels rtl.Bit) {
	defer u.Enter("adder")()
	a, b := numberOf(x.a), numberOf(x.b)
	coarse, fine := rtl.Choose(e.Order.Less, b, a), rtl.Choose(e.Order.Less, a, b)
	gap := rtl.Named(u.Module, "gap", u.Add().Sub(coarse.Exponent, fine.Exponent).Value)
	padded := u.shiftLeft(coarse.Digits, gap)
	aligned := u.shiftRight(fine.Digits, rtl.When(coarse.Digits.Any(), u.Add().Sub(gap, padded.Places).Value))

	// Without its carry in, a difference that goes negative is the complement of its magnitude.
	subtract := a.Sign.Xor(b.Sign)
	order := rtl.When(subtract, datapath.Compare(padded.Digits, aligned.Digits))
	total := u.Add().BCD()(padded.Digits, complementIf(subtract, aligned.Digits), subtract.AndNot(order.Less))
	carryDigit := total.Carry.AndNot(subtract).Bus().ZeroExtend(digit)
	n = number{
		Sign:     coarse.Sign.Xor(order.Less),
		Exponent: u.Add()(fine.Exponent, aligned.Places, rtl.High).Value,
		Digits:   rtl.Named(u.Module, "sum", rtl.Cat(carryDigit, complementIf(order.Less, total.Value))),
	}
	u.tellSum(summing{coarse, fine, n, padded.Digits, aligned.Digits, subtract, order, e.Order})
	return n, order.Equal
}

// defineAdd defines the states that add X and Y as signed numbers.
//
//	exchange   if the greater exponent is not X's already
//	pad        X = X * 10^k   down toward Y's exponent, while zeros lead; then they trade places
//	align      X = X / 10^k   for what is left of the gap
//
//	like signs     X = Y + X               1 cycle
//	unlike signs   X = Y - X               1 cycle
//	               X = -X, if it borrowed  1 more
//
// Padding first means that digits fall off only beside an operand that is full.
// Equal exponents, the usual case with money, go straight to the adder.
func (s *machine) defineAdd() {
	x, complement := s.x.digits, s.State("complement")
	done := func() {
		s.y.exponent.Set(s.preferred.Q)
		s.If(s.Is(comparisons...), s.To(s.packResult)).Else(s.To(s.justify))
	}

	s.In(s.exchange, func() {
		s.trade(s.shiftedLeft(s.exponent(0)))
		s.tellTrade("The number with the greater exponent shifts first")
		s.Goto(s.pad)
	})
	s.In(s.pad, func() {
		s.keepThenTrade(s.lowered(), s.To(s.align))
		s.While(s.left.Done, func() { s.tellTrade("The other number must close any gap that is left") })
	})
	s.In(s.align, func() { s.raise(func() { s.add(s.x.sign.Q, s.y.sign.Q) }) })

	s.In(s.byAddition, func() {
		sum := s.accumulate(multiple{One: rtl.High})
		s.takeSum(sum)
		s.tellAddition(sum.Value)
		done()
	})
	s.In(s.bySubtraction, func() {
		s.multiple.Set(multiple{One: rtl.High})
		difference := s.adder(datapath.NinesComplement(x.Q), s.addend, rtl.High)
		x.Set(difference.Value)
		s.x.sign.Set(s.y.sign.Q)
		s.subtracted.Set(rtl.High)
		s.tellSubtraction(difference)
		s.If(difference.Carry, done).Else(s.To(complement))
	})
	s.In(complement, func() {
		x.Set(s.adder.Increment(datapath.NinesComplement(x.Q), rtl.High).Value)
		s.x.sign.Set(s.x.sign.Q.Not())
		s.noteOverdrawn(rtl.High, complement)
		s.tellComplement()
		done()
	})
}

// add goes to the state that the signs call for.
func (s *machine) add(sign, otherSign rtl.Bit) {
	s.If(sign.Xor(otherSign), s.To(s.bySubtraction)).Else(s.To(s.byAddition))
}

// takeSum puts a sum in X, one place down if it reached the carry digit.
func (s *machine) takeSum(sum datapath.Sum) {
	raised := s.exponentAdder.Increment(s.x.exponent.Q, rtl.High).Value
	s.If(sum.Value.High(digit).Bit(0), func() {
		s.x.digits.Set(datapath.MoveRight(sum.Value, digit))
		s.x.exponent.Set(raised)
	}).Else(func() { s.x.digits.Set(sum.Value) })
}
