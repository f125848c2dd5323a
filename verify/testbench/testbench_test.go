package testbench

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// signs is a user's design for neg and copysign. Its names are those of keywords, of the
// testbench's variables, or no plain ones. A protocol's body goes in the gap, and gives r.
const signs = `module signs #(parameter W = 3) (input ck, rst_n, input [1:0] go, output [1:0] ack, output done_n, input take,
  input [W-1:0] \x<0> , \wire , input copy, enable, output [W-1:0] cases, output [1:0] status);
  function [W-1:0] f(input c, input [W-1:0] x, y); f = {c ? y[W-1] : ~x[W-1], x[W-2:0]}; endfunction
  wire [W-1:0] now = enable ? f(copy, \x<0> , \wire ) : 0;
  wire [W-1:0] r;
  wire done;
  %s
  assign done_n = ~done, status = 2'b01, cases = r;
endmodule
`

type design struct {
	protocol device.Protocol
	body     string
	// roles names the ports of the handshake that it has.
	roles string
}

var (
	combinational = design{device.Protocol{Kind: device.Combinational, Overlaps: true}, `assign r = now;`, ""}
	pipeline      = design{device.Protocol{Kind: device.FixedLatency, Latency: 2, Overlaps: true},
		`reg [W-1:0] p, q; always @(negedge ck) {q, p} <= {p, now}; assign r = q;`, ""}
	// It needs two edges of reset, and reads its operands late.
	pulse = design{device.Protocol{Kind: device.Handshake, ResetCycles: 2},
		`reg [3:0] t; always @(negedge ck) t <= rst_n ? {t[2:0], go[0]} : {t[1:0], 2'b0}; assign done = t[3], r = done ? now : 0;`, "rst start done"}
	// Its done stays high, and falls two cycles after the next start.
	stale = design{device.Protocol{Kind: device.Handshake, DoneDelay: 2},
		`reg [3:0] t = 0; reg d = 1; reg [W-1:0] q; always @(negedge ck) begin
		  t <= {t[2:0], go[0]}; if (t[1]) d <= 0; if (t[3]) {d, q} <= {1'b1, now}; end assign done = d, r = q;`, "start done"}
	// It works while start is high, and only a low start makes it ready for more.
	held = design{device.Protocol{Kind: device.Handshake, HoldsStart: true},
		`reg [2:0] t = 0; reg [W-1:0] q; always @(negedge ck) begin
		  t <= go[0] ? {t[1:0], 1'b1} : 0; if (t == 1) q <= now; end assign done = t[2], r = q;`, "start done"}
	// It does one operation for each reset.
	restarted = design{device.Protocol{Kind: device.Handshake, ResetsFirst: true},
		`reg d; reg [W-1:0] q; always @(negedge ck) if (!rst_n) d <= 0; else if (go[0] && !d) {d, q} <= {1'b1, now};
		assign done = d, r = q;`, "restart done"}
	// It passes the handshake through with no register.
	through = design{device.Protocol{Kind: device.Handshake, Overlaps: true},
		`assign ack = {take, take}, done = go[0], r = now;`, "start ready done take"}
	strobes = design{device.Protocol{Kind: device.Handshake, Overlaps: true, ResetCycles: 1},
		`reg [2:0] turn; reg [W-1:0] x, y; reg c;
		always @(negedge ck) if (!rst_n) turn <= 1; else if (turn & {take, go}) begin
		  turn <= {turn[1:0], turn[2]}; if (turn[0]) {x, c} <= {\x<0> , copy}; if (turn[1]) y <= \wire ; end
		assign ack = turn[1:0], done = turn[2], r = f(c, x, y);`, "rst strobes done take"}
)

