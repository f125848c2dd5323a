//go:build calibration

package reports

import (
	"testing"

	"github.com/fpusim/fpusim/control"
)

// TestQuality synthesizes the units whose figures docs/ieee.md gives, and holds them against their peers'.
func TestQuality(t *testing.T) {
	const areaDelayOfHardFloat = 0.7
	liberty := osuLibrary(t)
	for _, design := range []struct {
		unit string
		// HardFloat's figures by the same flow, or just a limit on area.
		area, delay float64
	}{
		{"binary32:fast,stages=0,ops=add+sub", 100_139, 8_999},
		{"binary32:fast,stages=0,ops=mul", 283_469, 9_954},
		{"binary32:fast,stages=0,ops=fma", 317_541, 15_302},
		{"binary32:small,ops=add+sub+mul+div", 75_000, 0},
		{"binary32:tiny,ops=add+sub+mul+div", 48_000, 0},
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
		if got.Area > design.area {
			t.Errorf("%s is larger than %.0f um2", design.unit, design.area)
		}
		if ratio := got.Area * got.DelayPS / (design.area * design.delay); design.delay > 0 && (got.DelayPS > design.delay || ratio > areaDelayOfHardFloat) {
			t.Errorf("%s must take at most %.0f ps, and its area times delay is %.2f of HardFloat's", design.unit, design.delay, ratio)
		}
	}
}
