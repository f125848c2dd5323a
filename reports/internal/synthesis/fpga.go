package synthesis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// The largest iCE40 that has DSP blocks.
const (
	Part           = "iCE40 UP5K"
	partLogicCells = 5280
	partDSPs       = 8
)

const placer = "nextpnr-ice40"

// Placed is a design on the [Part]. The counts are of the design alone, without the registers around it.
type Placed struct {
	LUTs, Carries, Flops, DSPs int
	// ClockMHz counts the paths through DSP blocks, and PlacerMHz is nextpnr's own figure, which does not.
	ClockMHz, PlacerMHz float64
}

// The harness joins the design after that is synthesized, so nothing is optimized across its edge.
const fpgaScript = `read_verilog fpu.v
synth_ice40 -dsp -top fpu
tee -q -o counts.json stat -json
read_verilog harness.v
hierarchy -top harness
flatten
opt_clean
write_json design.json
`

// Place synthesizes, places and routes Verilog whose module fpu has the ports of the netlist.
func Place(ctx context.Context, verilog []byte, n *netlist.Netlist) (*Placed, error) {
	if err := installed("yosys", placer); err != nil {
		return nil, err
	}
	wrapper, wrapperCells := harness(n)
	w, err := newWorkshop(map[string][]byte{"fpu.v": verilog, "harness.v": []byte(wrapper), "flow.ys": []byte(fpgaScript)})
	if err != nil {
		return nil, err
	}
	defer w.remove()
	_, cells, err := w.synthesize(ctx)
	if err != nil {
		return nil, err
	}
	p := &Placed{LUTs: cells["SB_LUT4"], Carries: cells["SB_CARRY"], DSPs: cells["SB_MAC16"]}
	for cell, count := range cells {
		p.Flops += count * ice40Flops(cell)
	}
	if p.DSPs > partDSPs || max(p.LUTs, p.Flops) > partLogicCells {
		return nil, p.tooLarge("")
	}
	log, err := w.run(ctx, placer, "--up5k", "--package", "sg48", "--seed", "1", "--timing-allow-fail",
		"--json", "design.json", "--write", "routed.json", "--sdf", "routed.sdf")
	if err != nil {
		if used, _ := lastFigure(log, "ICESTORM_LC:", " *"); used > partLogicCells {
			return nil, p.tooLarge(fmt.Sprintf("; packed, that is %.0f logic cells, %d of them to register its ports", used, wrapperCells))
		} else if noRoom.Match(log) {
			return nil, p.tooLarge(fmt.Sprintf("; packed, that is %.0f logic cells, for which %s found no legal places", used, placer))
		}
		return nil, err
	}
	return p, p.findClock(w, log)
}

var (
	noRoom = regexp.MustCompile(`ERROR: (Unable to (place|find)|[Ff]ailed to (place|expand))`)
	// A DSP block with no registers has a clock of its own, which is tied low.
	placerClock = regexp.MustCompile(`Max frequency for clock +'clk[^']*': ([0-9.]+) MHz`)
)

func (p *Placed) tooLarge(detail string) error {
	return fmt.Errorf("the design does not fit the %s, which has %d logic cells and %d DSP blocks: it takes %d LUTs, %d flip-flops and %d DSP blocks%s; try fewer operations, a narrower format or the preset small",
		Part, partLogicCells, partDSPs, p.LUTs, p.Flops, p.DSPs, detail)
}

func (p *Placed) findClock(w workshop, log []byte) (err error) {
	found := placerClock.FindAllSubmatch(log, -1)
	if len(found) == 0 {
		return errors.New(placer + " reported no clock frequency")
	}
	if p.PlacerMHz, err = strconv.ParseFloat(string(found[len(found)-1][1]), 64); err != nil {
		return err
	}
	if p.ClockMHz = p.PlacerMHz; p.DSPs == 0 {
		return nil
	}
	sdf, err := w.read("routed.sdf")
	if err != nil {
		return err
	}
	routed, err := w.read("routed.json")
	if err != nil {
		return err
	}
	period, err := longestPath(sdf, routed)
	p.ClockMHz = min(p.PlacerMHz, math.Round(1e8/period)/100)
	return err
}

// harness puts a register on every port bit, and needs three pins however many bits there are: the inputs come
// from a shift register, and the outputs' registers are folded into another. It also returns its logic cells.
func harness(n *netlist.Netlist) (verilog string, cells int) {
	var connections []string
	if _, flops := n.Size(); flops > 0 {
		connections = append(connections, "clk")
	}
	connect := func(bus string, ports []netlist.Port) (width int) {
		for _, port := range ports {
			connections = append(connections, fmt.Sprintf("%s[%d +: %d]", bus, width, len(port.Nets)))
			width += len(port.Nets)
		}
		return width
	}
	inputs, outputs := connect("inputs", n.Inputs), connect("outputs", n.Outputs)
	return fmt.Sprintf(`module harness (input wire clk, input wire serial_in, output wire serial_out);
  localparam I = %d, O = %d;
  wire [I:0] inputs;
  wire [O-1:0] outputs, held, mixed;
  wire [O:0] folded;
  assign inputs[I] = serial_in, folded[0] = inputs[0], serial_out = folded[O];
  genvar i;
  for (i = 0; i < I; i = i + 1) begin : feed
    SB_DFF shift (.C(clk), .D(inputs[i+1]), .Q(inputs[i]));
  end
  for (i = 0; i < O; i = i + 1) begin : drain
    SB_DFF hold (.C(clk), .D(outputs[i]), .Q(held[i]));
    SB_LUT4 #(.LUT_INIT(16'h6666)) mix (.I0(held[i]), .I1(folded[i]), .I2(1'b0), .I3(1'b0), .O(mixed[i]));
    SB_DFF shift (.C(clk), .D(mixed[i]), .Q(folded[i+1]));
  end
  fpu unit (%s);
endmodule
`, inputs, outputs, strings.Join(connections, ", ")), inputs + 2*outputs
}
