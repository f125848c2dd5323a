package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Division says what a family wants of the divider.
type Division struct {
	// HasQuotient is false in a unit that never starts one.
	HasQuotient bool
	// Quotient runs in the last cycle, as the accumulator takes X/Y, in (1/2, 2), with a sticky bit.
	// A divider that [Machine.NormalizesQuotients] has doubled one below 1, and lowered X's exponent for it.
	Quotient func()
	// Root and Remainder borrow the divider's loop, as root.go and remainder.go tell.
	Root, Remainder Borrower
}

// Borrower is an operation that runs on the divider's loop. The zero value is none.
type Borrower struct {
	Active rtl.Bit // high throughout the operation
	Done   func()  // runs in its last cycle
}

func (b Borrower) finish() {
	if b.Done != nil {
		b.Done()
	}
}

// Divider divides X's significand by Y's, a quotient bit to a step:
//
//	X = 2 * (X - Y);  the bit is 1 unless X went negative
//
// The kinds differ in what follows a step that went negative:
//
//	restoring      a cycle that adds Y back                 1 or 2 cycles a bit
//	nonperforming  nothing: a mux keeps the old X           1 cycle a bit
//	nonrestoring   the next step adds Y and does not        1 cycle a bit
//	               subtract, since 2(X + Y) - Y = 2X + Y
//
// The bits gather in MQ, and one more cycle takes the quotient from there.
type Divider struct {
	*Machine
	Division
	bySubtraction, byAddition, addBack, take *rtl.State
	// exact notes a remainder of zero, which a nonrestoring divider does not keep.
	exact    rtl.Reg[rtl.Bit]
	startSRT func()
	radix64  *radix64
}

// Divider adds the divider's states. With div=srt4, roots and remainders still
// go a bit a step, without add-back; with div=radix64, only remainders do.
func (s *Machine) Divider(division Division) *Divider {
	d := &Divider{Machine: s, Division: division}
	switch s.Div {
	case design.SRT4:
		d.startSRT = s.srtDivider(division.Quotient)
	case design.Radix64:
		d.radix64 = s.radix64Divider(division)
		d.startSRT, d.Root = s.To(d.radix64.prescale), Borrower{}
	default: // the loop below finds the quotient too
	}
	if d.startSRT != nil && d.Root.Done == nil && d.Remainder.Done == nil {
		return d
	}
	s.Scope("divider", func() {
		d.exact = s.Flag("exact")
		d.bySubtraction = s.State("divide_by_subtraction")
		switch s.Div {
		case design.Restoring:
			d.restoring()
		case design.Nonperforming:
			d.nonperforming()
		default:
			d.nonrestoring()
		}
		s.In(d.take, d.takeQuotient)
		d.readRegisters()
	})
	return d
}

func (d *Divider) restoring() {
	d.addBack, d.take = d.State("add_back"), d.State("take_quotient")
	d.In(d.bySubtraction, func() {
		trial := d.subtract()
		d.If(trial.Negative, func() { d.restore(trial) }).
			Else(func() { d.shiftIn(trial.Remainder, rtl.High, d.To(d.bySubtraction)) })
		d.tellTrial(trial, rtl.High, rtl.Words(" and the next cycle must add it back"), rtl.Phrase{})
		d.While(trial.Negative.Not(), d.tellProgress)
	})
	d.In(d.addBack, func() {
		restored := d.restored()
		d.shiftIn(restored, rtl.Low, d.To(d.bySubtraction))
		d.tellAddBack(restored)
		d.tellProgress()
	})
}

func (d *Divider) nonperforming() {
	d.take = d.State("take_quotient")
	d.In(d.bySubtraction, func() {
		trial := d.subtract()
		kept := rtl.Choose(trial.Negative, d.X.Significand.Q, trial.Remainder)
		d.shiftIn(kept, trial.Negative.Not(), d.To(d.bySubtraction))
		d.tellTrial(trial, rtl.High, rtl.Words(" and the old remainder is kept"), rtl.Phrase{})
		d.tellProgress()
	})
}

func (d *Divider) nonrestoring() {
	d.byAddition, d.addBack, d.take = d.State("divide_by_addition"), d.State("closing_add"), d.State("take_quotient")
	step := func(trial datapath.Trial, subtracts rtl.Bit) {
		d.unlessRemainderOwes(trial, func() {
			d.shiftIn(trial.Remainder, trial.Negative.Not(), func() {
				d.If(trial.Negative, d.To(d.byAddition)).Else(d.To(d.bySubtraction))
			})
		})
		last := d.Count.IsZero()
		d.tellTrial(trial, subtracts, rtl.Words(" and the next step adds").Unless(last), rtl.Words(" and the next step subtracts").Unless(last))
		d.While(d.owes(trial).Not(), d.tellProgress)
	}
	d.In(d.bySubtraction, func() {
		d.If(d.X.Significand.Q.IsZero(), func() { d.exact.Set(rtl.High) })
		step(d.subtract(), rtl.High)
	})
	d.In(d.byAddition, func() { step(datapath.DivideStep(d.Adder, d.X.Significand.Q, d.addend(), rtl.Low), rtl.Low) })
	d.In(d.addBack, d.closingAdd)
}

func (d *Divider) subtract() datapath.Trial {
	return datapath.DivideStep(d.Adder, d.X.Significand.Q, d.subtrahend(), rtl.High)
}

func (d *Divider) restore(trial datapath.Trial) {
	d.X.Significand.Set(trial.Remainder)
	d.Goto(d.addBack)
}

func (d *Divider) restored() rtl.Bus {
	return datapath.DivideStep(d.Adder, d.X.Significand.Q, d.subtrahend(), rtl.Low).Remainder
}

// shiftIn ends a step, and goes on to the next or out of the loop.
func (d *Divider) shiftIn(remainder rtl.Bus, bit rtl.Bit, again func()) {
	d.record(remainder, bit)
	d.Count.Decrement()
	d.If(d.Count.IsZero().Not(), again).
		ElseIf(d.Remainder.Active, d.Remainder.finish).
		ElseIf(d.loopsForQuotient().Or(d.Root.Active), d.To(d.take))
}

// record doubles the remainder and keeps the quotient bit.
func (d *Divider) record(remainder rtl.Bus, bit rtl.Bit) {
	d.X.Significand.Set(remainder.ShiftLeft(1))
	d.If(d.Root.Active, func() { d.recordRoot(bit) }).
		Else(func() { d.MQ.Set(rtl.Cat(d.MQ.Q.DropHigh(1), bit)) })
}

func (d *Divider) takeQuotient() {
	inexact := d.X.Significand.Q.Any().AndNot(d.exact.Q)
	d.If(d.loopsForQuotient().AndNot(d.Root.Active), func() {
		d.takeWithSticky(d.MQ.Q.Low(d.QuotientBits), inexact)
		d.Say("The quotient moves from MQ to X. {}: {}.", leftOver(inexact), d.Accumulated(d.nextX.Significand))
		d.Quotient()
	})
	d.takeRoot(inexact)
}

// loopsForQuotient is a constant, so that a unit whose quotients go another way, or nowhere, has no jumps for them.
func (d *Divider) loopsForQuotient() rtl.Bit { return rtl.ConstBit(d.HasQuotient && d.startSRT == nil) }

// StartQuotient begins a division. X and Y are normalized from the next cycle on.
func (d *Divider) StartQuotient() {
	if d.startSRT != nil {
		d.startSRT()
		return
	}
	d.loop(d.QuotientBits)
	d.start()
}

func (d *Divider) start() {
	d.exact.Set(rtl.Low)
	d.Goto(d.bySubtraction)
}
