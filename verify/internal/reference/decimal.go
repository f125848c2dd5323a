package reference

import (
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// Decimal is the reference for a decimal format. Where IEEE 754 leaves a choice,
// it makes that of the General Decimal Arithmetic specification.
type Decimal struct{ Format format.Decimal }

// Expect returns the outcome of a case.
func (r Decimal) Expect(c format.Case) format.Outcome {
	outcome := decimalCase{r.Format, c}.compute()
	outcome.NoResult = outcome.Flags&c.Traps&format.Invalid != 0
	return outcome
}

type decimalCase struct {
	format.Decimal
	format.Case
}

func (d decimalCase) compute() format.Outcome {
	x, y := d.Value(d.Operands[0]), d.Value(d.Operands[1])
	if sign, ok := map[format.Op]bool{format.Neg: !x.Negative, format.Abs: false, format.CopySign: y.Negative}[d.Op]; ok {
		return format.Outcome{Result: d.Operands[0].WithBit(d.Width()-1, sign)}
	}
	if d.Op.Result(d.Decimal) == format.Truth {
		return relation(d.Op, inCommonUnit(x, y), inCommonUnit(y, x))
	}
	for _, class := range []format.Class{format.SignalingNaN, format.QuietNaN} {
		for _, nan := range []format.Value{x, y} {
			if nan.Class == class {
				nan.Class = format.QuietNaN
				return format.Outcome{Result: d.Word(nan), Flags: flagIf(class == format.SignalingNaN, format.Invalid)}
			}
		}
	}
	switch d.Op {
	case format.Mul:
		return d.multiply(x, y)
	case format.Div:
		return d.divide(x, y)
	default:
		y.Negative = y.Negative != (d.Op == format.Sub)
		return d.add(x, y)
	}
}

// inCommonUnit returns x as a whole number of the finer of the two values' last places.
func inCommonUnit(x, other format.Value) number {
	return number{class: x.Class, negative: x.Negative, digits: timesTenTo(x.Coefficient, x.Exponent-min(x.Exponent, other.Exponent))}
}

func timesTenTo(n *big.Int, power int64) *big.Int {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(power), nil)
	return scale.Mul(scale, n)
}

func isDecimalZero(x format.Value) bool { return x.Class == format.Finite && x.Coefficient.Sign() == 0 }

func (d decimalCase) invalid() format.Outcome {
	return format.Outcome{Result: d.Word(format.Value{Class: format.QuietNaN}), Flags: format.Invalid}
}

func (d decimalCase) infinity(negative bool, flags format.Flags) format.Outcome {
	return format.Outcome{Result: d.Word(format.Value{Class: format.Infinite, Negative: negative}), Flags: flags}
}

func (d decimalCase) add(x, y format.Value) format.Outcome {
	switch {
	case x.Class == format.Infinite && y.Class == format.Infinite && x.Negative != y.Negative:
		return d.invalid()
	case x.Class == format.Infinite:
		return d.infinity(x.Negative, 0)
	case y.Class == format.Infinite:
		return d.infinity(y.Negative, 0)
	}
	total := sum(inCommonUnit(x, y), inCommonUnit(y, x))
	if total.isZero() {
		total.negative = x.Negative && y.Negative || x.Negative != y.Negative && d.Mode == format.Down
	}
	return d.deliver(ratio{total.negative, total.digits, one, min(x.Exponent, y.Exponent)})
}

func (d decimalCase) multiply(x, y format.Value) format.Outcome {
	negative := x.Negative != y.Negative
	switch {
	case x.Class == format.Finite && y.Class == format.Finite:
		return d.deliver(ratio{negative, new(big.Int).Mul(x.Coefficient, y.Coefficient), one, x.Exponent + y.Exponent})
	case isDecimalZero(x) || isDecimalZero(y):
		return d.invalid()
	}
	return d.infinity(negative, 0)
}

func (d decimalCase) divide(x, y format.Value) format.Outcome {
	negative := x.Negative != y.Negative
	switch {
	case x.Class == format.Infinite && y.Class == format.Infinite, isDecimalZero(x) && isDecimalZero(y):
		return d.invalid()
	case x.Class == format.Infinite:
		return d.infinity(negative, 0)
	case y.Class == format.Infinite:
		return d.deliver(ratio{negative, new(big.Int), one, -int64(d.Bias())})
	case isDecimalZero(y):
		return d.infinity(negative, format.DivideByZero)
	}
	return d.deliver(ratio{negative, x.Coefficient, y.Coefficient, x.Exponent - y.Exponent})
}
