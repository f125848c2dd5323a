package ieee

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// defineMultiply empties X into the delay line, lowest bit first, and gathers the product as the bits come out.
//
//	load multiplier   n cycles   X = X/2
//	multiply          n cycles   X = (X + bit*Y)/2, but the last sum is not halved
func (s *tiny) defineMultiply() {
	x, multiply := s.X.Significand, s.State("multiply")
	s.In(s.loadMultiplier, func() {
		s.intoMQ.Set(x.Q.Bit(1))
		x.Set(rtl.Cat(s.sum.DropLow(1).ShiftRight(1), rtl.Low))
		s.Say("The multiplier leaves X for the delay line, MQ, from its lowest place up. This bit is {}.", rtl.Count(x.Q.Bit(1)))
		s.step(func() {
			s.Goto(multiply)
			s.Say("X is now clear to gather the product, and the first bit has reached the end of MQ.")
		})
	})
	s.In(multiply, func() {
		bit := s.MQ.Q.Top()
		s.If(bit, func() { s.Adder(x.Q, s.Other(), rtl.Low) })
		x.Set(datapath.MoveRight(s.sum, 1))
		s.Say("The multiplier's next bit is {}, so {} is added to the product so far, {}{}: {}.", rtl.Count(bit),
			rtl.Either(bit, s.unit.exactly(1, s.Y.Significand.Q), rtl.Words("nothing")), s.Accumulated(x.Q),
			rtl.Words(", which then shifts right").Unless(s.Count.IsZero()), s.Accumulated(x.Next()))
		s.step(func() {
			x.Set(s.sum)
			s.AddToExponent(s.unit.lessBias(s.Y.Exponent.Q), rtl.High)
			s.Goto(s.justify)
			s.Say("The exponents add, {} and {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
		})
	})

	defer s.Aside()()
	s.ReadX(s.loadMultiplier.Active(), "{}, what is left of the multiplier", rtl.Bits(x.Q))
	s.ReadX(multiply.Active(), "{}, the product so far", s.Accumulated(x.Q))
	s.readDelayLine(s.loadMultiplier.Active().Or(multiply.Active()), "multiplier")
}

// defineDivide sends the quotient's bits into the delay line, highest first, and shifts them into X as they come out.
//
//	divide          n cycles   X = 2(X - Y), or 2(X + Y) after a step that went negative
//	take quotient   n cycles   X = 2X + bit
func (s *tiny) defineDivide() {
	x, take := s.X.Significand, s.State("take_quotient")
	s.In(s.divide, func() {
		s.intoMQ.Set(s.trial(s.Other(), s.Other()))
		s.Say("The bit enters the delay line, MQ.")
		s.step(s.To(take))
	})
	s.In(take, func() {
		x.Set(rtl.Cat(s.sum.DropHigh(1).DropLow(1), s.MQ.Q.Top(), s.exact.Q.Not()))
		s.Say("The quotient's next bit, {}, leaves MQ and shifts into X, pushing the remainder out.", rtl.Count(s.MQ.Q.Top()))
		s.step(func() {
			s.AddToExponent(s.unit.lessBias(s.Y.Exponent.Q).Not(), rtl.Low)
			s.Goto(s.justify)
			s.Say("{}. The exponents subtract, {} less {}: X is {}.", s.leftOver(), s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
		})
	})

	defer s.Aside()()
	s.readRemainder(s.divide.Active())
	s.ReadX(take.Active(), "{}, in which the quotient's bits push the remainder out", rtl.Bits(x.Q))
	s.readDelayLine(s.divide.Active().Or(take.Active()), "quotient")
}

// defineRoot divides by the root so far, Q, which grows in Y. A single one travels down
// the delay line, and is the next bit's weight, t. It lies below all of Q's bits, so an OR adds it.
//
//	halve exponent   1 cycle    X = half the radicand
//	root             n cycles   X = 2(X - (Q + t/2)), or 2(X + (Q + 3t/2)) after a step that went negative
//	take root        1 cycle    X = Q
func (s *tiny) defineRoot() {
	x, y, root, take := s.X.Significand, s.Y.Significand, s.State("root"), s.State("take_root")
	s.In(s.halveExponent, func() {
		doubled := s.ExponentAdder(s.X.Exponent.Q, s.unit.exponent(s.unit.format.Bias()), rtl.Low).Value
		s.X.Exponent.Set(doubled.DropLow(1).SignExtend(s.Exponent))
		s.If(doubled.Bit(0).Not(), func() { x.Set(datapath.MoveRight(s.sum, 1)) })
		s.Say("The exponent, {}, is {}, and the root's is {}. X starts as half of the radicand, {}, and the root will grow in Y.", s.Power(s.X.Exponent.Q),
			words.Or(doubled.Bit(0), "odd, so the radicand is twice the significand", "even"), s.Power(s.X.Exponent.Next()), s.unit.exactly(2, x.Next()))
		y.Set(rtl.Zeros(s.Operand))
		s.MQ.Set(rtl.Const(s.MQ.Q.Width(), 1))
		s.Goto(root)
	})
	s.In(root, func() {
		t := s.Justified(s.MQ.Q.Reverse())
		subtrahend := s.Other().Or(t.ShiftRight(1))
		s.If(s.trial(subtrahend, subtrahend.Or(t)), func() { y.Set(s.Other().Or(t).DropHigh(1).High(s.Operand)) })
		s.Say("The root so far is {}.", s.unit.exactly(1, y.Next()))
		s.step(s.To(take))
	})
	s.In(take, func() {
		x.Set(rtl.Cat(s.Other().DropLow(1), s.exact.Q.Not()))
		s.Goto(s.justify)
		s.Say("The root moves from Y to X. {}: X is {}.", s.leftOver(), s.NewX())
	})

	defer s.Aside()()
	s.readRemainder(root.Active().Or(take.Active()))
	s.ReadMQ(root.Active(), "{}, in which a single 1 marks the root's next bit", rtl.Bits(s.MQ.Q))
}

// trial is one step of a nonrestoring division, and returns the bit that it finds. An exact quotient
// or root has at most p bits, so a remainder of zero is there to be seen before the last step.
func (s *tiny) trial(subtrahend, addend rtl.Bus) rtl.Bit {
	x, adds := s.X.Significand, s.negative.Q
	var trial datapath.Trial
	s.If(adds, func() { datapath.DivideStep(s.Adder, x.Q, addend, rtl.Low) }).Else(func() {
		trial = datapath.DivideStep(s.Adder, x.Q, subtrahend, rtl.High)
		s.If(x.Q.IsZero(), func() { s.exact.Set(rtl.High) })
	})
	x.Set(trial.Remainder.ShiftLeft(1))
	s.negative.Set(trial.Negative)

	defer s.Aside()()
	s.Say("{}: {} {} {} = {}. That is {}, and the remainder doubles.", words.Or(adds, "The remainder is negative, so this step adds", "This step subtracts"),
		s.signed(adds, x.Q), words.Or(adds, "+", "-"), s.signed(rtl.Low, rtl.Choose(adds, addend, subtrahend)), s.signed(trial.Negative, trial.Remainder),
		words.Or(trial.Negative, "negative, so the next bit is 0", "not negative, so the next bit is 1"))
	return trial.Negative.Not()
}

// signed writes a value that is laid out as X is, with its sign kept apart.
func (s *tiny) signed(negative rtl.Bit, value rtl.Bus) rtl.Phrase {
	return rtl.Point{Whole: 3, Signed: true, Places: words.Fixed(s.Precision - 1)}.Of(rtl.Cat(negative, value))
}

// readRemainder gives X back the sign that doubling pushed out of it.
func (s *tiny) readRemainder(while rtl.Bit) {
	s.ReadX(while, "{}, the remainder", s.signed(s.negative.Q, s.X.Significand.Q))
}

func (s *tiny) readDelayLine(while rtl.Bit, of string) {
	s.ReadMQ(while, "{}, a delay line: the "+of+"'s bits enter at the right and leave at the left", rtl.Bits(s.MQ.Q))
}

func (s *tiny) leftOver() rtl.Phrase {
	return words.Or(s.exact.Q, "A remainder was zero, so it is exact", "No remainder was zero, so the sticky bit is set")
}
