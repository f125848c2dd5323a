package export_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/export"
)

// accumulator adds one product to a total each time that it is started.
func accumulator(m *rtl.Module) {
	start, x, y := m.InputBit("start"), m.Input("x", 4), m.Input("y", 4)
	add := datapath.Adder(datapath.Sklansky)
	var product rtl.Bus
	m.Scope("multiplier", func() { product = rtl.Named(m, "product", datapath.Dadda(x, y).Resolve(add)) })
	total, fsm := m.Reg("total", 10), m.FSM("state")
	idle, adding, never := fsm.State("idle"), fsm.State("adding"), fsm.State("never")
	fsm.In(idle, func() { m.If(start, fsm.To(adding)).ElseIf(rtl.Low, fsm.To(never)) })
	fsm.In(adding, func() {
		total.Set(add(total.Q, product.ZeroExtend(10), rtl.Low).Value)
		m.Say("It was {} short of the product.", rtl.Count(add.Sub(product, total.Q.Low(8)).Value))
		fsm.Goto(idle)
	})
	fsm.In(never, func() { total.Set(datapath.ShiftRight(total.Q, x)) })
	m.Output("sum", total.Q.Low(8))
	m.Output("begin", idle.Active())
}

func writeRTL(t *testing.T, o export.Options, describe func(*rtl.Module)) (string, error) {
	t.Helper()
	recording, err := rtl.Record("mac", describe)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = o.RTL(&text, recording)
	return text.String(), err
}

func TestRTLHasModulesOperatorsAndStatesAndNothingDead(t *testing.T) {
	const want = `module mac (
  input  wire clk,
  input  wire rst,
  input  wire start,
  input  wire [3:0] x,
  input  wire [3:0] y,
  output wire [7:0] sum,
  output wire begin_
);
  // The bits of state, which is one-hot.
  localparam IDLE = 0;
  localparam ADDING = 1;

  wire [7:0] product;
  reg  [7:0] total = 8'd0;
  reg  [1:0] state = 2'd1;

  always @(posedge clk) begin
    if (state[ADDING]) total <= total + product;
  end

  always @(posedge clk) begin
    if (rst) begin
      state <= 2'd1 << IDLE;
    end else begin
      (* parallel_case *) case (1'b1)
        state[IDLE]: begin
          if (start) state <= 2'd1 << ADDING;
        end
        state[ADDING]: state <= 2'd1 << IDLE;
        default: ;
      endcase
    end
  end

  mac_multiplier u_multiplier (
    .x(x),
    .y(y),
    .product(product)
  );

  assign sum = total;
  assign begin_ = state[IDLE];
endmodule

module mac_multiplier (
  input  wire [3:0] x,
  input  wire [3:0] y,
  output wire [7:0] product
);
  assign product = x * y;
endmodule
`
	got, err := writeRTL(t, export.Options{Header: []string{"one\nline"}}, accumulator)
	if err != nil || !strings.Contains(got, want) || !strings.HasPrefix(got, "// one\\nline\n") {
		t.Errorf("%v:\n%s", err, got)
	}
}

func TestResetTakesThePlaceOfPowerUpValues(t *testing.T) {
	o := export.Options{NoPowerUp: true}
	readable, err := writeRTL(t, o, accumulator)
	if err != nil {
		t.Fatal(err)
	}
	n, err := rtl.Build("mac", accumulator)
	if err != nil {
		t.Fatal(err)
	}
	var gates strings.Builder
	if err := o.Gates(&gates, n); err != nil {
		t.Fatal(err)
	}
	for want, text := range map[string]string{"if (rst) total <= 8'd0;": readable, "total <= rst ? 8'h0 : ": gates.String()} {
		if regexp.MustCompile(`reg .*=`).MatchString(text) || !strings.Contains(text, want) {
			t.Errorf("want %q and no power-up value in:\n%s", want, text)
		}
	}
}

func TestOnlyAPipelineMayLackBothResetAndPowerUpValues(t *testing.T) {
	for name, describe := range map[string]func(*rtl.Module){
		"register": func(m *rtl.Module) {
			toggle := m.Flag("toggle")
			toggle.Set(toggle.Q.Not())
			m.Output("q", toggle.Q)
		},
		"pipeline": func(m *rtl.Module) {
			x := m.Input("x", 4)
			m.Output("q", rtl.Pipeline(m, 2, m.InputBit("go"), x.Any))
		},
	} {
		o := export.Options{NoPowerUp: true}
		_, rtlErr := writeRTL(t, o, describe)
		n, err := rtl.Build("mac", describe)
		if err != nil {
			t.Fatal(err)
		}
		gatesErr := o.Gates(new(strings.Builder), n)
		if refused := name == "register"; (rtlErr != nil) != refused || (gatesErr != nil) != refused {
			t.Errorf("%s: the errors are %v and %v", name, rtlErr, gatesErr)
		}
	}
}
