package reference

import (
	"cmp"
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// extreme is minNum, maxNum or their magnitude forms, on operands that do not signal.
func (d destination) extreme(c format.Case, x, y number) format.Word {
	switch {
	case x.isNaN() && y.isNaN():
		return d.nan()
	case x.isNaN():
		return c.Operands[1]
	case y.isNaN():
		return c.Operands[0]
	}
	// Between zeros the sign decides.
	order := cmp.Or(compare(x, y), compare(infinity(x.negative), infinity(y.negative)))
	if c.Op == format.MinMag || c.Op == format.MaxMag {
		order = cmp.Or(compare(x.withSign(false), y.withSign(false)), order)
	}
	if wantsLess := c.Op == format.Min || c.Op == format.MinMag; wantsLess == (order < 0) {
		return c.Operands[0]
	}
	return c.Operands[1]
}

func relation(op format.Op, x, y number) format.Outcome {
	if x.isNaN() || y.isNaN() {
		signals := op == format.Lt || op == format.Le || op == format.EqSignaling
		return format.Outcome{Flags: flagIf(signals || x.isSignaling() || y.isSignaling(), format.Invalid)}
	}
	var holds bool
	switch order := compare(x, y); op {
	case format.Eq, format.EqSignaling:
		holds = order == 0
	case format.Lt, format.LtQuiet:
		holds = order < 0
	default:
		holds = order <= 0
	}
	return format.Outcome{Result: format.Word{}.WithBit(0, holds)}
}

// classBit counts from 0 for minus infinity up to 7 for infinity; the NaNs follow.
func (r IEEE) classBit(x number) int {
	var fromZero int
	switch {
	case x.isSignaling():
		return 8
	case x.isNaN():
		return 9
	case x.isInfinite():
		fromZero = 3
	case x.isZero():
		fromZero = 0
	case x.exponent() < r.Format.MinExponent():
		fromZero = 1
	default:
		fromZero = 2
	}
	if x.negative {
		return 3 - fromZero
	}
	return 4 + fromZero
}

// toInteger judges the range after rounding, and saturates outside it.
func toInteger(f format.Integer, x number, mode format.Rounding) format.Outcome {
	least, most := new(big.Int), allOnes(f.Bits)
	if f.Signed {
		most = allOnes(f.Bits - 1)
		least.Not(most)
	}
	outcome := func(n *big.Int, flags format.Flags) format.Outcome {
		return format.Outcome{Result: format.WordOf(new(big.Int).And(n, allOnes(f.Bits))), Flags: flags}
	}
	if x.class == format.Finite {
		whole, inexact := x.roundAt(0, mode)
		if n := whole.signedAt(0); n.Cmp(least) >= 0 && n.Cmp(most) <= 0 {
			return outcome(n, flagIf(inexact, format.Inexact))
		}
	}
	if x.negative && !x.isNaN() {
		return outcome(least, format.Invalid)
	}
	return outcome(most, format.Invalid)
}
