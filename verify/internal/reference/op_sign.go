package reference

import "github.com/fpusim/fpusim/datapath/format"

func init() {
	register(format.Neg, signChange(forAny, func(own, _ bool) bool { return !own },
		func(m *Fast, a, _, _ uint64) (uint64, format.Flags) { return a ^ m.from.sign, 0 }))
	register(format.Abs, signChange(forAny, func(_, _ bool) bool { return false },
		func(m *Fast, a, _, _ uint64) (uint64, format.Flags) { return a &^ m.from.sign, 0 }))
	register(format.CopySign, signChange(forOrder, func(_, other bool) bool { return other },
		func(m *Fast, a, b, _ uint64) (uint64, format.Flags) { return a&^m.from.sign | b&m.from.sign, 0 }))
}

// signChange keeps all of the first operand but its sign, so the result has that one's format.
func signChange(relate func(*floats) operands, sign func(own, other bool) bool, fast func(m *Fast, a, b, c uint64) (uint64, format.Flags)) operation {
	return operation{
		fits: func(s format.Signature) bool { return allBinary(s) && s.Result == s.Operands[0] },
		fast: fast, draw: aimed(relate), symbols: ignoringSymbols, relateDecimals: relateTerms,
		exact: func(c binaryCase) format.Outcome {
			if c.Specials == format.UnsignedZero && (c.x[0].isZero() || c.x[0].isNaN()) {
				return format.Outcome{Result: c.words.Operands[0]}
			}
			return format.Outcome{Result: c.words.Operands[0].WithBit(c.Width()-1, sign(c.x[0].negative, c.x[len(c.x)-1].negative))}
		},
		decimal: func(d decimalCase) format.Outcome {
			return format.Outcome{Result: d.Operands[0].WithBit(d.Width()-1, sign(d.x.Negative, d.y.Negative))}
		},
	}
}
