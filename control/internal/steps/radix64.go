package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/srt"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// bitsPerCycle are those of three radix-4 digits.
const bitsPerCycle = 6

// radix64 divides with three radix-4 SRT steps a cycle, after Bruguera:
//
//	prescale          d = f*Y and y = f*X, where the factor f brings d close to 1;
//	                  y doubles if X < Y, and gives up the whole digit, 1 or 2
//	divide_by_64      y = 4 * (y - digit*d), three times, with digits from -2 to 2
//	correct_result    if y is negative, the last digit was one too many
//
// The doubling puts the quotient in [1, 2), so it needs no justifying, and no bit to spare for
// that. For n bits after the point it takes ceil(n/6) + 2 cycles. A square root, in
// radix64_root.go, has a loop of its own, and shares the registers and the last state.
type radix64 struct {
	*Machine
	Division
	parts srt.Divider
	// places is the number of bits that a result needs after the point.
	places int

	remainder rtl.Reg[datapath.CarrySave]
	// divisor is d, and result the quotient or root so far. Each has one bit above the point.
	divisor rtl.Reg[rtl.Bus]
	result  rtl.Reg[datapath.Quotient]

	prescale, divide, extract, correct *rtl.State
}

// NormalizesQuotients reports whether the divider's quotients lie in [1, 2).
func (s *Machine) NormalizesQuotients() bool { return s.Div == design.Radix64 }

func (s *Machine) radix64Divider(division Division) *radix64 {
	defer s.Enter("radix64")()
	r := &radix64{Machine: s, Division: division, parts: srt.NewDivider(s.Add()), places: s.QuotientBits - 2}
	r.divisor = s.Reg("scaled_divisor", s.Precision+srt.ScalePlaces)
	row := rtl.Zeros(srt.Whole + max(r.divisor.Q.Width()-1, r.rootCycles()*rootBitsPerCycle+1))
	r.remainder = rtl.RegLike(s.Module, "remainder", datapath.CarrySave{Sum: row, Carry: row})
	digits := rtl.Zeros(1 + r.cycles()*bitsPerCycle)
	r.result = rtl.RegLike(s.Module, "quotient", datapath.Quotient{Value: digits, LessOne: digits})

	r.prescale, r.divide = s.State("prescale"), s.State("divide_by_64")
	r.extract, r.correct = s.State("root_by_8"), s.State("correct_result")
	s.In(r.prescale, r.prescaleOperands)
	s.In(r.divide, r.takeThreeDigits)
	s.In(r.extract, r.takeRootDigits)
	s.In(r.correct, r.correctResult)
	r.tellRegisters()
	return r
}

func (r *radix64) cycles() int { return (r.places + bitsPerCycle - 1) / bitsPerCycle }

// asRow lays out a number with one bit above the point as the remainder is. Bits beyond its last must be low.
func (r *radix64) asRow(x rtl.Bus) rtl.Bus {
	return withWidth(x.ZeroExtend(x.Width()+srt.Whole-1), r.remainder.Q.Sum.Width())
}

// withWidth adds zeros at the low end, or drops them.
func withWidth(x rtl.Bus, width int) rtl.Bus { return x.PadLow(max(width, x.Width())).High(width) }

// significands returns X's and Y's, which are normalized and have no more bits than the precision.
func (r *radix64) significands() (x, y rtl.Bus) {
	normal := func(x rtl.Bus) rtl.Bus { return rtl.Cat(rtl.High, x.High(r.Precision).DropHigh(1)) }
	return normal(r.X.Significand.Q.DropHigh(1)), normal(r.Y.Significand.Q)
}

func (r *radix64) prescaleOperands() {
	leave := r.Enter("prescaler")
	x, y := r.significands()
	dividend, divisor := r.asRow(rtl.Label("scaled_x", r.parts.Scale(x, y))), rtl.Label("scaled_y", r.parts.Scale(y, y))
	less := rtl.Label("x_is_less", datapath.Compare(x, y).Less)
	dividend = rtl.Label("dividend", rtl.Choose(less, dividend.ShiftLeft(1), dividend))
	two, remainder := r.parts.First(dividend, r.asRow(divisor))
	leave()

	r.divisor.Set(divisor)
	r.remainder.Set(remainder)
	// The whole digit's upper bit would shift out in the end, since the quotient is below 2.
	width := r.result.Q.Value.Width()
	r.result.Set(datapath.Quotient{Value: two.Not().Bus().ZeroExtend(width), LessOne: two.Bus().ZeroExtend(width)})
	r.AddToExponent(rtl.Repeat(less, r.Exponent), rtl.Low)
	r.loop(r.cycles())
	r.Goto(r.divide)
	r.tellPrescale(less, dividend, two)
}

// takeThreeDigits chooses the second digit beside the first, which takes one of the three choices off the longest path.
func (r *radix64) takeThreeDigits() {
	d := r.asRow(r.divisor.Q)
	var q [3]datapath.Digit
	y := [4]datapath.CarrySave{r.remainder.Q}
	r.Scope("first_step", func() {
		q[0] = rtl.Named(r.Module, "digit", r.parts.Select(y[0]))
		y[1] = srt.Reduce(y[0], q[0], d)
	})
	r.Scope("second_step", func() {
		q[1] = rtl.Named(r.Module, "digit", r.parts.SelectAfter(q[0], y[0], d))
		y[2] = srt.Reduce(y[1], q[1], d)
	})
	r.Scope("third_step", func() {
		q[2] = rtl.Named(r.Module, "digit", r.parts.Select(y[2]))
		y[3] = srt.Reduce(y[2], q[2], d)
	})
	r.remainder.Set(y[3])
	r.Scope("converter", func() { r.result.Set(rtl.Label("appended", r.result.Q.Append(q[0]).Append(q[1]).Append(q[2]))) })
	r.Count.Decrement()
	r.If(r.Count.IsZero(), r.To(r.correct))
	r.tellDigits(y[:3], q[:])
}

func (r *radix64) correctResult() {
	leave := r.Enter("corrector")
	negative, inexact := srt.Value(r.Add(), r.remainder.Q).Top(), rtl.Label("exact", srt.IsZero(r.remainder.Q)).Not()
	floor := rtl.Label("corrected", rtl.Choose(negative, r.result.Q.LessOne, r.result.Q.Value))
	leave()

	r.takeWithSticky(floor, inexact)
	r.tellCorrection(negative, inexact)
	r.If(r.Root.Active, r.Root.finish).ElseIf(rtl.ConstBit(r.HasQuotient), r.Quotient)
}
