package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// comparisonOf screens a comparison as the difference a - b, but that like infinities are equal.
func comparisonOf(x operands, difference special.Verdict, unordered rtl.Bit) special.Verdict {
	return special.Verdict{Sign: difference.Sign, Zero: difference.Invalid, Special: datapath.Special{
		Infinite: difference.Infinite.AndNot(difference.Invalid),
		Invalid:  unordered.And(x.Is(format.EqSignaling, format.Lt, format.Le)),
	}}
}

// comparison is an answer, and what it was made from.
type comparison struct {
	design.Outcome
	negative, equal, unordered, holds rtl.Bit
}

// compare answers a comparison from the sign of a - b, and whether that is zero.
func (u unit) compare(c design.Context, negative, zero rtl.Bit, s datapath.Special) comparison {
	equal := zero.AndNot(s.Infinite)
	holds := rtl.Choose(equal, c.Is(format.Lt, format.LtQuiet).Not(), negative.AndNot(c.Is(format.Eq, format.EqSignaling)))
	outcome := c.Deliver(datapath.Rounded{Bits: holds.AndNot(s.NaN).Bus().ZeroExtend(u.format.Width()), Flags: datapath.Flags{Invalid: s.Invalid}})
	return comparison{outcome, negative, equal, s.NaN, holds}
}
