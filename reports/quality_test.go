//go:build calibration

package reports

import (
	"testing"

	"github.com/fpusim/fpusim/control"
)

// TestQuality synthesizes the units whose figures docs/ieee.md gives, and holds them against their peers'.
func TestQuality(t *testing.T) {
	liberty := osuLibrary(t)
	for _, design := range []struct {
		unit string
		// The figures of HardFloat's bare core by the same flow, and the most of their product that ours may take; or just a limit on area.
		area, delay, most float64
	}{
		{"binary32:fast,stages=0,ops=add+sub", 75_685, 6_177, 0.8},
		{"binary32:fast,stages=0,ops=mul", 222_194, 6_608, 0.9},
		{"binary32:fast,stages=0,ops=fma", 257_007, 13_308, 0.7},
		{"binary32:small,ops=add+sub+mul+div", 75_000, 0, 0},
		{"binary32:tiny,ops=add+sub+mul+div", 48_000, 0, 0},
	} {
		unit, err := control.Build(design.unit)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Synthesize(t.Context(), unit.Netlist, liberty)
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%-36s %7.0f um2 %6.0f ps", design.unit, got.Area, got.DelayPS)
		if design.delay == 0 && got.Area > design.area {
			t.Errorf("%s is larger than %.0f um2", design.unit, design.area)
		}
		if ratio := got.Area * got.DelayPS / (design.area * design.delay); design.delay > 0 && ratio > design.most {
			t.Errorf("the area times delay of %s is %.2f of HardFloat's, and must be at most %.2f", design.unit, ratio, design.most)
		}
	}
}
