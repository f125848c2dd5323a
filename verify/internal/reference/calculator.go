package reference

import (
	"cmp"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// What Wehner's and Jones's packages share. Their exponents can lie billions of
// places apart, so nothing here lines two numbers up in full.

// calculation is a case with its operands read. A missing second operand is zero.
type calculation struct {
	format.Case
	to   format.Format
	x, y number
}

// asCalculator takes the operation from a number system's table.
func asCalculator[System any](m *Model, system System, table map[format.Op]func(System, calculation) format.Outcome, draw func(*generate.Dice, []format.Word)) bool {
	compute, ok := table[m.Op]
	m.draw = func(g *Generator) { draw(&g.Dice, g.x) }
	m.compute = func(c format.Case) format.Outcome {
		y := zero(false)
		if len(m.Operands) > 1 {
			y = decode(m.Operands[1], c.Operands[1])
		}
		return compute(system, calculation{c, m.Result, decode(m.Operands[0], c.Operands[0]), y})
	}
	return ok
}

// ordered answers eq, lt or le. An overflow is in no order.
func ordered[System any](_ System, c calculation) format.Outcome {
	x, y, r := c.x, c.y, relations[c.Op]
	if x.isInfinite() || y.isInfinite() {
		return format.Outcome{Flags: flagIf(r.signals, format.Invalid)}
	}
	order := cmp.Compare(x.sign(), y.sign())
	if order == 0 && !x.isZero() {
		if order = x.sign() * cmp.Compare(x.exponent(), y.exponent()); order == 0 {
			order = compare(x, y)
		}
	}
	return r.inOrder(order)
}

func (x number) sign() int {
	if x.negative {
		return -x.digits.Sign()
	}
	return x.digits.Sign()
}

// unguardedSum rounds both terms to the last place of the one with the greater exponent, and adds them.
func unguardedSum(x, y number, mode format.Rounding) number {
	switch {
	case x.isZero():
		return y
	case y.isZero():
		return x
	}
	place := max(x.scale, y.scale)
	x, _ = x.roundAt(place, mode)
	y, _ = y.roundAt(place, mode)
	return sum(x, y)
}

func export[System any](_ System, c calculation) format.Outcome { return exported(c.to, c.x, c.Mode) }

// exported converts to an integer or to an IEEE format, in any mode.
func exported(to format.Format, x number, mode format.Rounding) format.Outcome {
	switch to := to.(type) {
	case format.Integer:
		x.scale = min(x.scale, format.MaxWidth)
		return destination{mode: mode}.toInteger(to, x)
	case format.Extended:
		outcome := exported(to.Hidden(), x, mode)
		signAndExponent := outcome.Result[1]<<1 | outcome.Result[0]>>63
		outcome.Result = format.Word{outcome.Result[0], signAndExponent}.WithBit(63, signAndExponent&0x7fff != 0)
		return outcome
	default:
		return destination{IEEE: to.(format.IEEE), mode: mode}.deliver(x)
	}
}

// importFlags are raised by an IEEE operand that is no finite number.
func importFlags(x number) format.Flags {
	return flagIf(x.isNaN(), format.Invalid) | flagIf(x.isInfinite(), format.Overflow)
}
