package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// shiftedLeft is X after this cycle of the left shifter.
func (s *machine) shiftedLeft(limit rtl.Bus) number {
	s.limit.Set(limit)
	return number{s.x.sign.Q, s.exponentAdder.Sub(s.x.exponent.Q, s.left.Places).Value, s.left.Digits}
}

// normalized is X on its way to having no leading zero.
func (s *machine) normalized() number {
	n := s.shiftedLeft(s.exponent(-1))
	s.tellNormalizing(n, s.normalizeOperand.Active())
	return n
}

// lowered is X on its way down to Y's exponent. A zero gets there at once.
func (s *machine) lowered() number {
	n := s.shiftedLeft(s.excess)
	n.Exponent = rtl.Choose(s.held().Digits.IsZero(), s.y.exponent.Q, n.Exponent)
	s.tellLowering(n)
	return n
}

// raise shifts X right until its exponent is Y's, and runs done in the last cycle.
func (s *machine) raise(done func()) {
	s.x.digits.Set(s.placed(s.right.Digits))
	s.tellRaising()
	s.If(s.right.Done, func() {
		s.x.exponent.Set(s.y.exponent.Q)
		done()
	}).Else(s.stepExponent)
}

func (s *machine) stepExponent() {
	s.x.exponent.Set(s.exponentAdder.Increment(s.x.exponent.Q, rtl.High).Value)
}

// keep makes X what the left shifter made of it.
func (s *machine) keep(n number) {
	n.Digits = s.placed(n.Digits)
	s.x.set(n)
}

// trade moves Y into X, and into Y what the left shifter made of X.
func (s *machine) trade(n number) {
	s.x.set(number{s.y.sign.Q, s.y.exponent.Q, s.other()})
	n.Digits = n.Digits.DropLow(roundingBits)
	s.y.set(n)
}

// keepThenTrade goes on shifting n, and in the last cycle trades it for Y and runs done.
func (s *machine) keepThenTrade(n number, done func()) {
	s.If(s.left.Done, func() {
		s.trade(n)
		done()
	}).Else(func() { s.keep(n) })
}

// defineNormalizing defines the states that take the leading zeros from b, which
// ends in Y, and then from a. A multiplier that goes digit by digit may keep them.
func (s *machine) defineNormalizing() {
	multipliesAtOnce := s.Is(format.Mul).And(rtl.ConstBit(s.Mul == design.Tree))
	s.In(s.normalizeOperand, func() {
		s.keepThenTrade(s.normalized(), func() {
			s.If(s.Is(format.Mul).And(rtl.ConstBit(s.Mul != design.Tree)), s.To(s.multiply)).Else(s.To(s.normalize))
		})
	})
	s.In(s.normalize, func() {
		s.keep(s.normalized())
		s.If(s.left.Done, func() { s.If(s.Is(format.Div), s.To(s.divide)).ElseIf(multipliesAtOnce, s.To(s.multiply)) })
	})
}
