package ieee

import (
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// The operations, by the hardware that they need.
var (
	// iterative operations have no pipelined form.
	iterative          = []format.Op{format.Div, format.Sqrt, format.Rem}
	additions          = []format.Op{format.Add, format.Sub}
	toBinary           = []format.Op{format.ToF16, format.ToBF16, format.ToF32, format.ToF64, format.ToF128}
	fromBinary         = []format.Op{format.FromF32, format.FromF64}
	toInteger          = []format.Op{format.ToI32, format.ToUI32, format.ToI64, format.ToUI64}
	fromInteger        = []format.Op{format.FromI32, format.FromUI32, format.FromI64, format.FromUI64}
	needNormalOperands = []format.Op{format.Mul, format.FMA, format.Div, format.Rem, format.Sqrt}
	// immediate operations only look at their operands, and never round.
	immediate = []format.Op{
		format.Min, format.Max, format.MinMag, format.MaxMag, format.Neg, format.Abs, format.CopySign, format.Classify,
		format.Eq, format.Lt, format.Le, format.EqSignaling, format.LtQuiet, format.LeQuiet,
	}
)

// unit is what both architectures know of the unit that they are building.
type unit struct {
	*rtl.Module
	design.Options
	format format.IEEE
	// p is the precision. Inside the unit, exponents are biased as in the format,
	// in two's complement of exponentBits, so that none overflows before the rounder.
	p, exponentBits int
}

func newUnit(m *rtl.Module, o design.Options) unit {
	f := o.Format.(format.IEEE)
	u := unit{Module: m, Options: o, format: f, p: f.Precision()}

	bias := f.Bias()
	reach := 2*bias + u.p // a sum, or a subnormal once it is normalized
	if o.Has(format.Mul, format.Div, format.FMA) {
		reach = 3*bias + 4*u.p + 8 // a product or a quotient, and fma's room beside it
	}
	reach = max(reach, bias+u.widest(toInteger, fromInteger)+2)
	for _, op := range u.Built(fromBinary) {
		source := op.Operand(f).(format.IEEE)
		reach = max(reach, bias+source.Bias()+source.Precision()+2)
	}
	u.exponentBits = bits.Len(uint(reach+1)) + 1
	return u
}

// widest returns the bits of the widest other format that the built conversions among these touch.
func (u unit) widest(groups ...[]format.Op) int {
	width := 0
	for _, op := range u.Built(groups...) {
		other := op.Operand(nil)
		if other == nil {
			other = op.Result(nil)
		}
		width = max(width, other.Width())
	}
	return width
}

// onlyAdds reports whether every result that is rounded is a sum.
func (u unit) onlyAdds() bool { return len(u.Built(additions, immediate)) == len(u.Ops) }

// exponent returns a constant biased exponent.
func (u unit) exponent(biased int) rtl.Bus { return rtl.Const(u.exponentBits, biased) }

// rebias returns an exponent of one format as the other would have it, in that many bits.
func (u unit) rebias(exponent rtl.Bus, from, to format.IEEE, width int) rtl.Bus {
	return u.Add().Offset(steps.Resize(exponent, width), to.Bias()-from.Bias())
}

// lessBias returns exponent - bias - 1, which touches only the top bits. A
// product's exponent is then the sum with a carry in, and a quotient's the sum with its inverse.
func (u unit) lessBias(exponent rtl.Bus) rtl.Bus { return u.Add().Offset(exponent, -u.format.Bias()-1) }

// mayUnderflow reports whether some number of the unit is subnormal, or less, in the target format.
func (u unit) mayUnderflow(target format.IEEE) bool {
	return u.format.MinExponent()-u.format.FractionBits < target.MinExponent()
}
