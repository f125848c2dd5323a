package steps

import (
	"github.com/fpusim/fpusim/control/internal/srt"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

const rootBitsPerCycle = 3

func (r *radix64) rootCycles() int { return (r.places + rootBitsPerCycle - 1) / rootBitsPerCycle }

// startRoot begins the root of X's significand, or of twice that. No factor can bring a root
// close to 1 before it is known, so its digits are of radix 2, whose thresholds are constant as it is:
//
//	at the start      Q = 1 and y = radicand - 1
//	root_by_8         y = 2 * (y - digit * (Q + digit*t/2)) and Q = Q + digit*t, three
//	                  times, with digits from -1 to 1, and t halving from 1/2
//	correct_result    if y is negative, the last digit was one too many
//
// For n bits after the point it takes ceil(n/3) + 1 cycles after this one.
func (r *radix64) startRoot(twice rtl.Bit) rtl.Phrase {
	x, _ := r.significands()
	radicand := rtl.Choose(twice, r.asRow(x).ShiftLeft(1), r.asRow(x))
	r.remainder.Set(datapath.CarrySave{Sum: radicand, Carry: rtl.Const(srt.Whole, -1).PadLow(radicand.Width())})
	width := r.result.Q.Value.Width()
	r.result.Set(datapath.Quotient{Value: rtl.High.Bus().PadLow(width), LessOne: rtl.Zeros(width)})
	r.loop(r.rootCycles())
	r.Goto(r.extract)
	return rtl.Words("The root starts as 1, and the remainder as the radicand, {}, less 1", r.inFull(srt.Whole, false).Of(radicand))
}

// weight is t for the first digit of this cycle, which the count tells.
func (r *radix64) weight() rtl.Bus {
	t := rtl.Low.Bus()
	for toCome := r.rootCycles() - 1; toCome >= 0; toCome-- {
		t = rtl.Cat(t, r.Count.Q.Is(toCome).Bus().PadLow(rootBitsPerCycle))
	}
	return r.asRow(t)
}

func (r *radix64) takeRootDigits() {
	leave := r.Enter("root_steps")
	var q [rootBitsPerCycle]datapath.Digit
	y := [rootBitsPerCycle + 1]datapath.CarrySave{r.remainder.Q}
	root, t := datapath.Quotient{Value: r.asRow(r.result.Q.Value), LessOne: r.asRow(r.result.Q.LessOne)}, r.weight()
	for i := range q {
		q[i] = srt.SelectRoot(r.Add(), y[i])
		y[i+1], root = srt.RootStep(y[i], q[i], root, t.ShiftRight(i))
	}
	leave()

	r.remainder.Set(y[rootBitsPerCycle])
	kept := func(row rtl.Bus) rtl.Bus { return withWidth(row.DropHigh(srt.Whole-1), r.result.Q.Value.Width()) }
	r.result.Set(datapath.Quotient{Value: kept(root.Value), LessOne: kept(root.LessOne)})
	r.Count.Decrement()
	r.If(r.Count.IsZero(), r.To(r.correct))
	r.tellRootDigits(y[:rootBitsPerCycle], q[:])
}
