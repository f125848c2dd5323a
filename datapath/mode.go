package datapath

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Mode is a rounding mode on three wires, coded as [format.Rounding] is.
// With only Code set, it is one of the five of IEEE 754; [ModeAmong] gives any others.
type Mode struct {
	Code rtl.Bus
	// Chosen, if it has bits, stands in for Code. It has one for each code, and exactly one is high.
	Chosen rtl.Bus
	// Random is what stochastic rounding adds. It has no bits where that mode is not built.
	Random rtl.Bus
}

// ModeAmong builds only some modes: the others' bits of Chosen are constant low, so elaboration removes
// whatever only they need. A code that is none of the modes acts as one of them. No modes at all are the five.
func ModeAmong(modes []format.Rounding, code, random rtl.Bus) Mode {
	if len(modes) == 0 || slices.Equal(modes, format.Roundings()) {
		return Mode{Code: code}
	}
	var differing format.Rounding
	for _, mode := range modes {
		differing |= mode ^ modes[0]
	}
	telling := code.And(rtl.Const(code.Width(), int(differing)))
	chosen := make([]rtl.Bit, len(format.AllRoundings()))
	for _, mode := range modes[1:] {
		chosen[mode] = telling.Is(int(mode & differing))
	}
	chosen[modes[0]] = rtl.Any(chosen...).Not()
	return Mode{Code: code, Chosen: rtl.BusOf(len(chosen), func(i int) rtl.Bit { return chosen[i] }), Random: random}
}

// either is high for any of some modes. Among the five of IEEE 754, byCode tells those on as few wires as it can.
func (m Mode) either(byCode func() rtl.Bit, modes ...format.Rounding) rtl.Bit {
	if m.Chosen.Width() == 0 {
		return byCode()
	}
	return rtl.BusOf(len(modes), func(i int) rtl.Bit { return m.Chosen.Bit(int(modes[i])) }).Any()
}

func never() rtl.Bit { return rtl.Low }

// RoundingBits is how many bits beyond the precision a [Rounder] reads in this mode. Stochastic rounding
// needs one for each random bit, one more for judging tininess after rounding, and the sticky bit.
func (m Mode) RoundingBits() int { return max(RoundingBits, m.Random.Width()+2) }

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
	{[]format.Rounding{format.Odd}, Mode.isOdd, func(m Mode, d dropped) rtl.Bit {
		return m.isOdd().AndNot(d.last).And(d.guard.Or(d.sticky))
	}},
}

// ruleWords say those rules.
var ruleWords = map[format.Rounding]string{
	format.NearestEven: "round up if more than half a unit is dropped, or exactly half and the last bit is 1",
	format.NearestAway: "round up if half a unit or more is dropped",
	format.Down:        "round the magnitude up only if the result is negative and something is dropped",
	format.Up:          "round the magnitude up only if the result is positive and something is dropped",
	format.TowardZero:  "never round up",
	format.Odd:         "round up only if something is dropped and the last bit is 0, so that an inexact result ends in 1",
	format.Stochastic:  "add the random bits to the first bits that are dropped, and round up if that carries",
}

// IsNearest is high for both modes that round to nearest.
func (m Mode) IsNearest() rtl.Bit {
	return rtl.Label("to_nearest", m.either(func() rtl.Bit { return m.Code.Low(2).IsZero() }, format.NearestEven, format.NearestAway))
}

// tiesAway matters only to nearest.
func (m Mode) tiesAway() rtl.Bit {
	return m.either(func() rtl.Bit { return m.Code.Bit(2) }, format.NearestAway)
}

func (m Mode) isTowardInfinity() rtl.Bit {
	return m.either(func() rtl.Bit { return m.Code.Bit(1) }, format.Down, format.Up)
}

func (m Mode) isOdd() rtl.Bit { return m.either(never, format.Odd) }

func (m Mode) isStochastic() rtl.Bit { return m.either(never, format.Stochastic) }

// IsTowardZero is high for the mode that truncates.
func (m Mode) IsTowardZero() rtl.Bit {
	return m.either(func() rtl.Bit { return m.IsNearest().Not().AndNot(m.isTowardInfinity()) }, format.TowardZero)
}

// IsDown is high for rounding toward minus infinity.
func (m Mode) IsDown() rtl.Bit {
	return rtl.Label("rounds_down", m.either(func() rtl.Bit { return m.isTowardInfinity().AndNot(m.Code.Bit(0)) }, format.Down))
}

// IsOutward is high for the directed mode that leads away from zero at that sign.
func (m Mode) IsOutward(sign rtl.Bit) rtl.Bit {
	if m.Chosen.Width() > 0 {
		return rtl.Choose(sign, m.IsDown(), m.either(never, format.Up))
	}
	return rtl.Label("outward", m.isTowardInfinity().And(m.Code.Bit(0).Xor(sign)))
}

// RoundsUp decides whether a magnitude grows by one in its last place. Guard
// is the first bit dropped, and sticky stands for the rest. With those and the
// last bit high, it tells whether an overflow gives infinity or the largest number.
//
// It is low in stochastic rounding, which needs more bits: a [Rounder] and [FixedPoint.RoundsUp] have them.
func (m Mode) RoundsUp(sign, last, guard, sticky rtl.Bit) rtl.Bit {
	return rtl.BusOf(len(roundingRules), func(i int) rtl.Bit {
		return roundingRules[i].roundsUp(m, dropped{sign, last, guard, sticky})
	}).Any()
}

// roundsUpAtRandom is high in stochastic rounding, if adding the random bits to the first that are dropped carries.
func (m Mode) roundsUpAtRandom(dropped rtl.Bus) rtl.Bit {
	return m.isStochastic().And(Compare(dropped.High(m.Random.Width()).Not(), m.Random).Less)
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
