package reference

import (
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// Wehner is the reference for Wehner's formats.
type Wehner struct{ format.Wehner }

// Expect returns the outcome of a case.
func (r Wehner) Expect(c format.Case) format.Outcome {
	x, y := operandsOf(r.Wehner, c)
	switch c.Op {
	case format.ToBytes, format.FromBytes:
		return format.Outcome{Result: r.otherByteOrder(c.Operands[0])}
	case format.IMul, format.IDiv, format.IRem:
		return r.integer(c.Op, x.digits, y.digits)
	case format.Eq, format.Lt, format.Le:
		return ordered(c.Op, x, y)
	case format.ToI32, format.ToCell, format.ToF32, format.ToF64, format.ToF80:
		return exported(c.Op.Result(r.Wehner), x, c.Mode)
	}
	switch {
	case x.class != format.Finite || y.class != format.Finite:
		return r.overflow(flagIf(c.Op.Operand(r.Wehner) != r.Wehner, importFlags(x)))
	case c.Op == format.Div && y.isZero():
		return r.overflow(format.DivideByZero)
	}
	return r.deliver(r.compute(c.Op, x, y))
}

func (r Wehner) compute(op format.Op, x, y number) number {
	switch op {
	case format.Add:
		return unguardedSum(x, y, format.TowardZero)
	case format.Sub:
		return unguardedSum(x, y.withSign(!y.negative), format.TowardZero)
	case format.Mul:
		return product(x, y)
	case format.Div:
		places := r.MantissaBits - 1
		return number{negative: x.negative != y.negative, digits: new(big.Int).Quo(shifted(x.digits, places), y.digits), scale: x.scale - y.scale - places}
	case format.Neg:
		return x.withSign(!x.negative)
	case format.Abs:
		return x.withSign(false)
	case format.FInt, format.FFrac:
		whole, _ := x.roundAt(max(x.scale, 0), format.TowardZero)
		if op == format.FInt {
			return whole
		}
		if whole.isZero() {
			return x
		}
		return sum(x, whole.withSign(!x.negative))
	case format.FAnd, format.FOr, format.FXor:
		return r.logic(op, x, y)
	case format.TimesTen:
		return r.onTheSpot(x, 3, 2)
	case format.Tenth:
		return r.onTheSpot(x, -4, 1, 4, 8, 16, 32, 64, 128)
	}
	return x // a conversion
}

func (r Wehner) onTheSpot(x number, places int, shifts ...int) number {
	mantissa := new(big.Int).Set(x.digits)
	for _, shift := range shifts {
		mantissa.Add(mantissa, new(big.Int).Rsh(mantissa, uint(shift)))
		if mantissa.BitLen() > r.MantissaBits {
			mantissa.Rsh(mantissa, 1)
			places++
		}
	}
	return number{negative: x.negative, digits: mantissa, scale: x.scale + places}
}

func (r Wehner) logic(op format.Op, x, y number) number {
	place := max(x.scale, y.scale)
	if x.isZero() || y.isZero() {
		place = x.scale + y.scale // that of a zero is 0
	}
	rounded := func(n number) *big.Int {
		n, _ = n.roundAt(place, format.TowardZero)
		return n.digits.Add(n.digits, big.NewInt(2))
	}
	a, b, dropped := rounded(x), rounded(y), 2
	if max(a.BitLen(), b.BitLen()) > r.MantissaBits {
		dropped++
	}
	a.Rsh(a, uint(dropped))
	b.Rsh(b, uint(dropped))
	switch op {
	case format.FAnd:
		return number{negative: x.negative && y.negative, digits: a.And(a, b), scale: place + dropped}
	case format.FOr:
		return number{negative: x.negative || y.negative, digits: a.Or(a, b), scale: place + dropped}
	default:
		return number{negative: x.negative != y.negative, digits: a.Xor(a, b), scale: place + dropped}
	}
}

func (r Wehner) integer(op format.Op, a, b *big.Int) format.Outcome {
	cell := allOnes(r.MantissaBits)
	if op == format.IMul {
		whole := new(big.Int).Mul(a, b)
		return format.Outcome{Flags: flagIf(whole.Cmp(cell) > 0, format.Overflow), Result: format.WordOf(new(big.Int).And(whole, cell))}
	}
	whole, rest := cell, a
	if b.Sign() != 0 {
		whole, rest = new(big.Int).QuoRem(a, b, new(big.Int))
	}
	if op == format.IRem {
		whole = rest
	}
	return format.Outcome{Result: format.WordOf(whole), Flags: flagIf(b.Sign() == 0, format.DivideByZero)}
}

func (r Wehner) otherByteOrder(word format.Word) format.Word {
	bytes := word.Int().FillBytes(make([]byte, r.Width()/8))
	slices.Reverse(bytes[:r.MantissaBits/8])
	slices.Reverse(bytes[r.MantissaBits/8:])
	return format.WordOf(new(big.Int).SetBytes(bytes))
}

func (r Wehner) overflow(flags format.Flags) format.Outcome {
	return format.Outcome{Result: format.WordOf(allOnes(r.Width())), Flags: flags}
}

func (r Wehner) deliver(x number) format.Outcome {
	if x.isZero() {
		return format.Outcome{}
	}
	field := x.exponent() + 1<<(r.ExponentBits-1)
	if field <= 0 {
		return format.Outcome{Flags: format.Underflow}
	}
	x, _ = x.roundAt(x.exponent()+1-r.MantissaBits, format.TowardZero)
	bits := shifted(x.digits, r.ExponentBits)
	word := format.WordOf(bits.Add(bits, big.NewInt(int64(field)))).WithBit(r.Width()-1, x.negative)
	if overflow := r.overflow(format.Overflow); field >= 1<<r.ExponentBits || word == overflow.Result {
		return overflow
	}
	return format.Outcome{Result: word}
}
