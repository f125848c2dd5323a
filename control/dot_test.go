package control_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify"
)

// dotCase reads the operands of a dot product.
func dotCase(t *testing.T, d *device.Device, mode format.Rounding, text string) format.Case {
	t.Helper()
	formats, fields := d.Dot.Signature().Operands, strings.Fields(text)
	if len(fields) != len(formats) {
		t.Fatalf("%s takes %d operands, not %q", d, len(formats), text)
	}
	words := make([]format.Word, len(fields))
	for i, field := range fields {
		var err error
		if words[i], err = formats[i].Parse(field, format.NearestEven); err != nil {
			t.Fatal(err)
		}
	}
	c := format.Case{Op: format.Dot, Mode: mode}
	c.SetOperands(words...)
	return c
}

func TestDotProductsFollowTheManual(t *testing.T) {
	t.Parallel()
	const inexact = format.Inexact
	for _, c := range []struct {
		why, unit, operands string
		mode                format.Rounding
		result              uint64
		flags               format.Flags
	}{
		{why: "one rounding keeps the small term", unit: "f16:dot=3", operands: "4096 0.25 -4096  4096 1 4096  0", result: 0x3e800000},
		{why: "a chain loses it", unit: "f16:dot=3,sum=chain", operands: "4096 0.25 -4096  4096 1 4096  0", flags: inexact},
		{why: "24 bits below the greatest are kept", unit: "f16:a100,dot=3", operands: "4096 1 -4096  4096 1 4096  0", result: 0x3f800000},
		{why: "and on a V100 cut", unit: "f16:v100,dot=3", operands: "4096 1 -4096  4096 1 4096  0", flags: inexact},
		{why: "a product is not normalized", unit: "f16:dot=2,sum=aligned,align=2", operands: "1.5 0.25  1.5 1  -1", result: 0x3fc00000},
		{why: "a zero takes no part", unit: "f16:dot=2,sum=aligned,align=2", operands: "0 0x0400  32768 1  0", result: 0x38800000},
		{why: "the sum is truncated", unit: "f16:dot=1,sum=aligned,align=2", operands: "1.5 1.5 1.5", result: 0x40600000, flags: inexact},
		{why: "or rounded", unit: "f16:v100,dot=1,acc=f16", operands: "1.75 1 2048", result: 0x6801, flags: inexact},
		{why: "a short last block", unit: "f16:v100,dot=5", operands: "1 1 1 1 1  1 2 3 4 5  1", result: 0x41800000},
		{why: "truncation overflows to infinity", unit: "bf16:a100,dot=1", operands: "1e30 1e30 0", result: 0x7f800000, flags: format.Overflow | inexact},
		{why: "no product overflows by itself", unit: "bf16:dot=2,acc=f16", operands: "1e30 -1e30  1e30 1e30  1", result: 0x3c00},
		{why: "all terms are -0", unit: "f16:v100,dot=2", operands: "-0 1  1 -0  -0", result: 0x80000000},
		{why: "terms cancel", unit: "e5m2:dot=1", operands: "1 1 -1", mode: format.Down, result: 0x80000000},
		{why: "unlike infinities", unit: "e5m2:dot=2", operands: "inf -inf  1 1  nan", result: 0x7fc00000, flags: format.Invalid},
		{why: "scales leave c alone", unit: "e2m1fn:dot=1,scale=mx", operands: "6 1 1 0x80 0x81", result: 0x42440000},
		{why: "a scale of 255", unit: "e2m1fn:dot=1,scale=mx", operands: "0 0 1 0xff 0x7f", result: 0x7fc00000},
		{why: "the top exponent holds numbers", unit: "e4m3fn:h100,dot=1", operands: "448 1 0", result: 0x43e00000},
		{why: "saturation", unit: "e5m2:dot=1,acc=f16,overflow=saturate", operands: "512 -512 0", result: 0xfbff, flags: format.Overflow | inexact},
		{why: "flushing", unit: "e5m2:dot=1,subnormals=flush", operands: "0x01 1 1", result: 0x3f800000},
	} {
		for _, form := range []string{"", ",small"} {
			d := build(t, c.unit+form).Device()
			got, err := sim.EvalDevice(t.Context(), d, dotCase(t, d, c.mode, c.operands))
			if want := (format.Outcome{Result: format.Word{c.result}, Flags: c.flags}); err != nil || got.Outcome != want {
				t.Errorf("%s: %s of %s gives %s %v (%v), want %#x %v", c.why, d, c.operands, got.Result.Hex(1), got.Flags, err, c.result, c.flags)
			}
		}
	}
}

