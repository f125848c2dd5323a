package steps

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// srtDivider adds radix-4 SRT division, and returns what starts it:
//
//	X = 4 * (X - digit*Y),  digit from -2 to 2
//
// The remainder stays in two rows, so no carry travels within a step. One
// closing cycle adds them, to learn whether the last digit was one too many.
// For n quotient bits it takes n/2 + 2 cycles.
func (s *Machine) srtDivider(done func()) (start func()) {
	defer s.Enter("srt")()
	digits := s.QuotientBits/2 + 1
	width := max(s.Precision+1, datapath.SRTMinWidth)
	x := s.X.Significand

	// The accumulator is one row, but for its top two bits. The quotient is
	// below 2, so its first digit needs only one bit.
	top, carries := s.Reg("remainder_top", 2), s.Reg("remainder_carries", width+2)
	quotient := rtl.RegLike(s.Module, "quotient", datapath.Quotient{Value: rtl.Zeros(2*digits - 1), LessOne: rtl.Zeros(2*digits - 1)})
	remainder := datapath.CarrySave{Sum: rtl.Cat(top.Q, x.Q.High(width)), Carry: carries.Q}
	step, correct := s.State("divide_by_four"), s.State("correct_quotient")

	s.In(step, func() {
		digit, next := datapath.SRTStep(s.Add(), remainder, s.Other().High(width))
		top.Set(next.Sum.High(2))
		x.Set(next.Sum.DropHigh(2).PadLow(s.Accumulator))
		carries.Set(next.Carry)
		quotient.Set(quotient.Q.Append(rtl.Named(s.Module, "digit", digit)))
		s.Count.Decrement()
		s.If(s.Count.IsZero(), s.To(correct))
		const seen = datapath.SRTMinWidth + 2
		estimate := s.Add()(remainder.Sum.High(seen), remainder.Carry.High(seen), rtl.Low).Value
		s.Say("The top bits of the remainder's two rows put it at about {}. With the divisor {}, the table gives the digit {}; that multiple is subtracted, and the rest shifts left 2 places. The quotient so far is {}.",
			rtl.Point{Whole: 4, Signed: true, Places: words.Fixed(seen - 4)}.Of(estimate), s.inFull(1, false).Of(s.Y.Significand.Q),
			signedDigit(digit), soFar(quotient.Next().Value, rtl.Cat(s.Count.Q, rtl.Low)))
	})
	s.In(correct, func() {
		// The low two bits of each row are the zeros that the last step shifted in.
		row := func(shifted rtl.Bus) rtl.Bus { return shifted.DropLow(2).PadLow(s.Accumulator) }
		rest := s.Adder(row(remainder.Sum), row(remainder.Carry), rtl.Low).Value.High(width)
		floor := rtl.Label("corrected", rtl.Choose(rest.Top(), quotient.Q.LessOne, quotient.Q.Value))
		s.takeWithSticky(floor.High(s.QuotientBits), rest.Any().Or(floor.DropHigh(s.QuotientBits).Any()))
		s.Say("One addition joins the remainder's two rows. It is {}. {}: {}.",
			words.Or(rest.Top(), "negative, so the last digit was one too many and the quotient less one is taken", "not negative, so the quotient stands"),
			leftOver(s.nextX.Significand.Bit(0)), s.Accumulated(s.nextX.Significand))
		done()
	})
	end := s.Aside()
	s.inX.add(step.Active().Or(correct.Active()), "one row of the remainder; both make {}", s.inFull(4, true).Of(remainder.Resolve(datapath.Ripple)))
	end()
	return func() {
		top.Set(rtl.Zeros(2))
		carries.Set(rtl.Zeros(width + 2))
		s.loop(digits)
		s.Goto(step)
	}
}
