//go:build conformance

package main

import (
	"os/exec"
	"testing"
)

// checkExport takes a unit through the outside tools. Any warning is output, and so a failure.
const checkExport = `
set -e
fpusim export "$1" -o fpu.v --testbench tb.v --vectors 600 2>/dev/null
fpusim export "$1" -o fpu.blif 2>/dev/null
fpusim export "$1" -o fpu.aig 2>/dev/null
verilator --lint-only -Wall fpu.v
yosys -q -p 'read_verilog fpu.v; synth -top fpu -noabc; check -assert'
iverilog -g2001 -Wall tb.v fpu.v
vvp -n a.out
[ "$2" ] || exit 0
for read in 'read_verilog fpu.v' 'read_blif -wideports fpu.blif'; do
	yosys -q -p "$read; proc; techmap; aigmap; delete -input w:clk*; write_aiger -symbols read.aig"
	yosys-abc -c "$2 read.aig fpu.aig" | grep -o 'Networks are equivalent'
done
`

func TestConformanceExportedUnitsPassTheOutsideTools(t *testing.T) {
	for unit, prover := range map[string]string{
		"binary32:small,ops=add+sub+mul+div": "dsec",
		"binary32:balanced,traps=on":         "", // too large to prove quickly
		"e4m3:fast,ops=add+mul+div":          "dsec",
		"binary32:fast,stages=0,ops=add+sub": "cec",
	} {
		t.Run(unit, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), "sh", "-c", checkExport, "sh", unit, prover)
			cmd.Dir = t.TempDir()
			want := "PASS: 600 cases\n"
			if prover != "" {
				want += "Networks are equivalent\nNetworks are equivalent\n"
			}
			if output, err := cmd.CombinedOutput(); err != nil || string(output) != want {
				t.Errorf("%v:\n%s", err, output)
			}
		})
	}
}
