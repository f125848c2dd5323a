package matmul

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/quantize"
)

// Recipe is how a device takes a step: c plus the products of some elements of a and b.
type Recipe struct {
	// Operations are a dot, an fma, or a mul and then an add.
	Operations []format.Signature
	Terms      int
	a, b, c    format.Format
	// block is the number of elements that share an MX scale, or 0 without scales.
	block int
}

// RecipeOf reports false for a device that cannot multiply and add.
func RecipeOf(d *device.Device) (Recipe, bool) {
	if dot, err := d.Operation(format.Dot); err == nil {
		rule := d.Dot
		r := Recipe{Operations: []format.Signature{dot.Signature}, Terms: rule.Terms, a: rule.Element, b: rule.Element, c: rule.Accumulator}
		if rule.Scaled {
			// An operation has one scale for a and one for b, so it cannot straddle two blocks.
			if r.block = rule.Terms; quantize.BlockLength%rule.Terms == 0 {
				r.block = quantize.BlockLength
			}
		}
		return r, true
	}
	if fma, err := d.Operation(format.FMA); err == nil && fma.Operands[2] == fma.Result {
		return Recipe{Operations: []format.Signature{fma.Signature}, Terms: 1, a: fma.Operands[0], b: fma.Operands[1], c: fma.Result}, true
	}
	mul, noMul := d.Operation(format.Mul)
	add, noAdd := d.Operation(format.Add)
	if noMul != nil || noAdd != nil || add.Operands[0] != mul.Result || add.Operands[1] != add.Result {
		return Recipe{}, false
	}
	return Recipe{Operations: []format.Signature{mul.Signature, add.Signature}, Terms: 1, a: mul.Operands[0], b: mul.Operands[1], c: add.Result}, true
}

// limbs is the number of 64-bit words in one of a format's.
func limbs(f format.Format) int { return (f.Width() + 63) / 64 }
