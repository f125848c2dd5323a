package control

import "github.com/fpusim/fpusim/rtl"

// Record elaborates the unit as operations on whole buses, for Verilog that people can read.
func (s Spec) Record() (*rtl.Recording, error) {
	return rtl.Record("fpu", s.describeUnit)
}
