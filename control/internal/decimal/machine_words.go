package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func (r registers) next() number { return number{r.sign.Next(), r.exponent.Next(), r.digits.Next()} }

// newX is X as the cycle leaves it, with its carry digit.
func (s *machine) newX() rtl.Phrase {
	return scaled(s.nextX.Sign, barred(s.nextX.Digits), s.power(s.nextX.Exponent))
}

// factor writes the magnitude of an operand of mul or div. The exponent of b has no bias.
func (s *machine) factor(n number, isB rtl.Bit) rtl.Phrase {
	return scaled(rtl.Low, whole(n.Digits.High(s.p*digit)), rtl.Either(isB, rtl.Signed(n.Exponent, 0), s.power(n.Exponent)))
}

// noteOverdrawn lets the words know that in those states X is in tens' complement, if negative is high.
func (s *machine) noteOverdrawn(negative rtl.Bit, states ...*rtl.State) {
	defer s.Aside()()
	for _, state := range states {
		s.overdrawn = s.overdrawn.Or(state.Active().And(negative))
	}
}

// tellRegisters gives X, Y and MQ the meanings that they have in each state.
func (s *machine) tellRegisters(response design.Response) {
	defer s.Aside()()
	x, y, unused := s.held(), number{s.y.sign.Q, s.y.exponent.Q, s.y.digits.Q}, rtl.Words("not in use")
	rounded := s.packResult.Active().Or(response.Valid)
	loadsB, aims := s.normalizeOperand.Active(), s.justify.Active().Or(s.round.Active())
	normalizing := rtl.Any(loadsB, s.normalize.Active(), s.multiply.Active(), s.divide.Active())
	loops := s.Is(scalings...).AndNot(rtl.Any(response.Ready, normalizing, s.clamp.Active(), aims, rounded))

	kept := x
	kept.Digits = x.Digits.DropLow(roundingBits)
	digits := signed(s.overdrawn, s.x.digits.Q)
	phrase := scaled(x.Sign, digits, s.power(x.Exponent))
	for _, meaning := range []struct {
		while  rtl.Bit
		phrase rtl.Phrase
	}{
		{s.overdrawn, rtl.Words("{}, in tens' complement", digits)},
		{s.Is(scalings...).And(s.x.digits.Q.IsZero()), rtl.Words("0")},
		{loops.And(s.Is(format.Div)), rtl.Either(s.take.Active(), words.Or(s.x.digits.Q.Any(), "a remainder that is not 0", "0"), rtl.Words("{}, the remainder", digits))},
		{normalizing, s.factor(x, loadsB)},
		{rounded, orSpecial(s.special.Q.NaN, s.special.Q.Infinite, x.Sign, s.written(kept))},
		{response.Ready, unused},
	} {
		phrase = rtl.Either(meaning.while, meaning.phrase, phrase)
	}
	s.Tell(netlist.Register, "X (accumulator)", phrase)
	s.Tell(netlist.Register, "Y (operand)", rtl.Either(rtl.Any(response.Ready, s.clamp.Active(), rounded), unused,
		rtl.Either(aims, rtl.Words("the target exponent, {}", s.power(y.Exponent)), rtl.Either(s.Is(scalings...), s.factor(y, loadsB.Not()), s.written(y)))))
	s.Tell(netlist.Register, "MQ (multiplier or quotient)", rtl.Either(loops, whole(s.mq.Q), unused))
}

func (s *machine) tellLoading(x operands, v verdict, e exponents) {
	defer s.Aside()()
	s.While(v.Settled().Or(x.Is(signChanges...)).Not(), func() {
		s.Say("The accumulator, X, takes the second, and the operand register, Y, the first.{}{}",
			rtl.Words(" The {} will be {}, and the work is done on magnitudes.", words.Or(x.Is(format.Div), "quotient", "product"), words.Or(v.Sign, "negative", "positive")).If(x.Is(scalings...)),
			rtl.Words(" Their exponents are equal, so they go straight to the adder.").If(e.Order.Equal.AndNot(x.Is(scalings...))))
		s.While(x.Is(comparisons...).Not(), func() {
			s.Say("The result's preferred exponent is {}, {}.", rtl.Either(x.Is(scalings...),
				words.Or(x.Is(format.Div), "the difference of the operands' exponents", "the sum of the operands' exponents"),
				rtl.Words("the smaller of the two")), s.power(e.Preferred))
		})
	})
}

