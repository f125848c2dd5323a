package design

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Add returns the adder that the options name.
func (a Architecture) Add() datapath.Adder {
	if a.OwnAdder != nil {
		return withCarries(a.OwnAdder)
	}
	return map[Adder]datapath.Adder{
		Ripple: datapath.Ripple, CarrySelect: datapath.CarrySelect,
		BrentKung: datapath.BrentKung, Sklansky: datapath.Sklansky, KoggeStone: datapath.KoggeStone,
	}[a.Adder]
}

// withCarries works out the carries of an adder that does not give them.
func withCarries(add datapath.Adder) datapath.Adder {
	return func(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
		sum := add(a, b, carryIn)
		if sum.Carries.Width() == 0 {
			sum.Carries = a.Xor(b).Xor(sum.Value)
		}
		return sum
	}
}

// Shifter returns the shifter that the options name.
func (a Architecture) Shifter() datapath.Shifter {
	if a.Shift == Serial {
		return datapath.Serial{}
	}
	return datapath.Barrel{}
}
