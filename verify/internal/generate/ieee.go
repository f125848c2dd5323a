package generate

import "github.com/fpusim/fpusim/datapath/format"

type operands = [3]wide

// IEEE returns what draws the operands for an operation of a binary unit. Those it does not read are zero.
func IEEE(own format.IEEE, op format.Op) func(*Dice) [3]format.Word {
	if from, ok := op.Operand(own).(format.Integer); ok {
		return func(d *Dice) [3]format.Word { return [3]format.Word{d.Integer(from, own.Precision())} }
	}
	from, arity, result := op.Operand(own).(format.IEEE), op.Arity(), op.Result(own)
	solvers := solversOf(from)
	return func(d *Dice) [3]format.Word {
		f := floats{from, d, solvers}
		x := f.draw(op, arity, result)
		return [3]format.Word{x[0].word(), x[1].word(), x[2].word()}
	}
}

func (f *floats) draw(op format.Op, arity int, result format.Format) (x operands) {
	if op == format.Rem {
		return f.forRemainder()
	}
	independent := f.OneIn(5)
	if !independent {
		x = f.related(op, arity, result)
	}
	for i := range arity {
		if independent || f.OneIn(16) {
			x[i] = f.corner()
		}
	}
	return x
}

func (f *floats) related(op format.Op, arity int, result format.Format) operands {
	switch op {
	case format.Add, format.Sub:
		return f.forSum()
	case format.Mul:
		return f.forProduct()
	case format.Div:
		return f.forQuotient()
	case format.Sqrt:
		return f.forRoot()
	case format.FMA:
		return f.forFused()
	case format.Round:
		return f.forInteger(f.FractionBits)
	}
	if arity == 2 {
		a := f.corner()
		return operands{a, f.eitherSign(f.nudged(a))}
	}
	switch to := result.(type) {
	case format.Integer:
		return f.forInteger(to.Bits)
	case format.IEEE:
		if to != f.IEEE {
			return f.forConversion(floats{IEEE: to, Dice: f.Dice})
		}
	}
	return operands{f.corner()}
}

func (f *floats) forSum() operands {
	exponent, p := f.anyExponent(), f.Precision()
	a := f.at(exponent)
	var b wide
	switch f.Below(6) {
	case 0: // cancellation, the deepest of which borrows from the exponent
		if b = f.nudged(a); f.OneIn(4) {
			a = f.scaled(exponent, f.uniform(f.Below(p)*f.Below(2)))
			b = f.scaled(exponent-1, ones(f.FractionBits).xor(f.uniform(f.Below(p)*f.Below(2))))
		}
	case 1: // a sum of a chosen pattern
		b = f.solve(format.Sub, f.at(f.near(exponent)), a)
	case 2:
		b = f.at(exponent - f.near(0, p+1))
	case 3: // a tie
		gap := f.between(1, p)
		b = f.scaled(exponent-gap, f.tied(f.FractionBits, gap+f.between(-1, 1)))
	case 4: // a gap that is nearly a power of two tries each stage of the shifter
		b = f.at(exponent - 1<<f.Below(f.ExponentBits) - f.Below(p))
	default:
		b = f.at(exponent - f.between(0, p+3))
	}
	return f.eitherOrder(a, f.eitherSign(b))
}

func (f *floats) eitherOrder(a, b wide) operands {
	if f.OneIn(2) {
		return operands{b, a}
	}
	return operands{a, b}
}

// target returns an exponent for a result, more often than not at an edge.
func (f *floats) target() int {
	if f.OneIn(3) {
		return f.edge()
	}
	return f.anyExponent()
}

// split returns two exponents of the format whose sum is total, where there are such.
func (f *floats) split(total int) (first, second int) {
	least := max(f.tiniest(), total-f.Bias())
	first = f.between(least, max(least, min(f.Bias(), total-f.tiniest())))
	return first, total - first
}

func (f *floats) forProduct() operands { return f.factors(f.target()) }

