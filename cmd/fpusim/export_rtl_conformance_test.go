//go:build conformance

package main

import (
	"os/exec"
	"strings"
	"testing"
)

func runScript(t *testing.T, script string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-ec", script, "sh"}, args...)...)
	cmd.Dir = t.TempDir()
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	return string(output)
}

// Any warning is output, and so a failure.
const lintAndSimulate = `
fpusim export "$@" -o fpu.v --testbench tb.v --vectors 150 2>/dev/null
verilator --lint-only -Wall fpu.v
iverilog -g2001 -Wall tb.v fpu.v
vvp -n a.out
`

func TestConformanceRTLIsLintCleanAndPassesTheTestbench(t *testing.T) {
	for _, args := range []string{
		"binary32:small --style rtl", "binary16:balanced,traps=on --style rtl --no-power-up", "binary32:fast --style rtl --no-power-up",
		"binary16:fast,ops=add+mul+div --no-power-up",
		"binary16:fast,stages=2,ops=add+mul,symbols=enhanced --style rtl", "e4m3fn:fast,rounding=rne+odd+stochastic,overflow=saturate --style rtl",
		"binary16:fast,ops=div+sqrt,div=radix64 --style rtl", "binary16:tiny,ops=add+mul+div --style rtl --no-power-up",
		"decimal32:balanced --style rtl", "wehner48:small --style rtl", "jones64:fast --style rtl", "binary16:h100,dot=4 --style rtl",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			if got := runScript(t, lintAndSimulate, strings.Fields(args)...); got != "PASS: 150 cases\n" {
				t.Error(got)
			}
		})
	}
}

// proveRTL prints ABC's verdict on the RTL against the gates, after sed has run $2 on the RTL.
// A result and its flags count while they are valid, since the two styles cut a pipeline in different places.
// Induction needs to know that the state is one-hot, so that is proved too: the gates' output stray must equal the RTL's zero.
const proveRTL = `
fpusim export "$1" -o gates.v 2>/dev/null
fpusim export "$1" --style rtl | sed "$2" >rtl.v
states="{$(grep -oE '^  reg control_state_\w+' gates.v | cut -c7- | paste -sd,)}"
stray() { sed -i "0,/^);/ s/^);/, output wire stray);/; 0,/^endmodule/ s/^endmodule/assign stray = $2;\nendmodule/" $1; }
if [ "$states" != {} ]; then
	stray gates.v "$states == 0 || ($states \& ($states - 1'b1)) != 0"
	stray rtl.v 0
fi
prover=cec
for style in gates rtl; do
	if grep -q out_valid $style.v; then
		prover=dsec
		sed -i -E '0,/^endmodule/ s/^  assign (result|flags) = /&!out_valid ? 0 : /' $style.v
	fi
	yosys -q -p "read_verilog $style.v; hierarchy -top fpu; proc; flatten; techmap; opt_clean; setundef -zero; aigmap
		delete -input w:clk*; write_aiger -zinit -symbols $style.aig"
done
if [ $prover = cec ]; then
	timeout 300 yosys-abc -c 'cec -T 100 -C 0 gates.aig rtl.aig'
else
	timeout 300 yosys-abc -c 'miter gates.aig rtl.aig; dprove'
fi
`

func TestConformanceRTLIsProvedEqualToTheGates(t *testing.T) {
	const faultless, faulty = "", `s/ ^ / | /`
	for _, c := range []struct{ unit, edit string }{
		{"binary32:fast,stages=0,ops=add+sub", faultless}, {"e5m4:fast,stages=0,ops=mul", faultless}, {"e3m2:fast,stages=0,ops=fma+lt+to_i32", faultless},
		{"e3m2:fast,stages=2,ops=add+mul", faultless}, {"binary16:small,ops=add+mul+div", faultless},
		{"binary16:fast,stages=0,ops=add+sub", faulty}, {"e3m2:small,ops=add+mul+div", faulty},
	} {
		t.Run(c.unit+c.edit, func(t *testing.T) {
			t.Parallel()
			want := "networks are equivalent"
			if c.edit == faulty {
				want = "networks are not equivalent"
			}
			if got := runScript(t, proveRTL, c.unit, c.edit); !strings.Contains(strings.ToLower(got), want) {
				t.Errorf("want %q in:\n%s", want, got)
			}
		})
	}
}
