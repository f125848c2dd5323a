package reference

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// IEEE is the reference for a binary format, with RISC-V's choices where the standard leaves one.
type IEEE struct {
	Format   format.IEEE
	Tininess format.Tininess
}

// Expect returns the outcome of a case.
func (r IEEE) Expect(c format.Case) format.Outcome {
	outcome := r.compute(c)
	outcome.NoResult = outcome.Flags&c.Traps&format.Invalid != 0
	return outcome
}

func (r IEEE) compute(c format.Case) format.Outcome {
	operands := make([]number, c.Op.Arity())
	for i := range operands {
		operands[i] = decode(c.Op.Operand(r.Format), c.Operands[i])
	}
	switch result := c.Op.Result(r.Format).(type) {
	case format.IEEE:
		return destination{IEEE: result, mode: c.Mode, tininess: r.Tininess, traps: c.Traps}.compute(c, operands)
	case format.Integer:
		if result == format.Truth {
			return relation(c.Op, operands[0], operands[1])
		}
		return toInteger(result, operands[0], c.Mode)
	default:
		return format.Outcome{Result: format.Word{1 << r.classBit(operands[0])}}
	}
}

func (d destination) compute(c format.Case, x []number) format.Outcome {
	switch c.Op {
	case format.Neg:
		return format.Outcome{Result: c.Operands[0].WithBit(d.Width()-1, !x[0].negative)}
	case format.Abs:
		return format.Outcome{Result: c.Operands[0].WithBit(d.Width()-1, false)}
	case format.CopySign:
		return format.Outcome{Result: c.Operands[0].WithBit(d.Width()-1, x[1].negative)}
	}
	switch {
	case slices.ContainsFunc(x, number.isSignaling):
		return d.invalid()
	case c.Op == format.Min, c.Op == format.Max, c.Op == format.MinMag, c.Op == format.MaxMag:
		return format.Outcome{Result: d.extreme(c, x[0], x[1])}
	case (c.Op == format.Mul || c.Op == format.FMA) && (x[0].isZero() && x[1].isInfinite() || x[0].isInfinite() && x[1].isZero()):
		return d.invalid()
	case slices.ContainsFunc(x, number.isNaN):
		return format.Outcome{Result: d.nan()}
	}
	return d.arithmetic(c.Op, x)
}

// arithmetic computes on operands that are not NaNs.
func (d destination) arithmetic(op format.Op, x []number) format.Outcome {
	switch op {
	case format.Add:
		return d.add(x[0], x[1])
	case format.Sub:
		return d.add(x[0], x[1].withSign(!x[1].negative))
	case format.Mul:
		return d.deliver(multiply(x[0], x[1]))
	case format.FMA:
		return d.add(multiply(x[0], x[1]), x[2])
	case format.Div:
		return d.divide(x[0], x[1])
	case format.Sqrt:
		return d.sqrt(x[0])
	case format.Rem:
		return d.rem(x[0], x[1])
	case format.Round:
		return d.roundToIntegral(x[0])
	default: // a conversion
		return d.deliver(x[0])
	}
}

func (d destination) add(x, y number) format.Outcome {
	switch {
	case x.isInfinite() && y.isInfinite() && x.negative != y.negative:
		return d.invalid()
	case x.isInfinite():
		return d.deliver(x)
	case y.isInfinite():
		return d.deliver(y)
	}
	total := sum(x, y)
	if total.isZero() {
		total.negative = x.negative && y.negative || x.negative != y.negative && d.mode == format.Down
	}
	return d.deliver(total)
}

func multiply(x, y number) number {
	if x.isInfinite() || y.isInfinite() {
		return infinity(x.negative != y.negative)
	}
	return product(x, y)
}

func (d destination) divide(x, y number) format.Outcome {
	negative := x.negative != y.negative
	switch {
	case x.isInfinite() && y.isInfinite(), x.isZero() && y.isZero():
		return d.invalid()
	case x.isInfinite():
		return d.deliver(infinity(negative))
	case y.isInfinite():
		return d.deliver(zero(negative))
	case y.isZero():
		return format.Outcome{Result: d.infinity(negative), Flags: format.DivideByZero}
	}
	return d.deliver(quotient(x, y, d.Precision()))
}

func (d destination) sqrt(x number) format.Outcome {
	switch {
	case x.negative && !x.isZero():
		return d.invalid()
	case x.isZero(), x.isInfinite():
		return d.deliver(x)
	}
	return d.deliver(root(x, d.Precision()))
}

func (d destination) rem(x, y number) format.Outcome {
	switch {
	case x.isInfinite(), y.isZero():
		return d.invalid()
	case y.isInfinite():
		return d.deliver(x)
	}
	return d.deliver(remainder(x, y))
}

func (d destination) roundToIntegral(x number) format.Outcome {
	if x.isInfinite() {
		return d.deliver(x)
	}
	whole, inexact := x.roundAt(max(x.scale, 0), d.mode)
	outcome := d.deliver(whole)
	outcome.Flags |= flagIf(inexact, format.Inexact)
	return outcome
}
