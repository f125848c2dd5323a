package reference

import (
	"math"

	"github.com/fpusim/fpusim/datapath/format"
)

// Jones is the reference for jones64.
type Jones struct{}

const jonesPrecision = 31

// Expect returns the outcome of a case.
func (r Jones) Expect(c format.Case) format.Outcome {
	x, y := operandsOf(format.Jones{}, c)
	to := c.Op.Result(format.Jones{})
	switch c.Op {
	case format.Copy:
		return format.Outcome{Result: c.Operands[0]}
	case format.Test:
		return format.Outcome{Result: format.Word{uint64(uint32(x.sign()))}}
	case format.Eq, format.Lt, format.Le:
		return ordered(c.Op, x, y)
	case format.ToI32, format.ToF32, format.ToF64:
		return exported(to, x, c.Mode)
	case format.IntFloor:
		return exported(to, x, format.Down)
	case format.IntTrunc:
		return exported(to, x, format.TowardZero)
	case format.IntRound:
		return r.halfUp(to, x)
	case format.Pack:
		return r.pack(x)
	}
	switch {
	case x.class != format.Finite:
		return r.largest(x.negative && !x.isNaN(), importFlags(x))
	case c.Op == format.Div && y.isZero():
		return r.largest(x.negative, format.DivideByZero)
	}
	return r.deliver(r.compute(c.Op, x, y))
}

func (r Jones) compute(op format.Op, x, y number) number {
	switch op {
	case format.Add:
		return unguardedSum(r.withinOne(x), r.withinOne(y), format.Down)
	case format.Sub:
		return unguardedSum(r.withinOne(x), r.withinOne(y.withSign(!y.negative)), format.Down)
	case format.Mul:
		return product(x, y)
	case format.Div:
		return quotient(x, y, jonesPrecision)
	case format.Neg:
		return x.withSign(!x.negative)
	case format.Abs:
		return x.withSign(false)
	}
	return x
}

// withinOne takes the most negative mantissa as half of itself, with the next exponent.
func (Jones) withinOne(x number) number {
	x, _ = x.roundAt(x.scale+max(x.digits.BitLen()-jonesPrecision, 0), format.Down)
	return x
}

func (Jones) halfUp(to format.Format, x number) format.Outcome {
	halves, belowHalf := x.roundAt(max(x.scale, -1), format.Down)
	if halves.scale >= 0 {
		return exported(to, halves, format.Down)
	}
	outcome := exported(to, halves, format.Up)
	outcome.Flags |= flagIf(belowHalf && outcome.Flags == 0, format.Inexact)
	return outcome
}

func (Jones) pack(x number) format.Outcome {
	const sign, infinity = 0x8000_0000, 0x7f80_0000
	outcome := exported(format.Binary32, x, format.TowardZero)
	switch {
	case outcome.Flags&format.Overflow != 0:
		outcome.Result[0] = outcome.Result[0]&sign | infinity
	case outcome.Result[0] == sign:
		outcome.Result[0] = 0
	}
	return outcome
}

func (r Jones) deliver(x number) format.Outcome {
	nothing := r.word(math.MinInt32, 0)
	if x.isZero() {
		return format.Outcome{Result: nothing}
	}
	x, _ = x.roundAt(x.exponent()+1-jonesPrecision, format.Down)
	x = r.withinOne(x)
	switch exponent := x.exponent() + 1; {
	case exponent < math.MinInt32:
		return format.Outcome{Result: nothing, Flags: format.Underflow}
	case exponent > math.MaxInt32:
		return r.largest(x.negative, format.Overflow)
	default:
		return format.Outcome{Result: r.word(int32(exponent), int32(x.signedAt(x.scale).Int64()))}
	}
}

func (r Jones) largest(negative bool, flags format.Flags) format.Outcome {
	if negative {
		return format.Outcome{Result: r.word(math.MaxInt32, -math.MaxInt32), Flags: flags}
	}
	return format.Outcome{Result: r.word(math.MaxInt32, math.MaxInt32), Flags: flags}
}

func (Jones) word(exponent, mantissa int32) format.Word {
	return format.Word{uint64(exponent)<<32 | uint64(uint32(mantissa))}
}
