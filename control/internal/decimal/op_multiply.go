package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// product is a * b, with all its 2p digits.
func (u unit) product(x operands, e exponents) number {
	return number{Sign: x.a.Sign.Xor(x.b.Sign), Exponent: u.Add().Offset(e.Preferred, u.p), Digits: u.tree(x.a.Coefficient, x.b.Coefficient)}
}

func (u unit) tree(a, b rtl.Bus) rtl.Bus {
	defer u.Enter("multiplier")()
	return rtl.Named(u.Module, "product", datapath.DecimalTree(a, b).Resolve(u.Add().BCD()))
}

// defineMultiply defines the states that multiply X by a normalized Y. They take
// the multiplier's digits from the lowest up, until only zeros are left:
//
//	X = (X + digit*Y) / 10
//
//	shift-add   adds Y, digit times over              1 to 9 cycles a digit
//	booth4      adds 5Y or 10Y, then -2Y to 2Y        1 or 2 cycles a digit
//	tree        adds all the digits' multiples        1 cycle in all
//
// The product's top digits stay in the accumulator, with at most one leading
// zero, and the rest pass into its sticky digit.
func (s *machine) defineMultiply() {
	multiplier := s.held().Digits.DropLow(roundingBits)
	exponents := func() rtl.Bus { return s.exponentAdder(s.x.exponent.Q, s.y.exponent.Q, rtl.Low).Value }
	if s.Mul == design.Tree {
		product := s.tree(multiplier, s.y.digits.Q)
		s.In(s.multiply, func() {
			s.x.digits.Set(s.placed(product))
			s.x.exponent.Set(s.Add().Offset(exponents(), s.p))
			s.tellTree(multiplier, product)
			s.Goto(s.clamp)
		})
		return
	}

	leading := s.State("leading_multiply")
	s.In(s.multiply, func() {
		s.mq.Set(multiplier.ZeroExtend(s.mq.Q.Width()))
		s.x.digits.Set(s.placed(rtl.Bus{}))
		s.x.exponent.Set(exponents())
		s.tellMultiplier(multiplier)
		s.Goto(leading)
	})
	// nextDigit ends a digit's last addition.
	nextDigit := func(sum rtl.Bus) {
		s.x.digits.Set(datapath.MoveRight(sum, digit))
		s.mq.Set(s.mq.Q.ShiftRight(digit))
		s.stepExponent()
		s.tellNextDigit()
		s.If(s.mq.Q.DropLow(digit).IsZero(), s.To(s.clamp)).Else(s.To(leading))
	}
	if s.Mul == design.Booth4 {
		s.byMultiples(leading, nextDigit)
	} else {
		s.byRepeatedAddition(leading, nextDigit)
	}
}

func (s *machine) byRepeatedAddition(leading *rtl.State, nextDigit func(sum rtl.Bus)) {
	d := s.mq.Q.Low(digit)
	s.In(leading, func() {
		sum := s.accumulate(multiple{One: d.Any()}).Value
		s.tellRepeatedAddition(d, sum)
		s.If(d.DropLow(1).IsZero(), func() { nextDigit(sum) }).Else(func() {
			s.x.digits.Set(sum)
			s.mq.Set(rtl.Cat(s.mq.Q.DropLow(digit), s.Add().Offset(d, -1)))
		})
	})
}

// byMultiples recodes each digit as Booth would, with only the multiples that need no carries:
//
//	digit    0  1  2   3   4  5  6  7   8   9
//	fives    .  .  .   5   5  5  5  5  10  10
//	rest     0  1  2  -2  -1  .  1  2  -2  -1
func (s *machine) byMultiples(leading *rtl.State, nextDigit func(sum rtl.Bus)) {
	d, addRest := s.mq.Q.Low(digit), s.State("add_rest")
	among := func(values ...int) rtl.Bit {
		return rtl.BusOf(len(values), func(i int) rtl.Bit { return d.Is(values[i]) }).Any()
	}
	fives := multiple{Five: among(3, 4, 5, 6, 7), Ten: d.Top()}
	rest := multiple{One: among(1, 4, 6, 9), Two: among(2, 3, 7, 8), Negative: among(3, 4, 8, 9)}
	hasFives := fives.Five.Or(fives.Ten)

	s.In(leading, func() {
		sum := s.accumulate(rtl.Choose(hasFives, fives, rest)).Value
		s.tellFirstMultiple(d, sum, hasFives)
		s.If(hasFives.AndNot(d.Is(5)), func() {
			s.x.digits.Set(sum)
			s.Goto(addRest)
		}).Else(func() { nextDigit(sum) })
	})
	s.In(addRest, func() {
		sum := s.accumulate(rest).Value
		s.tellSecondMultiple(d, sum)
		nextDigit(sum)
	})
}

// multiple chooses a multiple of Y. With none of its sizes high it is zero.
type multiple struct{ One, Two, Five, Ten, Negative rtl.Bit }

// size is how many times Y it is, in four bits.
func (m multiple) size() rtl.Bus { return rtl.Cat(m.Ten, m.Five, m.Two.Or(m.Ten), m.One.Or(m.Five)) }

// multiplesOfY is the addend that the multiple wire chooses.
func (s *machine) multiplesOfY() rtl.Bus {
	defer s.Enter("multiples")()
	s.multiple = rtl.WireLike(s.Module, "choice", multiple{})
	y, m := s.other(), s.multiple.Value
	return complementIf(m.Negative, rtl.Merge(
		rtl.When(m.One, y), rtl.When(m.Two, datapath.TimesTwo(y)), rtl.When(m.Five, datapath.TimesFive(y)), rtl.When(m.Ten, y.ShiftLeft(digit))))
}

// accumulate returns X plus a multiple of Y.
func (s *machine) accumulate(m multiple) datapath.Sum {
	s.multiple.Set(m)
	return s.adder(s.x.digits.Q, s.addend, m.Negative)
}
