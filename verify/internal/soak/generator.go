package soak

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// describeGenerator builds what turns random planes into the request of a round.
func describeGenerator(m *rtl.Module, d *device.Device, s format.Signature, modes []device.Mode) {
	roll := &dice{module: m}
	if width := len(d.Ports.Mode.Nets); width > 0 {
		var codes []rtl.Bus
		for _, mode := range modes {
			codes = append(codes, codeOf(mode, width))
		}
		m.Output("mode", roll.among(codes...))
	}
	if width := len(d.Ports.Random.Nets); width > 0 {
		m.Output("random_port", roll.pattern(width))
	}
	var request rtl.Bus
	for _, operand := range roll.operands(s) {
		request = rtl.Cat(operand, request)
	}
	m.Output("operands", request)
}

func codeOf(mode device.Mode, width int) rtl.Bus {
	return rtl.BusOf(width, func(i int) rtl.Bit { return rtl.ConstBit(mode.Code>>i&1 != 0) })
}

// operands relates those of one binary format, so that the result is a hard one. Any others have nothing to do with each other.
func (d *dice) operands(s format.Signature) (words []rtl.Bus) {
	if f, ok := s.Operands[0].(format.IEEE); ok && !slices.ContainsFunc(s.Operands, func(other format.Format) bool { return other != f }) {
		draw := floats{d, f}
		for _, x := range draw.related(s) {
			words = append(words, draw.pack(x))
		}
		return words
	}
	for _, f := range s.Operands {
		if f, ok := f.(format.IEEE); ok {
			draw := floats{d, f}
			words = append(words, draw.pack(draw.any()))
			continue
		}
		words = append(words, d.integer(f.Width()))
	}
	return words
}

// integer returns a pattern of any length and either sign.
func (d *dice) integer(width int) rtl.Bus {
	return d.pattern(width).And(d.lowRun(width).Or(rtl.Repeat(d.oneIn(4), width))).InvertIf(d.bit())
}

// floats draws numbers of a binary format.
type floats struct {
	*dice
	format.IEEE
}

type float struct {
	sign               rtl.Bit
	exponent, fraction rtl.Bus
}

// any favours the ends of the range, the subnormal numbers and those near 1.
func (f floats) any() float {
	exponent := rtl.Cat(f.bit(), f.nearEnd(f.bit(), f.ExponentBits-1))
	return float{f.bit(), rtl.When(f.oneIn(16).Not(), exponent), f.pattern(f.FractionBits)}
}

// pack turns some NaNs into infinities, and some subnormal numbers into zeros.
func (f floats) pack(x float) rtl.Bus {
	clears := f.bit().And(x.exponent.All().Or(x.exponent.IsZero().And(f.bit())))
	return rtl.Cat(x.sign, x.exponent, rtl.When(clears.Not(), x.fraction))
}

func (f floats) related(s format.Signature) []float {
	switch {
	case s.Op == format.Mul:
		a, b := f.factors()
		return []float{a, b}
	case s.Op == format.Div:
		return f.forQuotient()
	case s.Op == format.Sqrt:
		return []float{f.forRoot()}
	case len(s.Operands) == 1:
		return []float{f.forRounding(s.Result)}
	case len(s.Operands) == 2:
		return f.terms()
	}
	return f.forFused()
}

// wide gives an exponent room to leave the range at either end.
func (f floats) wide(exponent rtl.Bus) rtl.Bus { return exponent.ZeroExtend(f.ExponentBits + 3) }

func (f floats) wideConst(exponent int) rtl.Bus { return rtl.Const(f.ExponentBits+3, exponent) }

// near returns an exponent within reach of a wide one, or the nearest that a finite number has. If exact, it is that one.
func (f floats) near(centre rtl.Bus, reach int, exact rtl.Bit) rtl.Bus {
	offset := f.offset(f.ExponentBits+1, reach).SignExtend(centre.Width())
	moved := sum(centre, rtl.When(exact.Not(), offset), rtl.Low)
	largest := rtl.Const(f.ExponentBits, f.MaxExponent()+f.Bias())
	return rtl.When(moved.Top().Not(), rtl.Choose(moved.DropLow(f.ExponentBits).Any(), largest, moved.Low(f.ExponentBits)))
}

// termFor returns a number that mostly overlaps another, of which it is given the wide exponent and
// the fraction. Often it starts with the same digits, or with their complement.
func (f floats) termFor(exponent, fraction rtl.Bus, reach int) float {
	x, alike := f.any(), f.oneIn(4)
	x.exponent = rtl.Choose(f.oneIn(4), x.exponent, f.near(exponent, reach, alike))
	x.fraction = x.fraction.Xor(rtl.When(alike, fraction))
	return x
}