// describe has only the ports of signs, which is all that its testbench needs.
func (s design) describe() *device.Device {
	n := &netlist.Netlist{Gates: make([]netlist.Gate, 2), Modules: []netlist.Module{{Name: "signs"}}}
	add := func(ports *[]netlist.Port, name string, width int) (p device.Port) {
		for range width {
			p.Nets, n.Gates = append(p.Nets, netlist.Net(len(n.Gates))), append(n.Gates, netlist.Gate{Kind: netlist.Input})
		}
		*ports = append(*ports, netlist.Port{Name: name, Nets: p.Nets})
		return p
	}
	in := func(name string, width int) device.Port { return add(&n.Inputs, name, width) }
	out := func(name string, width int) device.Port { return add(&n.Outputs, name, width) }
	inverted := func(p device.Port, bits uint64) device.Port {
		return device.Port{Nets: p.Nets, Inverted: format.Word{bits}}
	}
	status := out("status", 2).Nets
	d := &device.Device{
		Name: "signs.v\nendmodule", Netlist: n, Format: format.Binary16, Protocol: s.protocol, Modes: []device.Mode{{}},
		Operations: []device.Operation{{Signature: format.Neg.Signature(format.Binary16)}, {Signature: format.CopySign.Signature(format.Binary16), Code: 1}},
		Origin:     &device.Origin{Clock: "ck", FallingEdge: true, Parameters: map[string]string{"W": "16"}, PortNames: map[string]string{"x_0_": "x<0>"}},
		Ports: device.Ports{
			Op: in("copy", 1), Tied: in("enable", 1), Operands: []device.Port{in("x_0_", 16), in("wire", 16)}, Result: out("cases", 16),
			Flags: inverted(device.Port{Nets: []netlist.Net{status[1], netlist.Zero, netlist.Zero, netlist.Zero, status[0]}}, 0b10000),
		},
		MissingFlags: format.Underflow | format.Overflow | format.DivideByZero,
	}
	d.Protocol.Limit = 20
	reset, start, ack, done, take := in("rst_n", 1), in("go", 2), out("ack", 2), out("done_n", 1), in("take", 1)
	for role := range strings.FieldsSeq(s.roles) {
		switch p := &d.Ports; role {
		case "rst":
			p.Reset = inverted(reset, 1)
		case "start":
			p.InValid.Nets = start.Nets[:1]
		case "restart":
			p.InValid = inverted(device.Port{Nets: []netlist.Net{reset.Nets[0], start.Nets[0]}}, 1)
		case "ready":
			p.InReady.Nets = ack.Nets[:1]
		case "strobes":
			p.InValid, p.InReady = start, ack
		case "done":
			p.OutValid = inverted(done, 1)
		case "take":
			p.OutReady = take
		}
	}
	return d
}

// source has one piece of text replaced, to plant a fault.
func (s design) source(from, to string) string {
	return strings.Replace(fmt.Sprintf(signs, s.body), from, to, 1)
}

// inIcarus returns what a device's testbench prints for some source.
func inIcarus(t *testing.T, d *device.Device, source string) string {
	t.Helper()
	if _, err := exec.LookPath("iverilog"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	folder, text := t.TempDir(), bytes.NewBufferString(source)
	if err := Write(t.Context(), text, d, Options{Cases: 200, Seed: 1}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "all.v"), text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "sh", "-c", "iverilog -g2001 all.v && vvp -n a.out")
	run.Dir = folder
	output, err := run.CombinedOutput()
	if (err == nil) != (string(output) == pass) {
		t.Errorf("the exit is %v after:\n%s", err, output)
	}
	return string(output)
}

const pass, fail = "PASS: 200 cases\n", "FAIL: "

func expect(t *testing.T, what, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("%s: want %q, got:\n%s", what, want, got)
	}
}

func TestEachResultIsReadInItsOwnFormat(t *testing.T) {
	unit, err := control.Build("e4m3:fast,stages=0,ops=add+lt+to_i32+to_f16+from_ui32")
	if err != nil {
		t.Fatal(err)
	}
	var source strings.Builder
	if err := export.Verilog(&source, unit.Netlist, ""); err != nil {
		t.Fatal(err)
	}
	d := unit.Device()
	d.Origin = &device.Origin{}
	expect(t, "as it is", inIcarus(t, d, source.String()), pass)
	expect(t, "wrong high bits", inIcarus(t, d, strings.Replace(source.String(), "assign result_high = ", "assign result_high = ~", 1)), fail)
}

func TestANameThatVerilogCannotHoldIsRefused(t *testing.T) {
	d := combinational.describe()
	d.Origin.Clock = "ck (x));\n$finish"
	if err := Write(t.Context(), io.Discard, d, Options{Cases: 1}); err == nil || !strings.Contains(err.Error(), "cannot be written") {
		t.Errorf("got %v", err)
	}
}
