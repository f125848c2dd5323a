package decimal

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// times writes which multiple of Y this cycle adds or subtracts.
func (s *machine) times() rtl.Phrase { return rtl.Count(s.multiple.Value.size()) }

// accumulation writes this cycle's X plus or minus a multiple of Y, given the signs of X and of the sum.
func (s *machine) accumulation(wasNegative, isNegative rtl.Bit, sum rtl.Bus) rtl.Phrase {
	m := s.multiple.Value
	return rtl.Words("{} {} {}{} = {}", signed(wasNegative, s.x.digits.Q), words.Or(m.Negative, "-", "+"),
		rtl.Words("{} × ", s.times()).Unless(m.One), whole(s.y.digits.Q), signed(isNegative, sum))
}

// exponentsMeet writes how X's exponent takes in Y's, which has no bias.
func (s *machine) exponentsMeet(how string) rtl.Phrase {
	return rtl.Words(how, s.power(s.x.exponent.Q), rtl.Signed(s.y.exponent.Q, 0))
}

func (s *machine) tellTree(multiplier, product rtl.Bus) {
	defer s.Aside()()
	s.Say("A tree of adders sums all the partial products at once: {} × {} = {}.", whole(multiplier), whole(s.y.digits.Q), whole(product))
	s.Say("{} X keeps the product's top digits, which raises the exponent by {}: X is {}.{}",
		s.exponentsMeet("The exponents add, {} and {}."), words.Int(s.p), s.newX(), s.firstBar())
}

func (s *machine) tellMultiplier(multiplier rtl.Bus) {
	s.Say("The multiplier, {}, moves to MQ, to be used from its lowest digit up. X is cleared to gather the product, and Y keeps the multiplicand, {}. {} {}.",
		whole(multiplier), whole(s.y.digits.Q), s.exponentsMeet("The exponents add, {} and {}, to"), s.power(s.nextX.Exponent))
}

func (s *machine) tellRepeatedAddition(d, sum rtl.Bus) {
	defer s.Aside()()
	s.Say("The multiplier's lowest digit stands at {}, so {}.", rtl.Count(d), rtl.Either(d.Any(),
		rtl.Words("the multiplicand is added and the digit counts down: {}", s.accumulation(rtl.Low, rtl.Low, sum)), rtl.Words("nothing is added")))
}

func (s *machine) tellFirstMultiple(d, sum rtl.Bus, hasFives rtl.Bit) {
	defer s.Aside()()
	s.Say("The multiplier's next digit is {}, {}.", rtl.Count(d), rtl.Either(d.Any(),
		rtl.Words("{}: {}", rtl.Either(hasFives.AndNot(d.Is(5)),
			rtl.Words("which takes two steps, since only the multiples 1, 2, 5 and 10 are at hand. First comes {}", s.times()),
			rtl.Words("so that multiple of the multiplicand is added")), s.accumulation(rtl.Low, rtl.Low, sum)),
		rtl.Words("so nothing is added")))
}

func (s *machine) tellSecondMultiple(d, sum rtl.Bus) {
	defer s.Aside()()
	s.Say("To make the digit {}, the multiplicand is {} {}: {}.", rtl.Count(d), words.Or(s.multiple.Value.Negative, "subtracted", "added"),
		words.Or(s.multiple.Value.One, "once", "twice"), s.accumulation(rtl.Low, rtl.Low, sum))
}

func (s *machine) tellNextDigit() {
	defer s.Aside()()
	s.Say("That digit is done, so the product shifts right 1 place and its exponent rises: X is {}.{}{}", s.newX(), s.firstBar(),
		rtl.Words(" The multiplier has no more digits.").If(s.mq.Q.DropLow(digit).IsZero()))
}

func (d *divider) tellStart() {
	d.Say("The remainder starts as the dividend, {}, and the divisor is {}. {} so the first digit of the quotient is worth 10^{}.",
		whole(d.x.digits.Q.DropLow(roundingBits)), whole(d.y.digits.Q), d.exponentsMeet("The exponents subtract, {} less {},"), d.power(d.nextX.Exponent))
}

// tellTrial says a subtraction of the divisor, and how the kind of divider goes on if it was one too many.
func (d *divider) tellTrial(trial datapath.Sum, ifNegative string) {
	defer d.Aside()()
	d.While(d.x.digits.Q.IsZero(), func() {
		d.Say("The remainder is zero, so the quotient is exact{}.", rtl.Words(", and its last digit is {}", rtl.Count(d.count.Q)).If(d.count.Q.Any()))
	})
	d.While(d.x.digits.Q.Any(), func() {
		d.Say("Subtract the divisor: {}. {}.", d.accumulation(rtl.Low, trial.Carry.Not(), trial.Value), rtl.Either(trial.Carry,
			rtl.Words("It fits, so the digit counts up to {}", rtl.Count(d.count.Next())),
			rtl.Words("The remainder went negative, so the digit is {} and "+ifNegative, rtl.Count(d.count.Q))))
	})
}

func (d *divider) tellAddBack(restored rtl.Bus) {
	defer d.Aside()()
	d.Say("Add back the divisor: {}.", d.accumulation(rtl.High, rtl.Low, restored))
}

func (d *divider) tellCountDown(trial datapath.Sum) {
	defer d.Aside()()
	d.Say("Add the divisor, to try the digit {}: {}. The remainder is {}.", rtl.Count(d.count.Q), d.accumulation(rtl.High, trial.Carry.Not(), trial.Value),
		words.Or(trial.Carry, "not negative, so that is the digit", "still negative, so the digit counts down"))
}

// tellEstimate says one of the two parts of an SRT digit. A remainder of zero ends the division instead.
func (d *divider) tellEstimate(sum datapath.Sum, counted rtl.Bus, wasNegative rtl.Bit) {
	defer d.Aside()()
	coarse := d.first.Active()
	exact := coarse.And(d.x.digits.Q.IsZero())
	d.While(exact, func() { d.Say("The remainder is zero, so the quotient is exact.") })
	d.While(exact.Not(), func() {
		d.Say("Of the divisor's multiples {}, a look at the leading digits chooses {} to bring the remainder nearest to zero: {}. The digit stands at {}.{}",
			words.Or(coarse, "0, 5 and 10", "0, 1 and 2"), d.times(), d.accumulation(wasNegative, sum.Carry.Not(), sum.Value), rtl.Count(counted),
			rtl.Words(" The remainder is negative, so this digit lends 1, and the next starts at 10.").Unless(coarse.Or(sum.Carry)))
	})
}

func (d *divider) tellProgress(quotientDigit rtl.Bus) {
	d.Say("The quotient's digits so far are {}, and the remainder is multiplied by ten.", whole(rtl.Cat(d.mq.Q.DropHigh(digit), quotientDigit)))
}

func (d *divider) tellQuotient(last rtl.Bus, needsLower rtl.Bit) {
	defer d.Aside()()
	d.Say("The quotient, {}, moves from MQ to X, with its last digit as the guard digit. {}: X is {}.{}", whole(d.mq.Q),
		words.Or(d.x.digits.Q.Any(), "Something is left over, so the sticky digit is set", "Nothing is left over"), d.newX(), d.firstBar())
	d.While(needsLower.AndNot(last.Equal(d.preferred.Q)), func() {
		d.Say("Its last digit is worth 10^{}, and the preferred exponent would lose it, so {} is preferred instead.", d.power(last), d.power(last))
	})
}