// terms are for sums, and for comparing.
func (f floats) terms() []float {
	a := f.any()
	return []float{a, f.termFor(f.wide(a.exponent), a.fraction, f.Precision()+3)}
}

// edge returns an exponent near those where results vanish, turn subnormal or overflow. Modulo the field's size they are neighbours.
func (f floats) edge() rtl.Bus { return f.offset(f.ExponentBits, f.Precision()+3) }

// factors have a product at an edge in half of the cases.
func (f floats) factors() (a, b float) {
	a, b = f.any(), f.any()
	aimed := sum(sum(f.edge(), rtl.Const(f.ExponentBits, f.Bias()), rtl.Low), a.exponent.Not(), rtl.High)
	b.exponent = rtl.Choose(f.bit(), aimed, b.exponent)
	swap := f.bit()
	a.exponent, b.exponent = rtl.Choose(swap, b.exponent, a.exponent), rtl.Choose(swap, a.exponent, b.exponent)
	return a, b
}

// maxMultiplierBits keeps the generator of a wide format small. It leaves binary32 whole.
const maxMultiplierBits = 28

// multiplier returns the top of a fraction, and the fraction with the rest cleared where wanted.
func multiplier(fraction rtl.Bus, wanted rtl.Bit) (top, whole rtl.Bus) {
	top = fraction.High(min(fraction.Width(), maxMultiplierBits))
	return top, rtl.Choose(wanted, top.PadLow(fraction.Width()), fraction)
}

// forFused draws an addend that overlaps the product, and often cancels it.
func (f floats) forFused() []float {
	a, b := f.factors()
	var top rtl.Bus
	top, b.fraction = multiplier(b.fraction, f.bit())
	fraction, carry := productFraction(a.fraction, top)
	exponent := sum(sum(f.wide(a.exponent), f.wide(b.exponent), carry), f.wideConst(-f.Bias()), rtl.Low)
	return []float{a, b, f.termFor(exponent, fraction, 2*f.Precision()+3)}
}

// forQuotient works back from a quotient of a chosen pattern, one digit longer than the format's, in half of the cases.
func (f floats) forQuotient() []float {
	a, b, solved := f.any(), f.any(), f.bit()
	var top rtl.Bus
	top, b.fraction = multiplier(b.fraction, solved)
	dividend, _ := productFraction(rtl.Cat(a.fraction, f.oneIn(4)), top)
	a.fraction = rtl.Choose(solved, f.nudged(dividend.DropLow(1)), a.fraction)
	aimed := sum(sum(f.edge(), rtl.Const(f.ExponentBits, -f.Bias()), rtl.Low), b.exponent, rtl.Low)
	a.exponent = rtl.Choose(f.bit(), aimed, a.exponent)
	return []float{a, b}
}

// forRoot draws a square, or its neighbour, in half of the cases.
func (f floats) forRoot() float {
	a, solved := f.any(), f.bit()
	top, root := multiplier(a.fraction, rtl.High)
	square, carry := productFraction(root, top)
	a.fraction = rtl.Choose(solved, f.nudged(square), a.fraction)
	a.exponent = rtl.Cat(a.exponent.DropLow(1), rtl.Choose(solved, carry.Not(), a.exponent.Bit(0)))
	a.sign = f.oneIn(16)
	return a
}

// nudged sometimes adds one in the last place.
func (f floats) nudged(fraction rtl.Bus) rtl.Bus {
	return sum(fraction, rtl.Zeros(fraction.Width()), f.oneIn(4))
}

// forRounding draws a number near the ends of the result's range or, in its own format, where fractions begin and end.
func (f floats) forRounding(result format.Format) float {
	low, high, reach := 0, f.FractionBits, f.Precision()
	switch to := result.(type) {
	case format.Integer:
		high, reach = to.Bits-1, to.Bits/2
	case format.IEEE:
		if to != f.IEEE {
			low, high, reach = to.MinExponent(), to.MaxExponent(), to.Precision()+3
		}
	}
	field := func(exponent int) rtl.Bus { return f.wideConst(min(max(exponent+f.Bias(), 0), 1<<f.ExponentBits)) }
	x := f.any()
	x.exponent = rtl.Choose(f.oneIn(4), x.exponent, f.near(rtl.Choose(f.bit(), field(low), field(high)), reach, rtl.Low))
	return x
}
