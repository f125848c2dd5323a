package dot

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// frameBits is the width of a fused adder, less its carry. Terms at most a place apart may cancel, and
// then lose no bit. Terms further apart lose at most one leading bit, and so need one more guard bit.
func (u unit) frameBits() int { return max(2*u.p, u.Accumulator.Precision()+u.guardBits) + 2 }

// fusedAdd is product + c in a floating-point adder. The product is normalized first, which costs little
// where the elements are narrow, and keeps the adder as narrow as the wider term. The term with the lesser exponent shifts right.
func (u unit) fusedAdd(x context, p product, c addend) number {
	leave := u.Enter("aligner")
	zeros, _ := datapath.LeadingZeros(p.significand)
	normal := number{
		Sign:        p.sign,
		Exponent:    u.Add().Sub(u.exponentOf(x, p.field, 1), u.exponent(zeros)).Value,
		Significand: datapath.ShiftLeft(p.significand, zeros, 2*u.p).PadLow(u.frameBits()),
	}
	framed := c.number
	framed.Significand = c.Significand.PadLow(u.frameBits())

	lead := u.less(c.Exponent, normal.Exponent)
	productLeads := lead.Top().AndNot(p.zero)
	larger, smaller := rtl.Choose(productLeads, normal, framed), rtl.Choose(productLeads, framed, normal)
	places := rtl.Named(u.Module, "places", u.Add().NegateIf(lead.Top(), lead.DropHigh(1)))
	shifted := datapath.ShiftRight(smaller.Significand, places)
	u.sayFused(x, p, normal, c, productLeads, places, number{Sign: smaller.Sign, Exponent: larger.Exponent, Significand: shifted})
	leave()

	defer u.Enter("adder")()
	sum := u.plus(larger.Significand.ZeroExtend(u.frameBits()+2), signedRow(larger.Sign.Xor(smaller.Sign), shifted))
	total := u.signAndMagnitude(rtl.Named(u.Module, "sum", sum), u.Add().Offset(larger.Exponent, 1))
	total.Sign = total.Sign.Xor(larger.Sign)
	return total
}

// chainStates take two cycles a term, with the rounding.
//
//	multiply_add   total = product + c
func (s *machine) chainStates(u unit) number {
	multiplyAdd := s.declare("multiply_add")[0]
	var total number
	s.during(multiplyAdd, func() { total = u.fusedAdd(s.context, s.product, s.c) })
	held := s.holdTotal(total)

	s.In(multiplyAdd, func() {
		held.Set(total)
		s.takeProduct(rtl.Low, s.To(s.round))
	})
	return held.Q
}