func (f *floats) factors(exponent int) operands {
	first, second := f.split(exponent)
	switch f.Below(3) {
	case 0:
		a := f.at(first)
		return f.eitherOrder(a, f.solve(format.Div, f.at(exponent), a))
	case 1:
		bits := f.between(1, f.Precision())
		return operands{f.short(first, bits), f.short(second, f.near(f.Precision()+1)-bits)}
	}
	return operands{f.at(first), f.at(second)}
}

func (f *floats) forQuotient() operands {
	exponent := f.target()
	first, second := f.split(exponent)
	b := f.at(-second)
	switch f.Below(4) {
	case 0:
		return operands{f.solve(format.Mul, f.at(exponent), b), b}
	case 1: // an exact quotient
		bits := f.between(1, f.Precision())
		b = f.short(-second, bits)
		return operands{f.solve(format.Mul, f.short(exponent, f.between(0, f.Precision()-bits)), b), b}
	}
	return operands{f.at(first), b}
}

func (f *floats) forRoot() operands {
	exponent := f.anyExponent()
	root := f.at(exponent / 2)
	switch f.Below(3) {
	case 0:
		return operands{f.magnitude(f.at(exponent))}
	case 1: // an exact square
		root = f.short(exponent/2, f.between(1, (f.Precision()+1)/2))
	}
	return operands{f.solve(format.Mul, root, root)}
}

func (f *floats) forFused() operands {
	exponent, p := f.target(), f.Precision()
	words := f.factors(exponent)
	switch f.Below(4) {
	case 0: // cancellation, down to the product's rounding error
		words[2] = f.eitherSign(f.solve(format.Mul, words[0], words[1]))
	case 1:
		words[2] = f.at(exponent + f.near(-2*p, -p, 0, p+2))
	default:
		words[2] = f.at(exponent + f.between(-2*p-3, p+4))
	}
	return words
}

// forRemainder keeps most exponent gaps small, since the hardware takes a step for each place.
func (f *floats) forRemainder() operands {
	const farthest = 2200 // all of binary64's range
	exponent, p := f.anyExponent(), f.Precision()
	a, b := f.at(exponent), f.at(exponent-f.between(-3, p+3))
	switch f.Below(16) {
	case 0, 1, 2, 3: // a multiple of b, or halfway between two
		bits := f.between(1, p)
		b = f.short(exponent, p-bits)
		a = f.solve(format.Mul, f.short(bits-1-f.Below(2), bits), b)
	case 4:
		b = f.at(exponent - f.Below(min(farthest, 2*f.Bias()+p)))
	case 5, 6, 7:
		a, b = f.corner(), f.corner()
		if x, y := f.Value(a.word()), f.Value(b.word()); x.Class == format.Finite && y.Class == format.Finite &&
			y.Coefficient.Sign() != 0 && x.Exponent-y.Exponent > farthest {
			a, b = b, a
		}
	case 8:
		b = f.fields(2*f.Bias()+1, wide{})
	case 9, 10: // a quotient near one half
		b = f.at(exponent + 1)
	}
	return operands{a, b}
}

// forInteger aims at ties, and at the ends of an integer of so many bits.
func (f *floats) forInteger(bits int) operands {
	exponent := f.between(-2, bits+1)
	if f.OneIn(2) {
		exponent = f.near(0, bits-1)
	}
	if f.OneIn(2) {
		return operands{f.at(exponent)}
	}
	return operands{f.scaled(exponent, f.tied(f.FractionBits, f.FractionBits-exponent))}
}

func (f *floats) forConversion(to floats) operands {
	exponent := to.target()
	if f.OneIn(8) { // where a wrapped exponent leaves the range
		wrap := 3 << (to.ExponentBits - 2)
		exponent = f.near(to.Bias()+wrap, to.MinExponent()-wrap)
	}
	if f.OneIn(2) {
		return operands{f.at(exponent)}
	}
	dropped := f.FractionBits - to.FractionBits + max(to.MinExponent()-exponent, 0)*f.Below(2)
	return operands{f.scaled(exponent, f.tied(f.FractionBits, dropped))}
}
