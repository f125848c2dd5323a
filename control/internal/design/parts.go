package design

import "github.com/fpusim/fpusim/datapath"

// Add returns the adder that the options name.
func (a Architecture) Add() datapath.Adder {
	return map[Adder]datapath.Adder{
		Ripple: datapath.Ripple, CarrySelect: datapath.CarrySelect,
		BrentKung: datapath.BrentKung, Sklansky: datapath.Sklansky, KoggeStone: datapath.KoggeStone,
	}[a.Adder]
}

// Shifter returns the shifter that the options name.
func (a Architecture) Shifter() datapath.Shifter {
	if a.Shift == Serial {
		return datapath.Serial{}
	}
	return datapath.Barrel{}
}
