package ieee

import (
	"cmp"
	"math/bits"
	"slices"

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
	format format.IEEE
	// p is the precision. Inside the unit, exponents are biased as in the format,
	// in two's complement of exponentBits, so that none overflows before the rounder.
	p, exponentBits int
	// extra is how many more digits stochastic rounding needs of a result than the other modes do.
	extra int
	// needs is the most that any of its operations does.
	needs needs
}

func newUnit(m *rtl.Module, o design.Options) unit {
	f := o.Format.(format.IEEE)
	u := unit{Module: m, Options: o, format: f, p: f.Precision()}
	u.extra = datapath.Mode{Random: rtl.Zeros(o.RandomBits)}.RoundingBits() - datapath.RoundingBits
	// The exponent is that of a sum, or of a subnormal once it is normalized.
	most := needs{exponent: f.MaxExponent() + f.Bias() + u.p, operand: u.p, digits: u.p + u.extra}
	for _, code := range o.Ops {
		if op := operations[code]; op.immediate == nil {
			n := op.needs(u, code)
			most = needs{
				exponent: max(most.exponent, n.exponent), operand: max(most.operand, n.operand), digits: max(most.digits, n.digits),
				steps: max(most.steps, n.steps), denormalizes: most.denormalizes || n.denormalizes,
			}
		}
	}
	most.denormalizes = most.denormalizes && !o.Flushes
	u.needs, u.exponentBits = most, bits.Len(uint(most.exponent+1))+1
	return u
}

// roundingBits are those that the rounder reads beyond a result's precision.
func (u unit) roundingBits() int { return datapath.RoundingBits + u.extra }

// unbounded is high where a tiny result does not become subnormal, since it is trapped or flushed.
func (u unit) unbounded(c design.Context) rtl.Bit {
	return c.Trapping.Underflow.Or(rtl.ConstBit(u.Flushes))
}

// widest returns the bits of the widest other format that the built conversions among these touch.
func (u unit) widest(conversions []format.Op) int {
	width := 0
	for _, op := range u.Built(conversions) {
		width = max(width, cmp.Or(op.Operand(nil), op.Result(nil)).Width())
	}
	return width
}

// onlyAdds reports whether every result that is rounded is a sum.
func (u unit) onlyAdds() bool {
	return !slices.ContainsFunc(u.Ops, func(op format.Op) bool { return operations[op].immediate == nil && !slices.Contains(additions, op) })
}

// exponent returns a constant biased exponent.
func (u unit) exponent(biased int) rtl.Bus { return rtl.Const(u.exponentBits, biased) }

// rebias returns an exponent of one format as the other would have it, in that many bits.
func (u unit) rebias(exponent rtl.Bus, from, to format.IEEE, width int) rtl.Bus {
	return u.Add().Offset(steps.Resize(exponent, width), to.Bias()-from.Bias())
}

// lessBias returns exponent - bias - 1, which touches only the top bits. A
// product's exponent is then the sum with a carry in, and a quotient's the sum with its inverse.
func (u unit) lessBias(exponent rtl.Bus) rtl.Bus { return u.Add().Offset(exponent, -u.format.Bias()-1) }
