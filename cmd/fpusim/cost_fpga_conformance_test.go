//go:build conformance

package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/reports"
)

func TestConformanceTheMultiplierIsSmallOnAnFPGA(t *testing.T) {
	t.Parallel()
	var cost struct{ FPGA reports.FPGA }
	if err := json.Unmarshal([]byte(runScript(t, `fpusim cost binary32:fast,stages=0,ops=mul --fpga ice40 --json`)), &cost); err != nil {
		t.Fatal(err)
	}
	if f := cost.FPGA; f.LUTs < 100 || f.LUTs > 800 || f.DSPBlocks != 4 || f.Flops != 0 || f.ClockMHz <= 0 || f.ClockMHz > f.NextpnrMHz {
		t.Errorf("got %+v; want at most 800 LUTs, 4 DSP blocks, none of the ports' registers, and no faster clock than nextpnr's", f)
	}
}

func TestConformanceADesignTooLargeForTheFPGAIsRefused(t *testing.T) {
	t.Parallel()
	got := runScript(t, `fpusim cost e4m47:balanced,mul=tree,ops=mul,subnormals=flush --fpga ice40 || echo "exit $?"`)
	if !strings.Contains(got, "does not fit") || !strings.Contains(got, "and 9 DSP blocks") || !strings.HasSuffix(got, "exit 2\n") {
		t.Error(got)
	}
}