// checkDot runs generated cases against the reference.
func checkDot(t *testing.T, name string, cases uint64) {
	t.Helper()
	report, err := verify.Check(t.Context(), build(t, name), verify.Plan{Random: cases, Strict: true}, verify.Options{})
	if err != nil || report.Mismatches > 0 {
		t.Errorf("%s: %v, %d mismatches: %+v", name, err, report.Mismatches, report.Examples[:min(1, len(report.Examples))])
	}
}

func TestDotProductsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"e4m3fn:dot=3,acc=e5m2,scale=mx", "e3m2fn:dot=2,acc=e4m3fn,rounding=rup+odd+stochastic,random=5", "e5m2fnuz:dot=2,acc=f16,sum=chain,subnormals=flush",
		"e4m3:dot=3,acc=e2m1,sum=chain,tininess=before", "bf16:a100,dot=3,block=2,align=9,scale=mx", "e5m2:ada,dot=3,acc=f16,overflow=saturate",
	} {
		for _, form := range []string{"", ",stages=2", ",small"} {
			checkDot(t, name+form, 400)
		}
	}
}

func TestSmallDotProductsTakeATermAtATime(t *testing.T) {
	t.Parallel()
	for items, want := range map[string]int{"sum=exact": 1 + 5 + 2, "sum=chain": 1 + 2*5, "sum=aligned,block=4": 1 + (2*4 + 2) + (2*1 + 2)} {
		got, err := sim.Eval(t.Context(), build(t, "e2m1fn:small,dot=5,"+items), format.Case{Op: format.Dot})
		if err != nil || got.Cycles != want {
			t.Errorf("%s takes %d cycles (%v), want %d", items, got.Cycles, err, want)
		}
	}
}

func TestDotProductsTellEveryCycleAndFlag(t *testing.T) {
	t.Parallel()
	for _, items := range []string{
		"acc=e4m3,scale=mx", "acc=e2m1fn,sum=chain", "acc=e4m3fn,sum=aligned,block=2,subnormals=flush", "acc=e4m14,sum=aligned,block=2,align=4",
	} {
		unit := build(t, "e5m2:dot=3,small,"+items)
		for _, c := range cornerCases(t, unit.Spec, format.Dot, 40) {
			result := listen(t, unit.Device(), c)[0]
			cycles := result.cycles
			if silent := slices.IndexFunc(cycles, func(told []netlist.Told) bool { return textOf(netlist.Step, told...) == "" }); silent >= 0 {
				t.Fatalf("%s says nothing in cycle %d", items, silent)
			}
			conclusion := strings.ToLower(textOf(netlist.Rounding, slices.Concat(cycles...)...))
			for _, flag := range (^format.Flags(0)).Names() {
				if reasons := strings.Count(conclusion, flag+" rises"); reasons > 1 || (reasons == 1) != slices.Contains(result.Flags.Names(), flag) {
					t.Fatalf("%s raises %v, but concludes:\n%s", items, result.Flags, conclusion)
				}
			}
		}
	}
}

func TestEachFormOfAnAlignedSumTellsWhatIsCutOff(t *testing.T) {
	t.Parallel()
	for _, form := range []string{"stages=0", "stages=3", "small"} {
		d := build(t, "e4m3fn:dot=2,sum=aligned,align=5,"+form).Device()
		cycles := listen(t, d, dotCase(t, d, format.NearestEven, "13 -1.5  5 3.5  0"))[0].cycles
		told := textOf(netlist.Step, slices.Concat(cycles...)...)
		for _, want := range []string{
			"The greatest exponent, of the products and c, is 5.",
			"a1·b1 = -1.1 × 1.11 × 2^1 = -10.101 × 2^1, which shifts right by 4 places to -0.00101 × 2^5; -0.001 × 2^1 is cut off.",
			"Truncate: 1.11100 × 2^5 is left.",
		} {
			if !strings.Contains(told, want) {
				t.Errorf("%s does not say %q, but:\n%s", form, want, told)
			}
		}
	}
}
