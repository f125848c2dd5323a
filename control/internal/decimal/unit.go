package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// The operations, by the hardware that they need.
var (
	additions   = []format.Op{format.Add, format.Sub}
	scalings    = []format.Op{format.Mul, format.Div}
	signChanges = []format.Op{format.Neg, format.Abs, format.CopySign}
	// Equal numbers need not have equal digits, so comparing is subtracting.
	comparisons = []format.Op{format.Eq, format.Lt, format.Le, format.EqSignaling, format.LtQuiet, format.LeQuiet}
)

const (
	digit = datapath.DigitBits
	// roundingBits are the guard, round and sticky digits below a coefficient. A
	// difference or a product that lost digits may still move one place left.
	roundingBits = 3 * digit
)

// unit is what both architectures know of the unit that they are building.
type unit struct {
	*rtl.Module
	design.Options
	format format.Decimal
	// p is the precision in digits. Inside the unit, exponents are biased as in the
	// format, in two's complement of exponentBits, so that no product or quotient overflows them.
	p, exponentBits int
	// greatest is the greatest biased exponent of a word; the least is 0.
	greatest int
}

func newUnit(m *rtl.Module, o design.Options) unit {
	f := o.Format.(format.Decimal)
	least, greatest := f.Exponents()
	return unit{Module: m, Options: o, format: f, p: f.Precision(), exponentBits: f.ExponentBits() + 2, greatest: greatest - least}
}

// number is a finite number. Its exponent is that of the p-th digit from the top,
// so any digits after those are a fraction.
type number struct {
	Sign             rtl.Bit
	Exponent, Digits rtl.Bus
}

// exponent returns a constant biased exponent.
func (u unit) exponent(biased int) rtl.Bus { return rtl.Const(u.exponentBits, biased) }

// withRoundingDigits pads or gathers left-justified digits to a coefficient and its rounding digits.
func (u unit) withRoundingDigits(digits rtl.Bus) rtl.Bus {
	return datapath.Fit(digits, u.p*digit+roundingBits)
}

// complementIf returns the nines' complement where the condition is high.
func complementIf(condition rtl.Bit, digits rtl.Bus) rtl.Bus {
	return rtl.Choose(condition, datapath.NinesComplement(digits), digits)
}
