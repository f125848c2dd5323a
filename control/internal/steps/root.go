package steps

import "github.com/fpusim/fpusim/rtl"

// StartRoot begins the root of X's significand, which is normalized, or of twice that, and returns
// the words for how. It finds QuotientBits-1 bits, and the operand register must hold that many.
//
// A root is a quotient whose divisor is the root so far, Q. So it runs the
// divider's loop on half the radicand, with Q in Y's place and the next bit's weight, t, in MQ:
//
//	X = 2 * (X - (Q + t/2))    as a rule
//	X = 2 * (X + (Q + 3t/2))   without add-back, after a step that went negative
//
// Root.Done runs as the accumulator takes the root, in [1, 2), with a sticky bit.
func (d *Divider) StartRoot(twice rtl.Bit) rtl.Phrase {
	if d.radix64 != nil {
		return d.radix64.startRoot(twice)
	}
	d.If(twice.Not(), func() { d.X.Significand.Set(d.X.Significand.Q.ShiftRight(1)) })
	d.Y.Significand.Set(rtl.Zeros(d.Operand))
	d.MQ.Set(rtl.High.Bus().PadLow(d.mqBits()))
	d.loop(d.QuotientBits - 1)
	d.start()
	return rtl.Words("X starts as half of the radicand, {}, and the root will grow in Y", d.inFull(2, false).Of(d.nextX.Significand))
}

// weight is t in a root, and zero in a division. It lies below all of Q's bits, so an OR adds it.
func (d *Divider) weight() rtl.Bus { return rtl.When(d.Root.Active, d.Justified(d.MQ.Q)) }

// subtrahend is Y in a division, and Q + t/2 in a root.
func (d *Divider) subtrahend() rtl.Bus { return d.Other().Or(d.weight().ShiftRight(1)) }

// addend is Y in a division, and Q + 3t/2 in a root.
func (d *Divider) addend() rtl.Bus { return d.subtrahend().Or(d.weight()) }

func (d *Divider) recordRoot(bit rtl.Bit) {
	d.If(bit, func() { d.Y.Significand.Set(d.Other().Or(d.weight()).DropHigh(1).High(d.Operand)) })
	d.MQ.Set(d.MQ.Q.ShiftRight(1))
}

func (d *Divider) takeRoot(inexact rtl.Bit) {
	if d.Root.Done == nil {
		return
	}
	d.If(d.Root.Active, func() {
		d.takeWithSticky(d.Y.Significand.Q, inexact)
		d.Say("The root moves from Y to X. {}: X is {}.", leftOver(inexact), d.NewX())
		d.Root.Done()
	})
}
