package dot

import (
	"math/bits"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// An exact sum is Kulisch's: the products go into a fixed-point number that has a place for
// every bit that any of them can have. Its last place is that of the least product, whose field
// is leastField. The scales only move its point. It need not reach across the range of c,
// which joins afterwards as the addend of a fused multiply-add does.
const leastField = 2

// placedBits hold the magnitude of any product, in its place.
func (u unit) placedBits() int { return 2*u.p + u.greatestField() - leastField }

// fixedBits hold the sum of all the products, with its sign.
func (u unit) fixedBits() int { return 1 + bits.Len(uint(u.Terms-1)) + u.placedBits() }

func (u unit) exactStep(x context, products []product, c addend) number {
	rows := make([]row, len(products))
	u.Scope("aligner", func() {
		for i, p := range products {
			rows[i] = u.place(x, p)
		}
	})
	var sum rtl.Bus
	u.Scope("adder_tree", func() {
		sum = rtl.Named(u.Module, "sum", u.sumRows(rows, u.fixedBits(), false))
		u.Say("The products add up to exactly {}.", u.fixedWords(x, sum))
	})
	return u.addToFixed(x, sum, c)
}

// exactStates take a product a cycle, and then c: K + 2 cycles with the rounding.
//
//	accumulate   sum = sum + product
//	add_c        total = sum + c
func (s *machine) exactStates(u unit) number {
	states := s.declare("accumulate", "add_c")
	accumulate, addC := states[0], states[1]
	var term row
	var total number
	u.Scope("aligner", func() { s.during(accumulate, func() { term = u.place(s.context, s.product) }) })
	leave := u.Enter("accumulator")
	sum := u.Reg("sum", u.fixedBits())
	next := u.plus(sum.Q, term)
	u.Tell(netlist.Register, "sum", u.fixedWords(s.context, sum.Q))
	leave()
	s.during(addC, func() { total = u.addToFixed(s.context, sum.Q, s.c) })
	held := s.holdTotal(total)

	s.beginStep = func() { sum.Set(rtl.Zeros(u.fixedBits())) }
	s.In(accumulate, func() {
		sum.Set(next)
		s.whileFinite(func() { s.Say("The sum of the products becomes {}.", u.fixedWords(s.context, next)) })
		s.takeProduct(rtl.Low, s.To(addC))
	})
	s.In(addC, func() {
		held.Set(total)
		s.sayAddendPasses()
		s.Goto(s.round)
	})
	return held.Q
}

// place shifts a product left by its field. It is negated first, while it is
// narrow, and the short shifts come before the long ones for the same reason.
func (u unit) place(x context, p product) row {
	value := u.Add().NegateIf(p.sign, rtl.Cat(rtl.Low, p.significand)).SignExtend(1 + u.placedBits() + leastField)
	for level := range p.field.Width() {
		value = rtl.Choose(p.field.Bit(level), value.ShiftLeft(1<<level), value)
	}
	u.sayPlaced(x, p)
	return row{Bits: value.DropLow(leastField)}
}

// fixedExponent returns the exponent of that bit of the fixed-point sum.
func (u unit) fixedExponent(x context, bit int) rtl.Bus {
	return u.Add().Offset(x.offset, leastField-2*(u.p-1)+bit)
}

// addToFixed adds c to the sum of the products. The sum stands still, and c starts above it and shifts right:
//
//	[ c ][ gap ][ sum of the products ][ below, and a sticky bit ]
//
// A c that is larger still stays at the top: the gap puts the sum under all that the rounder reads,
// where only its sign matters. The sum may be as little as its last place, so a whole result fits below it.
func (u unit) addToFixed(x context, sum rtl.Bus, c addend) number {
	defer u.Enter("addend_adder")()
	precision, gap := u.Accumulator.Precision(), u.guardBits+1
	above, below := precision+gap+sum.Width()-1, precision+gap

	top := u.fixedExponent(x, above-1)
	distance := u.less(top, c.Exponent)
	staysAtTop := distance.Top().Or(sum.IsZero())
	places := rtl.Named(u.Module, "places", rtl.When(staysAtTop.Not(), distance.DropHigh(1)))
	shifted := datapath.ShiftRight(c.Significand.PadLow(above+below), places)
	total := u.plus(sum.SignExtend(1+above).PadLow(1+above+below), signedRow(c.Sign, shifted))

	u.sayAddedToFixed(c, sum, distance.Top(), shifted.Bit(0))
	return u.signAndMagnitude(rtl.Named(u.Module, "total", total), rtl.Choose(staysAtTop, c.Exponent, top))
}
