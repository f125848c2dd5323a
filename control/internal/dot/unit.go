package dot

import (
	"fmt"
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// unit is what both architectures know of the unit that they are building.
type unit struct {
	*rtl.Module
	design.Options
	format.DotRule
	// p is the precision of an element.
	p int
	// exponentBits hold, in two's complement, any exponent biased as the accumulator's is.
	exponentBits int
	// guardBits are how many bits beyond the accumulator's precision the rounder reads, before the sticky bit.
	guardBits int
}

// number is a finite number whose exponent is biased as the accumulator's is.
type number = steps.Number

const scaleBias = 127

func newUnit(m *rtl.Module, o design.Options) unit {
	u := unit{Module: m, Options: o, DotRule: o.Dot, p: o.Dot.Element.Precision(), guardBits: datapath.Mode{Random: rtl.Zeros(o.RandomBits)}.RoundingBits() - 1}
	least, most := u.offsetRange()
	// A sum's top bit lies above its greatest term by the carries, and in an exact sum by all of c.
	above := bits.Len(uint(u.Terms)) + 3
	if u.Sum == format.SumExact {
		above += u.guardBits + 1 + u.Accumulator.Precision()
	}
	reach := max(max(most+u.greatestField(), 1<<u.Accumulator.ExponentBits)+above, 2*u.p-least, u.greatestField()-least, most+1)
	u.exponentBits = bits.Len(uint(reach)) + 1
	return u
}

// greatestField is the greatest sum of the exponent fields of two finite elements.
func (u unit) greatestField() int { return 2 * (u.Element.MaxExponent() + u.Element.Bias()) }

// offsetRange bounds [unit.offset].
func (u unit) offsetRange() (least, most int) {
	unscaled := u.Accumulator.Bias() - 2*u.Element.Bias()
	if u.Scaled {
		return unscaled - 2*scaleBias, unscaled + 2*scaleBias
	}
	return unscaled, unscaled
}

// perStep is how many products a step takes.
func (u unit) perStep() int {
	switch u.Sum {
	case format.SumChain:
		return 1
	case format.SumAligned:
		return min(u.Block, u.Terms)
	default:
		return u.Terms
	}
}

func (u unit) steps() int { return (u.Terms + u.perStep() - 1) / u.perStep() }

// stepEnd is the index after the last product of step i.
func (u unit) stepEnd(i int) int { return min((i+1)*u.perStep(), u.Terms) }

// exponent widens an unsigned count to an exponent.
func (u unit) exponent(count rtl.Bus) rtl.Bus {
	return steps.Resize(rtl.Cat(rtl.Low, count), u.exponentBits)
}

// less returns a - b of two exponents, one bit wider than they are.
func (u unit) less(a, b rtl.Bus) rtl.Bus {
	return u.Add().Sub(a.SignExtend(u.exponentBits+1), b.SignExtend(u.exponentBits+1)).Value
}

// compute is all the steps as one combinational circuit.
func (u unit) compute(request design.Request) design.Outcome {
	x, pairs := u.contextOf(request.Settings, request.Dot), u.pairsOf(request.Dot)
	u.sayScales(x)
	outcome := design.Outcome{Result: request.Dot.C, Flags: rtl.Zeros(design.FlagBits)}
	for i := range u.steps() {
		step := func() { outcome = u.step(x, pairs[i*u.perStep():u.stepEnd(i)], outcome, i == u.steps()-1) }
		switch {
		case u.steps() == 1:
			step()
		case u.Sum == format.SumChain:
			u.Scope(fmt.Sprint("fma", i), step)
		default:
			u.Scope(fmt.Sprint("block", i), step)
		}
	}
	return outcome
}

// step adds the products of some pairs to the outcome so far.
func (u unit) step(x context, pairs []pair, soFar design.Outcome, isLast bool) (next design.Outcome) {
	products, c := u.prepare(x, pairs, soFar.Result)
	terms := []classes{c.classes}
	for _, p := range products {
		terms = append(terms, p.classes)
		u.sayIfNotFinite(p)
	}
	seen := u.screen(terms...)

	var total number
	u.While(seen.finite(), func() {
		switch u.Sum {
		case format.SumExact:
			total = u.exactStep(x, products, c)
		case format.SumChain:
			total = u.fusedAdd(x, products[0], c)
		case format.SumAligned:
			total, seen.Cut = u.alignedStep(x, products, c)
		}
	})
	next.Result, next.Flags = u.conclude(x, total, seen, soFar.Flags, rtl.ConstBit(isLast))
	return next
}

func (u unit) indexBits() int { return max(1, bits.Len(uint(u.Terms-1))) }
