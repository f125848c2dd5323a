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

// read answers a COGET. For a COSET it gives zeros.
func (r registers) read(m *rtl.Module, i instruction, accumulator rtl.Bus) reading {
	defer m.Enter("reader")()
	sign := accumulator.Top().Xor(i.Negate).AndNot(i.Absolute)
	word := rtl.Cat(sign, accumulator.High(wordBits).DropHigh(1))
	as := func(f format.IEEE) reading {
		x := datapath.Unpack(f, accumulator.High(f.Width()))
		// -0 is zero and not negative, so that the signed branches compare with zero.
		return reading{Word: word, N: sign.AndNot(x.Zero), Z: x.Zero, C: x.Infinite.Or(x.NaN)}
	}
	asInteger := func(word rtl.Bus) reading { return reading{Word: word, N: word.Top(), Z: word.IsZero()} }

	return rtl.Merge(
		rtl.When(i.Read, rtl.Choose(r.long, as(format.Binary64), as(format.Binary32))),
		rtl.When(i.GetLow, asInteger(r.low.Q)),
		rtl.When(i.GetStatus, asInteger(r.status.Q.ZeroExtend(wordBits))))
}