// tellLowering says a cycle of the left shifter that takes X to n, on its way down to Y's exponent.
func (s *machine) tellLowering(n number) {
	defer s.Aside()()
	from, to := s.power(s.x.exponent.Q), s.power(s.y.exponent.Q)
	s.Say("{}", rtl.Either(s.x.digits.Q.IsZero(), rtl.Words("X is zero, so it takes the exponent {} with no shift.", to),
		rtl.Either(s.excess.IsZero(), rtl.Words("X's exponent is {} already, so nothing has to shift.", to),
			rtl.Either(s.left.Places.IsZero(), rtl.Words("X fills all {} digits, so its exponent stays at {} and cannot fall to {}.", words.Int(s.p), from, to),
				rtl.Words("X's exponent should fall from {} to {}, and there is room on the left, so its digits shift left {}: X is {}.",
					from, to, words.Places(s.left.Places), s.written(n))))))
}

func (s *machine) tellRaising() {
	defer s.Aside()()
	to, places := s.power(s.y.exponent.Q), datapath.Adder(datapath.Ripple).Sub(s.nextX.Exponent, s.x.exponent.Q).Value
	s.Say("{}", rtl.Either(s.excess.IsZero(), rtl.Words("X's exponent is {} already, so nothing has to shift.", to),
		rtl.Either(s.x.digits.Q.IsZero(), rtl.Words("X is zero, so it loses nothing as its exponent moves to {}.", to),
			rtl.Words("X's exponent must rise from {} to {}, so its digits shift right {}: X is {}.{}", s.power(s.x.exponent.Q), to, words.Places(places), s.newX(), s.firstBar()))))
}

// firstBar explains the bar in the cycle in which it appears in X.
func (s *machine) firstBar() rtl.Phrase {
	return rtl.Words(barMeaning).If(s.nextX.Digits.Low(roundingBits).Any()).Unless(s.x.digits.Q.Low(roundingBits).Any())
}

func (s *machine) tellTrade(why string) {
	defer s.Aside()()
	s.Say(why+", and only X has a shifter. X and Y change places: X is {} and Y is {}.", s.newX(), s.written(s.nextY))
}

// tellNormalizing says a cycle of the left shifter that takes an operand of mul or div to n.
func (s *machine) tellNormalizing(n number, isB rtl.Bit) {
	defer s.Aside()()
	name := words.Or(isB, "b", "a")
	s.Say("{}", rtl.Either(s.left.Places.IsZero(), rtl.Words("X holds {}, which fills all {} digits already.", name, words.Int(s.p)),
		rtl.Words("X holds {}, which must fill all {} digits, so it shifts left {}: {}.", name, words.Int(s.p), words.Places(s.left.Places), s.factor(n, isB))))
	s.While(isB.And(s.left.Done), func() { s.Say("Then b moves to Y, and X takes a.") })
}

func (s *machine) tellAddition(sum rtl.Bus) {
	defer s.Aside()()
	s.Say("The signs are alike, so the coefficients add: {} + {} = {}.{}", barred(s.other()), barred(s.x.digits.Q), barred(sum),
		rtl.Words(" That is a digit too many, so it shifts right 1 place: X is {}.{}", s.newX(), s.firstBar()).If(sum.High(digit).Any()))
}

func (s *machine) tellSubtraction(difference datapath.Sum) {
	defer s.Aside()()
	s.Say("The signs differ, so this add is a subtraction, Y less X: {} - {} = {}. {}", barred(s.other()), barred(s.x.digits.Q), signed(difference.Carry.Not(), difference.Value),
		words.Or(difference.Carry, "It did not borrow, so the result has Y's sign.", "It borrowed, because X was the larger, and is left in tens' complement."))
}

func (s *machine) tellComplement() {
	defer s.Aside()()
	s.Say("The coefficient is negative, so the adder takes its tens' complement and the sign flips: X is {}.", s.newX())
}

func (s *machine) tellTarget(target rtl.Bus) {
	defer s.Aside()()
	s.Say("X is to come as near as it can to the exponent {}.{}", s.power(target),
		rtl.Words(" That is the nearest in range to the preferred one, {}.", s.power(s.preferred.Q)).Unless(target.Equal(s.preferred.Q)))
}

func (s *machine) tellRoundState() {
	defer s.Aside()()
	s.While(s.subtracted.Q.And(s.x.digits.Q.IsZero()), func() { s.Say(cancelled) })
	s.tellRounded(s.held(), number{s.nextX.Sign, s.nextX.Exponent, s.nextX.Digits.DropHigh(digit)})
}
