package datapath

import "github.com/fpusim/fpusim/rtl"

// Mode is a rounding mode on three wires, coded as [format.Rounding] is.
type Mode struct{ Code rtl.Bus }

// IsNearest is high for both modes that round to nearest.
func (m Mode) IsNearest() rtl.Bit { return m.Code.Low(2).IsZero() }

// IsDown is high for rounding toward minus infinity.
func (m Mode) IsDown() rtl.Bit { return m.Code.Bit(1).AndNot(m.Code.Bit(0)) }

// IsOutward is high for the directed mode that leads away from zero at that sign.
func (m Mode) IsOutward(sign rtl.Bit) rtl.Bit { return m.Code.Bit(1).And(m.Code.Bit(0).Xor(sign)) }

// RoundsUp decides whether a magnitude grows by one in its last place. Guard
// is the first bit dropped, and sticky stands for the rest.
func (m Mode) RoundsUp(sign, last, guard, sticky rtl.Bit) rtl.Bit {
	tiesAway := m.Code.Bit(2)
	return rtl.All(m.IsNearest(), guard, rtl.Any(sticky, last, tiesAway)).Or(m.IsOutward(sign).And(guard.Or(sticky)))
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
