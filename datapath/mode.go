package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Mode is a rounding mode on three wires, coded as [format.Rounding] is.
type Mode struct{ Code rtl.Bus }

// dropped is a magnitude's sign and last place, and the bits that it loses.
type dropped struct{ sign, last, guard, sticky rtl.Bit }

// roundingRules is how the hardware rounds in each mode. A rule is chosen by as
// few wires as tell its modes from the others, and rounds up only while it is.
var roundingRules = []struct {
	modes    []format.Rounding
	chosen   func(Mode) rtl.Bit
	roundsUp func(Mode, dropped) rtl.Bit
}{
	{[]format.Rounding{format.NearestEven, format.NearestAway}, Mode.IsNearest, func(m Mode, d dropped) rtl.Bit {
		return rtl.All(m.IsNearest(), d.guard, rtl.Any(d.sticky, d.last, m.tiesAway()))
	}},
	{[]format.Rounding{format.Down, format.Up}, Mode.isTowardInfinity, func(m Mode, d dropped) rtl.Bit {
		return m.IsOutward(d.sign).And(d.guard.Or(d.sticky))
	}},
	{[]format.Rounding{format.TowardZero}, Mode.IsTowardZero, func(Mode, dropped) rtl.Bit { return rtl.Low }},
}

// ruleWords say those rules.
var ruleWords = map[format.Rounding]string{
	format.NearestEven: "round up if more than half a unit is dropped, or exactly half and the last bit is 1",
	format.NearestAway: "round up if half a unit or more is dropped",
	format.Down:        "round the magnitude up only if the result is negative and something is dropped",
	format.Up:          "round the magnitude up only if the result is positive and something is dropped",
	format.TowardZero:  "never round up",
}

// IsNearest is high for both modes that round to nearest.
func (m Mode) IsNearest() rtl.Bit { return m.Code.Low(2).IsZero() }

func (m Mode) tiesAway() rtl.Bit { return m.Code.Bit(2) }

func (m Mode) isTowardInfinity() rtl.Bit { return m.Code.Bit(1) }

// IsTowardZero is high for the mode that truncates.
func (m Mode) IsTowardZero() rtl.Bit { return m.IsNearest().Not().AndNot(m.isTowardInfinity()) }

// IsDown is high for rounding toward minus infinity.
func (m Mode) IsDown() rtl.Bit { return m.isTowardInfinity().AndNot(m.Code.Bit(0)) }

// IsOutward is high for the directed mode that leads away from zero at that sign.
func (m Mode) IsOutward(sign rtl.Bit) rtl.Bit {
	return m.isTowardInfinity().And(m.Code.Bit(0).Xor(sign))
}

// RoundsUp decides whether a magnitude grows by one in its last place. Guard
// is the first bit dropped, and sticky stands for the rest. With those and the
// last bit high, it tells whether an overflow gives infinity or the largest number.
func (m Mode) RoundsUp(sign, last, guard, sticky rtl.Bit) rtl.Bit {
	return rtl.BusOf(len(roundingRules), func(i int) rtl.Bit {
		return roundingRules[i].roundsUp(m, dropped{sign, last, guard, sticky})
	}).Any()
}

// Flags has a bit for each exception: raised, or enabled as a trap.
type Flags struct{ Invalid, DivideByZero, Overflow, Underflow, Inexact rtl.Bit }

// FlagsOf reads five wires, invalid on top.
func FlagsOf(bus rtl.Bus) Flags {
	return Flags{Invalid: bus.Bit(4), DivideByZero: bus.Bit(3), Overflow: bus.Bit(2), Underflow: bus.Bit(1), Inexact: bus.Bit(0)}
}

// Bus returns five wires, invalid on top.
func (f Flags) Bus() rtl.Bus {
	return rtl.Cat(f.Invalid, f.DivideByZero, f.Overflow, f.Underflow, f.Inexact)
}
