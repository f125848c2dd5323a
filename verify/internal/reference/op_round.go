package reference

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

func init() {
	register(format.Round, operation{
		fits: allBinary, exact: onNumbers(destination.roundToIntegral), fast: (*Fast).round, symbols: onRanges(roundRange),
		draw: aimed(func(f *floats) operands { return f.forInteger(f.FractionBits) }),
	})
}

// roundToIntegral rounds once, to an integer that has no more bits than the result.
func (d destination) roundToIntegral(operands []number) format.Outcome {
	x := operands[0]
	if x.isInfinite() {
		return d.deliver(x)
	}
	whole, inexact := d.round(x, max(x.scale, 0, x.exponent()-d.FractionBits))
	outcome := d.deliver(whole)
	outcome.Flags |= flagIf(inexact, format.Inexact)
	return outcome
}

func (m *Fast) round(a, _, _ uint64) (uint64, format.Flags) {
	l := &m.from
	sign := a & l.sign
	digits, scale := l.split(a)
	if scale >= 0 || !l.isOrdinary(a) {
		return m.reformat(a)
	}
	digits, inexact := m.whole(sign != 0, digits, scale)
	if digits == 0 {
		return sign, inexact
	}
	result, flags := m.deliver(sign, digits, 0)
	return result, flags | inexact
}

// roundRange takes OV as a value a hair above L.
func roundRange(s symbolCase) format.Outcome {
	if s.x[0].Symbol == format.UN {
		return s.sample()
	}
	above := new(big.Rat).Add(s.largest, new(big.Rat).Mul(s.smallest, big.NewRat(1, 4)))
	x := number{negative: s.x[0].Negative, digits: above.Num(), scale: 1 - above.Denom().BitLen()}
	if whole, _ := x.roundAt(0, s.Mode); new(big.Rat).SetInt(whole.digits).Cmp(s.largest) > 0 {
		return format.Outcome{Result: s.Word(format.OV, x.negative)}
	}
	return s.indet(0)
}
