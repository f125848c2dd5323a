package decimal

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// estimateDigits are the leading digits of Y that choose a multiple. With three,
// a comparison errs by less than Y/10, which the next part can make up for.
const estimateDigits = 3

// srt defines SRT division, which finds a digit in two cycles. Like booth4 it splits
// the digit in two, and chooses each part by a look at the leading digits alone:
//
//	X = X - fives*Y           fives is -5, 0 or 5     |X| < 2.6Y afterwards
//	X = 10 * (X - rest*Y)     rest is -2 to 2         |X| < 6Y
//
// A part may be too great, and leave X negative; the next makes up for it. The
// adder gives X's true sign, so each digit is put right before it is recorded.
//
// The dividend may be nearly 10Y, so its first step may also take Y ten times.
func (d *divider) srt() {
	d.first = d.State("divide_by_fives")
	byRest, negative := d.State("divide_by_rest"), d.Flag("negative")

	over := d.estimate(negative.Q)

	// step takes a multiple toward zero, and returns the digit as it then stands, in four bits.
	step := func(m multiple) (remainder, counted rtl.Bus, isNegative rtl.Bit) {
		m.Negative = negative.Q.Not()
		sum := d.accumulate(m)
		size := m.size()
		negative.Set(sum.Carry.Not())
		counted = d.Add()(d.count.Q, size.InvertIf(negative.Q), negative.Q).Value
		d.tellEstimate(sum, counted, negative.Q)
		return sum.Value, counted, sum.Carry.Not()
	}
	d.In(d.first, func() {
		remainder, counted, _ := step(multiple{Five: over.FiveHalves.AndNot(over.FifteenHalves), Ten: over.FifteenHalves})
		d.x.digits.Set(remainder)
		d.count.Set(counted)
		d.If(d.x.digits.Q.IsZero(), d.To(d.take)).Else(d.To(byRest))
	})
	d.In(byRest, func() {
		remainder, counted, isNegative := step(multiple{One: over.Half.AndNot(over.ThreeHalves), Two: over.ThreeHalves})
		// A negative remainder borrows one from this digit, which is ten of the next.
		d.shiftIn(rtl.Choose(isNegative, d.Add().Offset(counted, -1), counted), remainder, d.To(d.first))
		d.count.Set(rtl.When(isNegative, rtl.Const(digit, 10)))
	})
	d.If(d.divide.Active(), func() { negative.Set(rtl.Low) })
	d.noteOverdrawn(negative.Q, d.first, byRest)
}

// midpoints lie between the multiples of Y that a step chooses from.
type midpoints struct{ Half, ThreeHalves, FiveHalves, FifteenHalves rtl.Bit }

// estimate tells which midpoints X's magnitude reaches, by comparing their doubles.
func (d *divider) estimate(negative rtl.Bit) midpoints {
	// In tens' complement, cut short, X's magnitude is its nines' complement.
	magnitude := complementIf(negative, d.x.digits.Q.High((1+estimateDigits)*digit))
	twice := datapath.TimesTwo(magnitude.ZeroExtend(magnitude.Width() + digit))
	reaches := func(doubled rtl.Bus) rtl.Bit { return datapath.Compare(twice, doubled).Less.Not() }

	// Y stands still for cycles before the first step, so the multiple that takes an adder can wait in a register.
	y := d.y.digits.Q.High(estimateDigits * digit).ZeroExtend(twice.Width())
	three := d.Reg("three_y", y.Width())
	three.Set(d.Add().BCD()(y, datapath.TimesTwo(y), rtl.Low).Value)
	return midpoints{reaches(y), reaches(three.Q), reaches(datapath.TimesFive(y)), reaches(datapath.TimesFive(three.Q))}
}
