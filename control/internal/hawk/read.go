package hawk

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// reading is what COGET gives the processor: a word, and the condition codes but V, which it clears.
type reading struct {
	Word    rtl.Bus
	N, Z, C rtl.Bit
}

func readingOf(f format.IEEE, number rtl.Bus) reading {
	x := datapath.Unpack(f, number)
	// -0 is zero and not negative, so that the signed branches compare with zero.
	return reading{Word: number.High(wordBits), N: x.Sign.AndNot(x.Zero), Z: x.Zero, C: x.Infinite.Or(x.NaN)}
}

// read answers any COGET but a short one of an accumulator, whose number it only passes on. For a COSET it gives zeros.
func (r registers) read(m *rtl.Module, i instruction, accumulator rtl.Bus) (got reading, number rtl.Bus) {
	defer m.Enter("reader")()
	// The sign changes before shortening, since a directed rounding depends on it.
	number = rtl.Cat(accumulator.Top().Xor(i.Negate).AndNot(i.Absolute), accumulator.DropHigh(1))
	asInteger := func(word rtl.Bus) reading { return reading{Word: word, N: word.Top(), Z: word.IsZero()} }
	return rtl.Merge(
		rtl.When(i.Read.And(r.long), readingOf(long, number)),
		rtl.When(i.GetLow, asInteger(r.low.Q)),
		rtl.When(i.GetStatus, asInteger(r.status.Q.ZeroExtend(wordBits)))), number
}

// shorten answers a short COGET from the cycle after it is accepted. For any other instruction it gives zeros.
func shorten(t teller, accepted, applies rtl.Bit, mode, number rtl.Bus) (reading, datapath.Flags) {
	m, o := t.Module, t.Options
	defer m.Enter("shortener")()
	aligned := align(o, mode, number)
	held, answering := rtl.RegLike(m, "held", aligned), m.Flag("answering")
	m.If(accepted, func() { answering.Set(applies) })
	m.If(accepted.And(applies), func() { held.Set(aligned) })
	var rounded datapath.Rounded
	var got reading
	m.While(answering.Q, func() {
		rounded = held.Q.round(m, o)
		got = readingOf(short, rounded.Bits)
		t.tellShortened(held.Q.Number.NaN, got)
	})
	return rtl.When(answering.Q, got), rtl.When(answering.Q, rounded.Flags)
}
