package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/rtl"
)

// divider divides a normalized X by a normalized Y, a quotient digit to a step:
//
//	X = 10 * (X - digit*Y)
//
// It counts how often Y can be subtracted before X goes negative. The kinds differ in what follows that:
//
//	restoring      a cycle that adds Y back                    digit + 2 cycles
//	nonperforming  nothing: a mux keeps the old X              digit + 1
//	nonrestoring   the next digit counts down from 9, adding   digit + 1 and 10 - digit, by turns
//	               Y until X is positive: 10(X + Y) = 10X + 10Y
//
// It stops when nothing remains, so an exact quotient has no trailing zeros, or
// when the quotient has p+1 digits. X's exponent is that of the digit being counted.
type divider struct {
	*machine
	// count is the digit, if this cycle turns out to be its last.
	count rtl.Reg[rtl.Bus]
	// first is the state that begins a digit while the remainder is not negative.
	first *rtl.State
}

func (s *machine) defineDivide() {
	d := divider{machine: s}
	s.Scope("divider", func() {
		d.count = s.Reg("digit", digit)
		d.take = s.State("take_quotient")
		switch s.Div {
		case design.Restoring:
			d.restoring()
		case design.Nonperforming:
			d.nonperforming()
		case design.Nonrestoring:
			d.nonrestoring()
		case design.SRT4:
			d.srt()
		}
	})
	s.In(s.divide, func() {
		s.x.exponent.Set(s.exponentAdder.Sub(s.x.exponent.Q, s.y.exponent.Q).Value)
		s.mq.Set(rtl.Zeros(s.mq.Q.Width()))
		d.count.Set(rtl.Zeros(digit))
		d.tellStart()
		s.Goto(d.first)
	})
	s.In(d.take, d.takeQuotient)
}

func (d *divider) restoring() {
	addBack := d.State("add_back")
	d.subtracting("the next cycle must add the divisor back", func(negative rtl.Bus) {
		d.x.digits.Set(negative)
		d.Goto(addBack)
	})
	d.In(addBack, func() {
		restored := d.accumulate(multiple{One: rtl.High}).Value
		d.noteOverdrawn(rtl.High, addBack)
		d.tellAddBack(restored)
		d.shiftIn(d.count.Q, restored, d.countUp)
	})
}

func (d *divider) nonperforming() {
	d.subtracting("the old remainder is kept", func(rtl.Bus) { d.shiftIn(d.count.Q, d.x.digits.Q, d.countUp) })
}

func (d *divider) nonrestoring() {
	byAddition := d.State("divide_by_addition")
	d.subtracting("any next digit is found by adding, from 9 down", func(negative rtl.Bus) {
		d.shiftIn(d.count.Q, negative, func() {
			d.count.Set(rtl.Const(digit, 9))
			d.Goto(byAddition)
		})
	})
	d.In(byAddition, func() {
		trial := d.accumulate(multiple{One: rtl.High})
		d.noteOverdrawn(rtl.High, byAddition)
		d.tellCountDown(trial)
		d.If(trial.Carry, func() { d.shiftIn(d.count.Q, trial.Value, d.countUp) }).Else(func() {
			d.x.digits.Set(trial.Value)
			d.count.Set(d.Add().Offset(d.count.Q, -1))
		})
	})
}

// subtracting defines the state that counts up. Overdrawn runs when Y no longer goes, with X - Y
// in tens' complement, and inWords says what it does.
func (d *divider) subtracting(inWords string, overdrawn func(negative rtl.Bus)) {
	d.first = d.State("divide_by_subtraction")
	d.In(d.first, func() {
		trial := d.accumulate(multiple{One: rtl.High, Negative: rtl.High})
		d.tellTrial(trial, inWords)
		d.If(d.x.digits.Q.IsZero(), func() {
			d.If(d.count.Q.Any(), func() { d.record(d.count.Q) })
			d.Goto(d.take)
		}).ElseIf(trial.Carry, func() {
			d.x.digits.Set(trial.Value)
			d.count.Set(d.Add().Offset(d.count.Q, 1))
		}).Else(func() { overdrawn(trial.Value) })
	})
}

func (d *divider) countUp() {
	d.count.Set(rtl.Zeros(digit))
	d.Goto(d.first)
}

// shiftIn ends a step: it records the digit, and multiplies the remainder by ten.
func (d *divider) shiftIn(quotientDigit, remainder rtl.Bus, again func()) {
	d.record(quotientDigit)
	d.x.digits.Set(remainder.ShiftLeft(digit))
	d.tellProgress(quotientDigit)
	d.If(d.mq.Q.High(2*digit).Low(digit).Any(), d.To(d.take)).Else(again)
}

func (d *divider) record(quotientDigit rtl.Bus) {
	d.mq.Set(rtl.Cat(d.mq.Q.DropHigh(digit), quotientDigit))
	d.x.exponent.Set(d.Add().Offset(d.x.exponent.Q, -1))
}

// takeQuotient puts the quotient's last digit in the guard digit. No exponent above that digit's would keep it.
func (d *divider) takeQuotient() {
	last := d.exponentAdder.Increment(d.x.exponent.Q, rtl.High).Value
	needsLower := d.Add().Sub(d.x.exponent.Q, d.preferred.Q).Value.Top()
	d.If(needsLower, func() { d.preferred.Set(last) })
	d.tellQuotient(last, needsLower)
	d.x.exponent.Set(d.Add().Offset(d.x.exponent.Q, 2))
	d.x.digits.Set(d.placed(rtl.Cat(d.mq.Q, d.x.digits.Q.Any().Bus().ZeroExtend(roundingBits-digit))))
	d.Goto(d.clamp)
}
