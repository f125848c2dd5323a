package reports

import (
	"bytes"
	"context"
	"fmt"

	"github.com/fpusim/fpusim/reports/internal/synthesis"
	"github.com/fpusim/fpusim/reports/internal/table"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// FPGA is a design after place and route, with a register on every port. The counts leave those registers out.
type FPGA struct {
	Part string `json:"part"`
	// Style is that of the Verilog that was synthesized: rtl or gates.
	Style     string `json:"style"`
	LUTs      int    `json:"luts"`
	Carries   int    `json:"carries"`
	Flops     int    `json:"flops"`
	DSPBlocks int    `json:"dsp_blocks"`
	// ClockMHz counts the paths through DSP blocks. NextpnrMHz, the tool's own figure, does not.
	ClockMHz   float64 `json:"clock_mhz"`
	NextpnrMHz float64 `json:"nextpnr_mhz"`
}

// PlaceAndRoute takes a design through the installed Yosys and nextpnr-ice40, for an iCE40 UP5K. It starts from the
// recording of the netlist or, if that is nil, from its gates, among which no multiplier can be found for a DSP block.
func PlaceAndRoute(ctx context.Context, n *netlist.Netlist, recording *rtl.Recording) (*FPGA, error) {
	var verilog bytes.Buffer
	var err error
	options, style := export.Options{Top: "fpu"}, "rtl"
	if recording != nil {
		err = options.RTL(&verilog, recording)
	} else {
		style, err = "gates", options.Gates(&verilog, n)
	}
	if err != nil {
		return nil, err
	}
	p, err := synthesis.Place(ctx, verilog.Bytes(), n)
	if err != nil {
		return nil, fmt.Errorf("place and route: %w", err)
	}
	return &FPGA{
		Part: synthesis.Part, Style: style, LUTs: p.LUTs, Carries: p.Carries, Flops: p.Flops, DSPBlocks: p.DSPs,
		ClockMHz: p.ClockMHz, NextpnrMHz: p.PlacerMHz,
	}, nil
}

func (f FPGA) table() table.Table {
	return table.Of("fpga", "Placed and routed by nextpnr", []FPGA{f},
		table.Words("part", "part", func(f FPGA) string { return f.Part }),
		table.Words("from", "style", func(f FPGA) string { return f.Style }),
		table.Figures("LUTs", "luts", 0, func(f FPGA) int { return f.LUTs }),
		table.Figures("carries", "carries", 0, func(f FPGA) int { return f.Carries }),
		table.Figures("flip-flops", "flops", 0, func(f FPGA) int { return f.Flops }),
		table.Figures("DSP blocks", "dsp_blocks", 0, func(f FPGA) int { return f.DSPBlocks }),
		table.Figures("clock, MHz", "clock_mhz", 1, func(f FPGA) float64 { return f.ClockMHz }),
	)
}
