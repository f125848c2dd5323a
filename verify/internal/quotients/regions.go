package quotients

import (
	"math/rand/v2"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// regions splits on which operands have an exponent field of zero.
func regions(f format.IEEE, steps int) (all []proof.Region) {
	class := map[bool]string{false: "normal", true: "subnormal"}
	for _, tiny := range [][2]bool{{false, false}, {true, false}, {false, true}, {true, true}} {
		all = append(all, proof.Region{
			Name: class[tiny[0]] + " / " + class[tiny[1]],
			Holds: func(g *aig.Graph, r proof.Request) aig.Lit {
				is := func(i int) aig.Lit { return g.Any(r.Operands[i][f.FractionBits:][:f.ExponentBits]...).NotIf(tiny[i]) }
				return g.And(is(0), is(1))
			},
			Samples: func(dice *rand.Rand) (cases []format.Case) {
				for range 4096 {
					operands := [3]format.Word{drawOperand(dice, f, tiny[0]), drawOperand(dice, f, tiny[1]), drawQuotient(dice, f, steps)}
					cases = append(cases, format.Case{Op: format.Div, Operands: operands})
				}
				return cases
			},
		})
	}
	return all
}

// drawOperand draws any count of leading zeros as often as any other, for a machine may shift them out one by one.
func drawOperand(dice *rand.Rand, f format.IEEE, tiny bool) (w format.Word) {
	for bit := range dice.IntN(f.FractionBits + 1) {
		w = w.WithBit(bit, dice.IntN(4) > 0)
	}
	top := 1<<f.ExponentBits - 1
	field := [...]int{dice.IntN(top + 1), top - dice.IntN(min(top, 2*f.Precision())), dice.IntN(min(top, 2*f.Precision())), f.Bias() + dice.IntN(min(f.Bias()+1, f.Precision()))}[dice.IntN(4)]
	for bit := range f.ExponentBits {
		w = w.WithBit(f.FractionBits+bit, !tiny && field>>bit&1 != 0)
	}
	return w.WithBit(f.Width()-1, dice.IntN(2) == 0)
}

// drawQuotient draws digits, and above them a remainder that is small enough for any divisor.
func drawQuotient(dice *rand.Rand, f format.IEEE, steps int) (w format.Word) {
	for bit := range steps + f.Precision() {
		w = w.WithBit(bit, dice.IntN(2) == 0)
	}
	return w
}
