package export_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

type writer = func(io.Writer, *netlist.Netlist, string) error

var writers = map[string]writer{"design.v": export.Verilog, "design.blif": export.BLIF, "design.aig": export.AIGER, "design.dot": export.Graphviz}

// awkward has every kind of gate, registers that power up high or have lost
// bits, and names that are keywords or that collide once they are flat.
func awkward(t *testing.T) *netlist.Netlist {
	t.Helper()
	n, err := rtl.Build("module", func(m *rtl.Module) {
		in, choose := m.Input("input", 4), m.InputBit("float")
		m.Input("n20", 2)
		outer := m.Reg("a_b", 4).ResetTo(rtl.Const(4, 0b1010))
		leave := m.Enter("a")
		inner, holed := m.Reg("b", 4), m.Reg("reg", 5)
		fsm := m.FSM("always")
		leave()
		first, second := fsm.State("ff"), fsm.State("comb")
		fsm.In(first, func() { m.If(choose, fsm.To(second)) })
		fsm.In(second, func() { m.If(in.Top(), fsm.To(first)) })
		outer.Set(rtl.Choose(choose, outer.Q.Xor(in), inner.Q.Not()))
		inner.Set(inner.Q.And(in).Or(outer.Q.Reverse()).InvertIf(second.Active()))
		holed.Set(rtl.Cat(in.High(2), rtl.Low, inner.Q.Low(2)))
		m.Output("output", rtl.Cat(outer.Q, inner.Q, holed.Q, rtl.High, choose, choose))
		m.Output("unused", first.Active())
	})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func exported(t *testing.T, n *netlist.Netlist) (folder string) {
	t.Helper()
	folder = t.TempDir()
	for name, write := range writers {
		var text bytes.Buffer
		if err := errors.Join(write(&text, n, ""), os.WriteFile(filepath.Join(folder, name), text.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func runTool(t *testing.T, folder, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	cmd := exec.Command(tool, args...)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, output)
	}
	return string(output)
}

func TestVerilogRunsAsTheEngineDoesFromPowerUp(t *testing.T) {
	t.Parallel()
	n := awkward(t)
	circuit, random := engine.NewCircuit(n), rand.New(rand.NewPCG(1, 2))
	var stimulus, want strings.Builder
	for cycle := range 200 {
		reset, in, choose := uint64(cycle%50/49), random.Uint64N(16), random.Uint64N(2)
		circuit.Set(n.Port("rst"), format.Word{reset})
		circuit.Set(n.Port("input"), format.Word{in})
		circuit.Set(n.Port("float"), format.Word{choose})
		circuit.Settle()
		fmt.Fprintf(&want, "%04x %d\n", circuit.Get(n.Port("output"))[0], circuit.Get(n.Port("unused"))[0])
		fmt.Fprintf(&stimulus, "r = %d; i = %d; f = %d; #1 $display(\"%%h %%b\", o, u); c = 1; #1 c = 0;\n", reset, in, choose)
		circuit.Clock()
	}
	folder := exported(t, n)
	bench := `module bench; reg c = 0, r, f; reg [3:0] i; wire [15:0] o; wire u;
		module_ m(.clk(c), .rst(r), .input_(i), .float(f), .n20(2'b0), .output_(o), .unused(u));
		initial begin ` + stimulus.String() + "end endmodule\n"
	if err := os.WriteFile(filepath.Join(folder, "bench.v"), []byte(bench), 0o600); err != nil {
		t.Fatal(err)
	}
	runTool(t, folder, "iverilog", "-g2001", "bench.v", "design.v")
	if got := runTool(t, folder, "vvp", "a.out"); got != want.String() {
		t.Errorf("Icarus printed\n%s\nand the engine\n%s", got, &want)
	}
}

func TestAwkwardNamesDrawNoWarning(t *testing.T) {
	t.Parallel()
	folder := exported(t, awkward(t))
	warnings := runTool(t, folder, "verilator", "--lint-only", "-Wall", "design.v") +
		runTool(t, folder, "yosys", "-q", "-p", "read_verilog -sv design.v; synth; check -assert")
	if warnings != "" {
		t.Error(warnings)
	}
}

func TestBLIFAndAIGERAreProvedEqualToTheVerilog(t *testing.T) {
	t.Parallel()
	folder := exported(t, awkward(t))
	for _, read := range []string{"read_verilog design.v", "read_blif -wideports design.blif"} {
		runTool(t, folder, "yosys", "-q", "-p", read+"; proc; techmap; aigmap; delete -input w:clk; write_aiger -symbols read.aig")
		if verdict := runTool(t, folder, "yosys-abc", "-c", "dsec read.aig design.aig"); !strings.Contains(verdict, "Networks are equivalent") {
			t.Errorf("%s: %s", read, verdict)
		}
	}
}

func TestRegistersAndStatesKeepTheirNames(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	if err := export.Verilog(&text, awkward(t), "top"); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"module top (", "reg [3:0] a_b = 4'ha;", "reg [3:0] a_b_ = 4'h0;", "reg a_always_ff = 1'h1;"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
}

func TestStateDiagramsShowEachJumpAndWhatDecidesIt(t *testing.T) {
	t.Parallel()
	folder := exported(t, awkward(t))
	layout := runTool(t, folder, "dot", "-Tplain", "design.dot")
	for _, want := range []string{`node s0_0 .* ff `, `node s0_1 .* comb `, `edge s0_0 s0_1 .* float `, `edge s0_1 s0_0 .* input `} {
		if !regexp.MustCompile(want).MatchString(layout) || strings.Count(layout, "edge ") != 2 {
			t.Errorf("want two arrows and %q in\n%s", want, layout)
		}
	}
}

func TestUnsafeTopNamesAreRefusedBeforeAnyOutput(t *testing.T) {
	t.Parallel()
	n := awkward(t)
	for file, write := range writers {
		for _, top := range []string{"wire", "logic", "1st", "a b", "x; endmodule", "fpu\n", "é", "clk", "float", strings.Repeat("x", 101)} {
			var text bytes.Buffer
			if err := write(&text, n, top); err == nil || text.Len() > 0 {
				t.Errorf("%s with top %q: wrote %d bytes, error %v", file, top, text.Len(), err)
			}
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	t.Parallel()
	reader, closed := io.Pipe()
	_ = reader.Close()
	for file, write := range writers {
		if err := write(closed, awkward(t), "top"); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", file, err)
		}
	}
}
