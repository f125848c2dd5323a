package wehner

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineIntegers defines what turns the multiplier and the divider to unsigned
// integers of a mantissa's width.
//
// A trailing multiply is a leading one that keeps the other half of the product.
//
// A division justifies both integers, and takes a step for each place by which
// the dividend is longer, and one more. If it ends in the loop by addition, the
// closing add pays back what the remainder still owes.
func (s *unit) defineIntegers() {
	s.In(s.takeTrailing, func() {
		product := rtl.Cat(s.Kept(), s.Shed.Q)
		s.Finish(product.Low(s.Precision), datapath.Flags{Overflow: product.DropLow(s.Precision).Any()})
		s.tellTrailing(product)
	})
	s.In(s.placeDivisor, func() {
		places := s.Add().NegateIf(rtl.High, s.Gap)
		s.MQ.Set(rtl.Zeros(s.MQ.Q.Width()))
		s.If(places.Top().Or(s.X.Significand.Q.IsZero()), func() {
			s.Say("The dividend has fewer bits than the divisor, so the quotient is 0 and all of the dividend remains.")
			s.deliver()
		}).Else(func() {
			s.tellSteps(places)
			s.X.Exponent.Set(s.Y.Exponent.Q)
			s.Divider.StartRemainder(places)
		})
	})
	s.In(s.takeWholeQuotient, func() {
		s.Finish(s.MQ.Q.Low(s.Precision), datapath.Flags{})
		s.Say("The bits that have gathered in MQ are the quotient, {}.", rtl.Count(s.MQ.Q.Low(s.Precision)))
	})
}

// beginDivision gives for a divisor of zero what the loops would: a quotient of all ones, and the dividend left over.
func (s *unit) beginDivision() {
	dividend, divisor := s.Offered.Words[0].Low(s.Precision), s.Offered.Words[1].Low(s.Precision)
	s.If(divisor.IsZero(), func() {
		s.Finish(dividend.Or(rtl.Repeat(s.Offered.Is(format.IDiv), s.Precision)), datapath.Flags{DivideByZero: rtl.High})
		s.tellZeroDivisor()
	}).Else(s.To(s.Normalizing))
}

// endDivision undoes the doubling that ends every step.
func (s *unit) endDivision() {
	s.AddToExponent(rtl.Const(s.Exponent, -1), rtl.Low)
	s.deliver()
}

func (s *unit) deliver() { s.If(s.Is(format.IDiv), s.To(s.takeWholeQuotient)).Else(s.To(s.Justifying)) }
