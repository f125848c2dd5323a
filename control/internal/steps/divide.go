package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Division says what a family wants of the divider. Each function runs in the
// last cycle of its operation; Root and Remainder may be nil.
type Division struct {
	// Quotient runs as the accumulator takes X/Y, in (1/2, 2), with a sticky bit.
	Quotient func()
	// HasQuotient is false in a unit that never starts one.
	HasQuotient bool
	// Root runs as the accumulator takes the root, in [1, 2), with a sticky bit.
	Root func()
	// Remainder runs as the accumulator takes twice the remainder, and MQ the quotient's low bits.
	Remainder func()
	// IsRoot and IsRemainder are high throughout those operations.
	IsRoot, IsRemainder rtl.Bit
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
// One more cycle takes the quotient. A square root runs the same loops, with the
// root so far, Q, in Y's place. For a bit of weight t it subtracts Q + t/2, or
// adds Q + 3t/2; MQ then holds t.
type Divider struct {
	*Machine
	Division
	bySubtraction, byAddition, addBack, take *rtl.State
	// exact notes a remainder of zero, which a nonrestoring divider does not keep.
	exact    rtl.Reg[rtl.Bit]
	startSRT func()
}

// Divider adds the divider's states. With div=srt4, roots and remainders still
// go a bit a step, without add-back.
func (s *Machine) Divider(division Division) *Divider {
	d := &Divider{Machine: s, Division: division}
	if s.Div == design.SRT4 {
		d.startSRT = s.srtDivider(division.Quotient)
		if d.Root == nil && d.Remainder == nil {
			return d
		}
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
		s.In(d.take, d.takeResult)
	})
	return d
}

func (d *Divider) restoring() {
	d.addBack, d.take = d.State("add_back"), d.State("take_quotient")
	d.In(d.bySubtraction, func() {
		trial := d.subtract()
		d.If(trial.Negative, func() { d.restore(trial) }).
			Else(func() { d.shiftIn(trial.Remainder, rtl.High, d.To(d.bySubtraction)) })
	})
	d.In(d.addBack, func() { d.shiftIn(d.restored(), rtl.Low, d.To(d.bySubtraction)) })
}

func (d *Divider) nonperforming() {
	d.take = d.State("take_quotient")
	d.In(d.bySubtraction, func() {
		trial := d.subtract()
		kept := rtl.Choose(trial.Negative, d.X.Significand.Q, trial.Remainder)
		d.shiftIn(kept, trial.Negative.Not(), d.To(d.bySubtraction))
	})
}

func (d *Divider) nonrestoring() {
	d.byAddition, d.addBack, d.take = d.State("divide_by_addition"), d.State("closing_add"), d.State("take_quotient")
	step := func(trial datapath.Trial) {
		// Only a remainder that is wanted for itself is ever paid back.
		d.If(rtl.All(d.IsRemainder, d.Count.IsZero(), trial.Negative), func() { d.restore(trial) }).Else(func() {
			d.shiftIn(trial.Remainder, trial.Negative.Not(), func() {
				d.If(trial.Negative, d.To(d.byAddition)).Else(d.To(d.bySubtraction))
			})
		})
	}
	d.In(d.bySubtraction, func() {
		d.If(d.X.Significand.Q.IsZero(), func() { d.exact.Set(rtl.High) })
		step(d.subtract())
	})
	d.In(d.byAddition, func() {
		step(datapath.DivideStep(d.Adder, d.X.Significand.Q, d.divisor().Or(d.rootBit()), rtl.Low))
	})
	d.In(d.addBack, func() {
		d.record(d.restored(), rtl.Low)
		if d.Remainder != nil {
			d.Remainder()
		}
	})
}

func (d *Divider) rootBit() rtl.Bus { return rtl.When(d.IsRoot, d.Justified(d.MQ.Q)) }

func (d *Divider) divisor() rtl.Bus { return d.Other().Or(d.rootBit().ShiftRight(1)) }

func (d *Divider) subtract() datapath.Trial {
	return datapath.DivideStep(d.Adder, d.X.Significand.Q, d.divisor(), rtl.High)
}

func (d *Divider) restore(trial datapath.Trial) {
	d.X.Significand.Set(trial.Remainder)
	d.Goto(d.addBack)
}

func (d *Divider) restored() rtl.Bus {
	return datapath.DivideStep(d.Adder, d.X.Significand.Q, d.divisor(), rtl.Low).Remainder
}

// record doubles the remainder and keeps the quotient bit.
func (d *Divider) record(remainder rtl.Bus, bit rtl.Bit) {
	d.X.Significand.Set(remainder.ShiftLeft(1))
	d.If(d.IsRoot, func() {
		d.If(bit, func() { d.Y.Significand.Set(d.Other().Or(d.rootBit()).DropHigh(1).High(d.Operand)) })
		d.MQ.Set(d.MQ.Q.ShiftRight(1))
	}).Else(func() { d.MQ.Set(rtl.Cat(d.MQ.Q.DropHigh(1), bit)) })
}

// shiftIn ends a step, and goes on to the next or out of the loop.
func (d *Divider) shiftIn(remainder rtl.Bus, bit rtl.Bit, again func()) {
	d.record(remainder, bit)
	d.Count.Decrement()
	branch := d.If(d.Count.IsZero().Not(), again)
	if d.Remainder != nil {
		branch = branch.ElseIf(d.IsRemainder, d.Remainder)
	}
	branch.ElseIf(d.loopsForQuotient().Or(d.IsRoot), d.To(d.take))
}

// loopsForQuotient is a constant, so that a unit whose quotients go another way, or nowhere, has no jumps for them.
func (d *Divider) loopsForQuotient() rtl.Bit { return rtl.ConstBit(d.HasQuotient && d.startSRT == nil) }

func (d *Divider) takeResult() {
	inexact := d.X.Significand.Q.Any().AndNot(d.exact.Q)
	d.If(d.loopsForQuotient().AndNot(d.IsRoot), func() {
		d.takeWithSticky(d.MQ.Q.Low(d.QuotientBits), inexact)
		d.Quotient()
	})
	if d.Root != nil {
		d.If(d.IsRoot, func() {
			d.takeWithSticky(d.Y.Significand.Q, inexact)
			d.Root()
		})
	}
}

func (s *Machine) takeWithSticky(significand rtl.Bus, sticky rtl.Bit) {
	s.X.Significand.Set(s.Justified(significand).Or(sticky.Bus().ZeroExtend(s.Accumulator)))
}

// StartQuotient begins a division. X and Y are normalized from the next cycle on.
func (d *Divider) StartQuotient() {
	if d.startSRT != nil {
		d.startSRT()
		return
	}
	d.loop(d.QuotientBits)
	d.start()
}

// StartRoot begins the root of twice the accumulator, which from the next cycle
// on lies in [1/2, 2). It finds QuotientBits-1 bits, and the operand register must hold that many.
func (d *Divider) StartRoot() {
	d.Y.Significand.Set(rtl.Zeros(d.Operand))
	d.MQ.Set(rtl.High.Bus().PadLow(d.mqBits()))
	d.loop(d.QuotientBits - 1)
	d.start()
}

// StartRemainder begins a division whose first quotient bit has weight 2^places.
func (d *Divider) StartRemainder(places rtl.Bus) {
	d.Count.Set(Resize(places, d.Count.Q.Width()))
	d.start()
}

func (d *Divider) start() {
	d.exact.Set(rtl.Low)
	d.Goto(d.bySubtraction)
}
