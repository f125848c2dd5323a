package generate

import (
	"math"

	"github.com/fpusim/fpusim/datapath/format"
)

// calculator draws operands for Wehner's or Jones's format.
type calculator struct {
	own format.Format
	// The exponents are those of the top bit, and precision counts that bit.
	precision, least, most int
	// word lays out a number with a random sign; now and then it gives one of the format's odd words.
	word func(d *Dice, exponent int, fraction wide) wide
}

// Wehner returns what draws the operands for an operation of a Wehner unit.
func Wehner(f format.Wehner, op format.Op) func(*Dice) [3]format.Word {
	offset := 1 << (f.ExponentBits - 1)
	return calculator{own: f, precision: f.MantissaBits, least: -offset, most: offset - 1, word: func(d *Dice, exponent int, fraction wide) wide {
		switch d.Below(40) {
		case 0:
			return ones(f.Width())
		case 1:
			exponent = -offset
		}
		if d.OneIn(2) {
			fraction = fraction.withBit(f.MantissaBits - 1)
		}
		return fraction.left(f.ExponentBits).plus(exponent + offset)
	}}.operands(op)
}

// Jones returns what draws the operands for an operation of jones64.
func Jones(op format.Op) func(*Dice) [3]format.Word {
	return calculator{own: format.Jones{}, precision: 31, least: math.MinInt32 - 1, most: math.MaxInt32 - 1, word: func(d *Dice, exponent int, fraction wide) wide {
		mantissa := uint32(fraction.w0) | 1<<30
		switch d.Below(24) {
		case 0:
			mantissa = 0
		case 1:
			mantissa = 1 << 31
		case 2, 3:
			mantissa >>= d.between(1, 30)
		}
		if d.OneIn(2) {
			mantissa = -mantissa
		}
		return wide{w0: uint64(exponent+1)<<32 | uint64(mantissa)}
	}}.operands(op)
}

func (c calculator) operands(op format.Op) func(*Dice) [3]format.Word {
	switch from := op.Operand(c.own).(type) {
	case format.Integer:
		return func(d *Dice) (x [3]format.Word) {
			for i := range op.Arity() {
				x[i] = d.Integer(from, c.precision)
			}
			return x
		}
	case format.IEEE:
		return func(d *Dice) [3]format.Word { return [3]format.Word{c.binary(d, from).word()} }
	case format.Extended:
		return func(d *Dice) [3]format.Word {
			hidden := c.binary(d, from.Hidden())
			return [3]format.Word{format.Word{hidden.w0, hidden.right(63).w0}.WithBit(63, !d.OneIn(8))}
		}
	}
	return func(d *Dice) (x [3]format.Word) {
		exponent, fraction := c.exponent(d), d.pattern(c.precision-1)
		if to, ok := op.Result(c.own).(format.IEEE); ok && d.OneIn(2) {
			fraction = d.tied(c.precision-1, c.precision-to.Precision())
		}
		x[0] = c.word(d, exponent, fraction).word()
		if op.Arity() > 1 {
			if d.OneIn(2) {
				fraction = d.pattern(c.precision - 1)
			}
			x[1] = c.word(d, c.partner(d, op, exponent), fraction.plus(d.between(-1, 1)).and(ones(c.precision-1))).word()
		}
		return x
	}
}

// binary draws an IEEE number, often at an end of the calculator's own range.
func (c calculator) binary(d *Dice, from format.IEEE) wide {
	f := floats{IEEE: from, Dice: d}
	if d.OneIn(4) {
		return f.at(d.near(c.least, c.most))
	}
	return f.corner()
}

// exponent favours the ends of the range, those of the IEEE formats, and the integers.
func (c calculator) exponent(d *Dice) int {
	switch d.Below(6) {
	case 0:
		return c.inRange(d.near(c.least, c.most, c.least+c.precision))
	case 1:
		other := []format.IEEE{format.Binary32, format.Binary64, format.Extended{}.Hidden()}[d.Below(3)]
		return c.inRange((&floats{IEEE: other, Dice: d}).edge())
	case 2:
		return d.between(c.least, c.most)
	case 3:
		return c.inRange(d.near(0, 31, c.precision-1))
	}
	return c.inRange(d.between(-c.precision, c.precision+2))
}

// partner returns the exponent of a second operand that overlaps the first, or takes the result to an end of the range.
func (c calculator) partner(d *Dice, op format.Op, exponent int) int {
	switch {
	case d.OneIn(4):
		return c.exponent(d)
	case op == format.Mul:
		return c.inRange(d.near(c.least, c.most) - exponent)
	case op == format.Div:
		return c.inRange(exponent - d.near(c.least, c.most))
	case d.OneIn(2):
		return c.inRange(d.near(exponent))
	}
	return c.inRange(exponent + d.between(-c.precision-2, c.precision+2))
}

func (c calculator) inRange(exponent int) int { return min(max(exponent, c.least), c.most) }
