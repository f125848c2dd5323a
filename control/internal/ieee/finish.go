package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// asResult widens a result to that of the widest operation.
func (u unit) asResult(bits rtl.Bus) rtl.Bus { return bits.ZeroExtend(u.ResultWidth()) }

// roundTo rounds a number whose exponent is biased as the target's is.
func (u unit) roundTo(target format.IEEE, c design.Context, x datapath.Unrounded) datapath.Rounded {
	name := "rounder"
	if target != u.format {
		name += "_" + target.Name()
	}
	defer u.Enter(name)()
	rounded := datapath.Rounder{
		Format: target, Tininess: u.Tininess, Add: u.Add(), Mode: c.Rounding, Traps: c.Trapping, SignsFailedWraps: u.Symbols,
		TinyIsExact: u.onlyAdds(),
	}.Round(x)
	rounded.Bits = u.asResult(rounded.Bits)
	return rounded
}

// exponentIn returns an exponent biased as the target's is, and wide enough for both.
func (u unit) exponentIn(target format.IEEE, exponent rtl.Bus) rtl.Bus {
	return u.rebias(exponent, u.format, target, max(u.exponentBits, target.ExponentBits+1)+1)
}

// roundToInteger finishes whichever conversion to an integer is under way. For any other operation it gives zeros.
func (u unit) roundToInteger(c design.Context, x datapath.FixedPoint) datapath.Rounded {
	defer u.Enter("integer_rounder")()
	results := []datapath.Rounded{{Bits: u.asResult(rtl.Bus{})}}
	for _, op := range u.Built(toInteger) {
		rounded := datapath.RoundToInteger(u.Add(), c.Rounding, x, op.Result(u.format).(format.Integer))
		rounded.Bits = u.asResult(rounded.Bits)
		results = append(results, rtl.When(c.Is(op), rounded))
	}
	return rtl.Merge(results...)
}
