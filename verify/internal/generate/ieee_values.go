package generate

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// floats draws single values of an IEEE format.
type floats struct {
	format.IEEE
	*Dice
	solvers *solvers
}

// corner returns any value, with the ends of the range and the special values favoured.
func (f *floats) corner() wide {
	special := 2*f.Bias() + 1
	switch f.Below(16) {
	case 0:
		return f.fields(special, f.pattern(f.FractionBits))
	case 1:
		return f.fields(special*f.Below(2), wide{})
	case 2, 3:
		return f.fields(0, f.pattern(f.FractionBits))
	case 4:
		return f.uniform(f.Width())
	}
	return f.at(f.anyExponent())
}

func (f *floats) anyExponent() int {
	switch f.Below(4) {
	case 0:
		return f.edge()
	case 1:
		return f.between(-f.Precision(), f.Precision())
	}
	return f.between(f.tiniest(), f.Bias())
}

// edge returns an exponent at which results overflow, turn subnormal or vanish.
func (f *floats) edge() int {
	if f.OneIn(4) {
		return f.between(f.tiniest(), f.MinExponent())
	}
	return f.near(f.Bias(), f.MinExponent(), f.tiniest())
}

func (f *floats) tiniest() int { return f.MinExponent() - f.FractionBits }

// at returns a finite value with that exponent, or the nearest that the format has.
func (f *floats) at(exponent int) wide { return f.scaled(exponent, f.pattern(f.FractionBits)) }

// short is like at, but keeps to so many significant bits, so that products are exact or tie.
func (f *floats) short(exponent, bits int) wide {
	kept := min(max(bits-1, 0), f.FractionBits)
	fraction := f.uniform(kept)
	if kept > 0 {
		fraction = fraction.withBit(0)
	}
	return f.scaled(exponent, fraction.left(f.FractionBits-kept))
}

func (f *floats) scaled(exponent int, fraction wide) wide {
	exponent = min(max(exponent, f.tiniest()), f.Bias())
	if lost := f.MinExponent() - exponent; lost > 0 {
		return f.fields(0, fraction.withBit(f.FractionBits).right(lost))
	}
	return f.fields(exponent+f.Bias(), fraction)
}

// fields lays out a word with a random sign.
func (f *floats) fields(exponent int, fraction wide) wide {
	return fraction.or(wide{w0: uint64(f.Below(2)<<f.ExponentBits | exponent)}.left(f.FractionBits))
}

func (f *floats) magnitude(x wide) wide { return x.and(ones(f.Width() - 1)) }

func (f *floats) eitherSign(x wide) wide { return f.fields(0, f.magnitude(x)) }

// nudged returns the word, a close neighbour, or one that shares its leading bits.
func (f *floats) nudged(x wide) wide {
	switch f.Below(4) {
	case 0:
		return x.plus(f.between(-2, 2)).and(ones(f.Width()))
	case 1:
		return x.xor(f.pattern(f.between(1, f.FractionBits)))
	}
	return x
}

// solvers holds the fast models of the four functions, where the format has them.
type solvers [format.Div + 1]reference.Fast

func solversOf(f format.IEEE) *solvers {
	s := new(solvers)
	for op := range s {
		var ok bool
		if s[op], ok = (reference.IEEE{Format: f}).Fast(format.Op(op)); !ok {
			return nil
		}
	}
	return s
}

// solve works backwards from a wanted result to the operand that gives it.
func (f *floats) solve(op format.Op, a, b wide) wide {
	mode := format.Rounding(f.Below(int(format.NearestAway) + 1))
	if f.solvers == nil {
		c := format.Case{Op: op, Mode: mode, Operands: [3]format.Word{a.word(), b.word()}}
		return f.nudged(wideOf(reference.IEEE{Format: f.IEEE}.Expect(c).Result))
	}
	solver := f.solvers[op]
	solver.Mode = mode
	result, _ := solver.Compute(a.w0, b.w0, 0)
	return f.nudged(wide{w0: result})
}
