package measure

import (
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

func TestSweepCoversWhatMattersOnce(t *testing.T) {
	for _, c := range []struct {
		base  string
		op    format.Op
		count int
	}{
		{"e4m3", format.Div, 5*2*5 + 5},                          // adders, shifters, dividers; and tiny with each adder
		{"e4m3:adder=ripple", format.Mul, 2*3 + 2*7 + 1},         // shifters and multipliers, or trees and pipeline depths, or tiny
		{"e4m3:adder=ripple,small", format.Add, 5 * 2},           // the preset overrides the adder
		{"e4m3:tiny", format.Mul, 5},                             // adders
		{"wehner-m8e4:adder=ripple,shift=serial", format.Add, 1}, // tiny is small there
		{"e4m3:fast,stages=2,traps=on", format.Add, 5 * 1},       // adders
	} {
		specs := must(spaceAround(must(control.Parse(c.base)), []format.Op{c.op}).units(t.Context()))
		if len(specs) != c.count {
			t.Errorf("%s: got %d units, want %d: %v", c.base, len(specs), c.count, specs)
		}
		for _, spec := range specs {
			if !slices.Equal(spec.Ops(), []format.Op{c.op}) || spec.Traps() != strings.Contains(c.base, "traps") {
				t.Errorf("%s: got %s", c.base, spec)
			}
		}
	}
}
