package steps

import (
	"github.com/fpusim/fpusim/control/internal/srt"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func (r *radix64) tellRegisters() {
	defer r.Aside()()
	loops := rtl.Any(r.divide.Active(), r.extract.Active(), r.correct.Active())
	if r.HasQuotient {
		r.Tell(netlist.Register, "scaled divisor", rtl.Either(loops.AndNot(r.Root.Active), r.inFull(1, false).Of(r.divisor.Q), unused))
	}
	r.While(rtl.ConstBit(r.HasQuotient).Or(r.Root.Active), func() {
		r.Tell(netlist.Register, "remainder (both rows)", rtl.Either(loops, r.inFull(srt.Whole-1, true).Of(srt.Value(datapath.Ripple, r.remainder.Q)), unused))
	})
}

func (r *radix64) tellPrescale(less rtl.Bit, dividend rtl.Bus, two rtl.Bit) {
	defer r.Aside()()
	_, y := r.significands()
	r.Say("Prescale: both significands are multiplied by {}, which leaves their quotient as it is. The divisor becomes {}, so close to 1 that digits can be chosen without looking at it.",
		rtl.Point{Whole: 1, Places: words.Fixed(1)}.Of(r.parts.Factor(y)), r.inFull(1, false).Of(r.divisor.Next()))
	r.Say("{} The dividend becomes {}, so the whole digit is {}; that multiple is subtracted, and the rest shifts left 2 places.",
		rtl.Either(less,
			rtl.Words("X's significand is less than Y's, so it doubles and its exponent falls to {}: the quotient will lie between 1 and 2.", r.Power(r.nextX.Exponent)),
			rtl.Words("X's significand is not less than Y's, so the quotient will lie between 1 and 2.")),
		r.inFull(srt.Whole, false).Of(dividend), words.Or(two, "2", "1"))
}

func (r *radix64) tellDigits(y []datapath.CarrySave, q []datapath.Digit) {
	defer r.Aside()()
	r.Say("Three steps each subtract a digit times the divisor, and shift the rest left 2 places. {}; the second was ready for all five values of the first. The quotient so far is {}.",
		choices(y, q, srt.Whole-1, r.parts.Estimate), r.quotientSoFar())
}

// quotientSoFar lies from 1 to 2, so its unit bit tells the bit above, which is not kept.
func (r *radix64) quotientSoFar() rtl.Phrase {
	value, places := leftAligned(r.result.Next().Value, times(r.Count.Q, bitsPerCycle))
	return rtl.Point{Whole: 2, Places: places}.Of(rtl.Cat(value.Top().Not(), value))
}

func (r *radix64) tellRootDigits(y []datapath.CarrySave, q []datapath.Digit) {
	defer r.Aside()()
	places := datapath.Adder(datapath.Ripple).Sub(words.Fixed(r.rootCycles()*rootBitsPerCycle), times(r.Count.Q, rootBitsPerCycle)).Value
	r.Say("Three steps each subtract a digit times the root so far, with half of the new digit below it, and double the rest. {}. The root so far is {}.",
		choices(y, q, srt.Whole, func(y datapath.CarrySave) rtl.Bus { return srt.RootEstimate(r.Add(), y) }),
		rtl.Point{Whole: 1, Places: places}.Of(r.result.Next().Value))
}

// choices tells three digits, and the estimates that chose them.
func choices(y []datapath.CarrySave, q []datapath.Digit, whole int, estimate func(datapath.CarrySave) rtl.Bus) rtl.Phrase {
	about := func(i int) rtl.Phrase {
		e := estimate(y[i])
		return rtl.Point{Whole: whole, Signed: true, Places: words.Fixed(e.Width() - whole)}.Of(e)
	}
	return rtl.Words("The top bits of the remainder's two rows put it at about {}, then {}, then {}, which give the digits {}, {} and {}",
		about(0), about(1), about(2), signedDigit(q[0]), signedDigit(q[1]), signedDigit(q[2]))
}

func times(count rtl.Bus, n int) rtl.Bus {
	return datapath.Dadda(Resize(rtl.Cat(rtl.Low, count), 12), rtl.Const(4, n)).Resolve(datapath.Ripple)
}

func (r *radix64) tellCorrection(negative, inexact rtl.Bit) {
	defer r.Aside()()
	result := words.Or(r.Root.Active, "root", "quotient")
	r.Say("The remainder's two rows add up to a number that is {}. {}: {}.",
		rtl.Either(negative, rtl.Words("negative, so the last digit was one too many and the {} less one is taken", result), rtl.Words("not negative, so the {} stands", result)),
		leftOver(inexact), r.Accumulated(r.nextX.Significand))
	endsAtGuard := rtl.Choose(r.Root.Active, rtl.ConstBit(r.rootCycles()*rootBitsPerCycle == r.Precision), rtl.ConstBit(r.cycles()*bitsPerCycle == r.Precision))
	r.While(endsAtGuard.And(inexact), func() {
		r.Say("The {} was found only as far as the guard bit, so the round bit stays 0 and the sticky bit stands for all the rest.", result)
	})
}
