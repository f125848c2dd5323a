package steps

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// tellTrial says a step of the divider's loop, and what follows it if it went negative or did not.
func (d *Divider) tellTrial(trial datapath.Trial, subtracts rtl.Bit, ifNegative, ifNot rtl.Phrase) {
	defer d.Aside()()
	// Doubling pushed the remainder's sign out of X, but the state knows it.
	before := d.inFull(3, true).Of(rtl.Cat(subtracts.Not(), d.X.Significand.Q))
	other := rtl.Choose(subtracts, d.subtrahend(), d.addend())
	d.Say("{} {}: {} {} {} = {}. The remainder {}, so the {} bit is {}{}.",
		words.Or(subtracts, "Subtract", "Add"), d.divisorName(), before, words.Or(subtracts, "-", "+"), d.inFull(2, false).Of(other),
		d.inFull(2, true).Of(trial.Remainder),
		rtl.Either(trial.Negative, words.Or(subtracts, "went negative", "is still negative"), rtl.Words("is not negative")),
		words.Or(d.Root.Active, "root's", "quotient"), words.Or(trial.Negative, "0", "1"), rtl.Either(trial.Negative, ifNegative, ifNot))
}

func (d *Divider) divisorName() rtl.Phrase {
	return words.Or(d.Root.Active, "the trial divisor, which is the root so far with a bit or two below it", "the divisor")
}

func (d *Divider) tellAddBack(restored rtl.Bus) {
	defer d.Aside()()
	d.Say("Add back {}: {} + {} = {}.", words.Or(d.Root.Active, "the trial divisor", "the divisor"),
		d.inFull(2, true).Of(d.X.Significand.Q), d.inFull(2, false).Of(d.subtrahend()), d.inFull(2, false).Of(restored))
}

func (d *Divider) tellProgress() {
	defer d.Aside()()
	d.Say("The remainder doubles{}.", rtl.Either(d.Root.Active,
		rtl.Words(", and the root so far is {}", rtl.Point{Whole: 1, Places: placesFound(d.QuotientBits-1, d.Count.Q)}.Of(d.nextY.Significand)),
		rtl.Words(", and the quotient so far is {}", soFar(d.MQ.Next().Low(d.QuotientBits), d.Count.Q)).Unless(d.Remainder.Active)))
}

func leftOver(inexact rtl.Bit) rtl.Phrase {
	return words.Or(inexact, "Something is left over, so the sticky bit is set", "Nothing is left over, so it is exact")
}

func signedDigit(q datapath.Digit) rtl.Phrase {
	return rtl.Words("{}{}", words.Minus(q.MinusOne.Or(q.MinusTwo)), rtl.Count(rtl.Cat(q.Two.Or(q.MinusTwo), q.One.Or(q.MinusOne))))
}

// readRegisters says what X and MQ hold in the divider's loop. Only the state knows the sign of a doubled remainder.
func (d *Divider) readRegisters() {
	defer d.Aside()()
	x, mq := d.X.Significand.Q, d.MQ.Q
	active := func(state *rtl.State) rtl.Bit {
		if state == nil { // this kind of divider has no such state
			return rtl.Low
		}
		return state.Active()
	}
	adds, addsBack, takes := active(d.byAddition), active(d.addBack), d.take.Active()
	steps := d.bySubtraction.Active().Or(adds)
	d.inX.add(steps, "{}, the remainder", d.inFull(3, true).Of(rtl.Cat(adds, x)))
	d.inX.add(addsBack, "{}, the remainder", d.inFull(2, true).Of(x))
	d.inX.add(takes, "{}", words.Or(x.Any().AndNot(d.exact.Q), "a remainder that is not 0", "what stands for a remainder of 0"))

	loops, quotient := steps.Or(addsBack), mq.Low(d.QuotientBits)
	toCome := datapath.Adder(datapath.Ripple).Offset(rtl.Cat(rtl.Low, d.Count.Q), 1)
	d.inMQ.add(loops, "{}", rtl.Either(d.Count.Q.Is(d.QuotientBits-1), rtl.Words("no bit of the quotient yet"), rtl.Words("{}, the quotient so far", soFar(quotient, toCome))))
	d.inMQ.add(takes, "{}, the quotient", soFar(quotient, rtl.Zeros(1)))
	d.inMQ.add(loops.And(d.Root.Active), "{}, the weight of the root's next bit", rtl.Point{Whole: 1, Places: words.Fixed(0)}.Of(mq))
	d.inMQ.add(takes.And(d.Root.Active), "{}", unused)
	d.inMQ.add(loops.And(d.Remainder.Active), "{}, into whose low end the quotient's bits shift", rtl.Bits(mq))
}
