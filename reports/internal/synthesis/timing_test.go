package synthesis

import (
	"fmt"
	"testing"
)

// A register feeds a DSP block, whose product passes a LUT into another register.
const sdfAroundDSP = `
(INSTANCE )
  (INTERCONNECT first\[0\]/O mac/A_3 (100:100:100) (100:100:100))
  (INTERCONNECT mac/O_7 lut/I0 (200:200:200) (200:200:200))
  (INTERCONNECT lut/O last/I1 (300:300:300) (300:300:300))
  (INTERCONNECT pin/D_IN_0 last/I2 (99999:99999:99999) (99999:99999:99999))
(INSTANCE first\[0\])
  (IOPATH CLK O (1000:1000:1000) (1000:1000:1000))
(INSTANCE mac)
  (IOPATH CLK O_7 (100:100:100) (100:100:100))
  (SETUPHOLD (posedge A_3) (posedge CLK) (100:100:100) (0:0:0))
(INSTANCE lut)
  (IOPATH I0 O (2000:2000:2000) (2000:2000:2000))
(INSTANCE last)
  (SETUPHOLD (posedge I1) (posedge CLK) (400:400:400) (0:0:0))
  (SETUPHOLD (posedge I2) (posedge CLK) (400:400:400) (0:0:0))
`

func TestPathsPassThroughDSPBlocksUnlessThoseHaveRegisters(t *testing.T) {
	const before, after = 1100, 2900
	for parameters, want := range map[string]float64{
		`"TOPOUTPUT_SELECT": "11", "BOTOUTPUT_SELECT": "11"`: before + dspMultiply + after,
		`"TOPOUTPUT_SELECT": "00", "BOTOUTPUT_SELECT": "00"`: before + dspMultiplyAdd + after,
		`"TOPOUTPUT_SELECT": "01", "BOTOUTPUT_SELECT": "01"`: before + dspMultiplyAdd,
		`"A_REG": "1"`: dspMultiplyAdd + after,
	} {
		routed := fmt.Sprintf(`{"modules": {"top": {"cells": {"mac": {"type": "ICESTORM_DSP", "parameters": {%s}}}}}}`, parameters)
		if got, err := longestPath([]byte(sdfAroundDSP), []byte(routed)); got != want || err != nil {
			t.Errorf("with %s: got %v ps and %v, want %v", parameters, got, err, want)
		}
	}
	if _, err := longestPath(nil, []byte("{}")); err == nil {
		t.Error("a file with no delays gave a clock")
	}
}
