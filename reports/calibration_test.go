//go:build calibration

package reports

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/reports/internal/measure"
)

// heldOut are designs that the cell table was not fitted to.
var heldOut = []string{
	"e4m3:small,ops=add+mul",
	"e5m2:fast,stages=0,ops=fma",
	"bfloat16:ops=add+mul,adder=kogge-stone",
	"bfloat16:fast,stages=4,ops=add+mul",
	"binary16:small,ops=sqrt",
	"binary16:ops=fma,adder=brent-kung",
	"binary16:ops=mul+div,mul=tree,adder=carry-select",
	"binary16:fast,stages=0,ops=add+mul,adder=ripple",
	"binary16:fast,stages=1,ops=to_i32+from_i32+lt",
	"binary32:small,ops=add+sub",
	"binary32:small,ops=div+sqrt,div=restoring,adder=sklansky",
	"binary32:ops=div+sqrt,div=srt4",
	"binary32:fast,stages=0,ops=mul",
	"binary32:fast,stages=2,ops=add+sub,adder=brent-kung",
	"binary32:fast,stages=5,ops=mul,adder=kogge-stone",
	"binary64:small,ops=add+mul",
	"binary64:ops=div,div=nonperforming",
	"binary64:fast,stages=3,ops=add",
}

// TestCalibration holds the cell model against Yosys on the OSU 0.18 um library.
func TestCalibration(t *testing.T) {
	liberty := osuLibrary(t)
	var area, delay struct{ model, flow []float64 }
	hardware := make([]Hardware, len(heldOut))
	err := measure.InParallel(t.Context(), len(heldOut), func(ctx context.Context, i int) error {
		unit, err := control.Build(heldOut[i])
		if err == nil {
			hardware[i] = HardwareOf(unit.Netlist)
			hardware[i].Synthesis, err = Synthesize(ctx, unit.Netlist, liberty)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for i, h := range hardware {
		t.Logf("%-58s %6.0f GE %7.0f um2   %6.0f ps, flow %6.0f ps", heldOut[i], h.AreaGE, h.Synthesis.Area, h.DelayPS, h.Synthesis.DelayPS)
		area.model, area.flow = append(area.model, h.AreaGE), append(area.flow, h.Synthesis.Area)
		delay.model, delay.flow = append(delay.model, h.DelayPS), append(delay.flow, h.Synthesis.DelayPS)
	}
	agree(t, "area", area.model, area.flow, 0.20)
	agree(t, "delay", delay.model, delay.flow, 0.15)
}

// agree scales the model by the geometric mean of its ratios to the flow.
func agree(t *testing.T, what string, model, flow []float64, tolerance float64) {
	t.Helper()
	n := float64(len(model))
	scale := 1.0
	for i := range model {
		scale *= math.Pow(flow[i]/model[i], 1/n)
	}
	var mean, worst, squares float64
	for i := range model {
		e := math.Abs(scale*model[i]/flow[i] - 1)
		mean, worst = mean+e/n, max(worst, e)
		squares += math.Pow(rank(model, i)-rank(flow, i), 2)
	}
	spearman := 1 - 6*squares/(n*(n*n-1))
	t.Logf("%s: Spearman %.3f, scale %.3f, error %.1f%% on average and %.1f%% at worst", what, spearman, scale, 100*mean, 100*worst)
	if spearman < 0.9 || worst > tolerance {
		t.Errorf("%s: want Spearman at least 0.9, and no error above %.0f%%", what, 100*tolerance)
	}
}

func rank(values []float64, i int) float64 {
	return float64(slices.Index(slices.Sorted(slices.Values(values)), values[i]))
}
