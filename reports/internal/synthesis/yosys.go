// Package synthesis maps a netlist to real cells with Yosys, and places it on an FPGA with nextpnr.
package synthesis

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Result is what Yosys makes of a design. Area and DelayPS are for a Liberty library, and LUTs for iCE40.
type Result struct {
	Target        string
	Cells, Flops  int
	Area, DelayPS float64
	LUTs          int
}

const (
	libertyScript = `synth -flatten -noabc -top fpu
dfflibmap -liberty cells.lib
abc -liberty cells.lib -constr boundary -script mapping
opt_clean
stat -liberty cells.lib
`
	boundary    = "set_driving_cell BUFX2\nset_load 0.01\n"
	mapping     = "strash\ndch\nmap -G 250\ntopo\nbuffer -p\nupsize\ndnsize\nstime -p\n"
	ice40Script = "synth_ice40 -top fpu\n"
)

// Run maps a netlist to the cells of a Liberty file or, if liberty is empty, to the iCE40 FPGA.
func Run(ctx context.Context, n *netlist.Netlist, liberty string) (*Result, error) {
	var verilog bytes.Buffer
	if err := export.Verilog(&verilog, n, "fpu"); err != nil {
		return nil, err
	}
	s, script := &Result{Target: "ice40"}, ice40Script
	files := map[string][]byte{"fpu.v": verilog.Bytes()}
	flopsIn := ice40Flops
	if liberty != "" {
		cells, err := readLibrary(liberty)
		if err != nil {
			return nil, err
		}
		files["cells.lib"], files["boundary"], files["mapping"] = cells.text, []byte(boundary), []byte(mapping)
		flopsIn = func(cell string) int { return cells.flops[cell] }
		s.Target, script = filepath.Base(liberty), libertyScript
	}
	files["flow.ys"] = []byte("read_verilog -sv fpu.v\n" + script + "tee -q -o counts.json stat -json\n")

	w, err := newWorkshop(files)
	if err != nil {
		return nil, err
	}
	defer w.remove()
	log, cells, err := w.synthesize(ctx)
	s.LUTs = cells["SB_LUT4"]
	for name, count := range cells {
		s.Cells, s.Flops = s.Cells+count, s.Flops+count*flopsIn(name)
	}
	if err == nil && liberty != "" {
		s.Area, err = lastFigure(log, "Chip area for module", `[^:]*: *`)
	}
	if err == nil && liberty != "" {
		s.DelayPS, err = lastFigure(log, "Delay", ` *= *`)
	}
	if err != nil {
		return nil, fmt.Errorf("synthesis for %s: %w", s.Target, err)
	}
	return s, nil
}

// synthesize runs flow.ys, which must write counts.json, and returns the number of cells of each type.
func (w workshop) synthesize(ctx context.Context) (log []byte, cells map[string]int, err error) {
	if log, err = w.run(ctx, "yosys", "-s", "flow.ys"); err != nil {
		return nil, nil, err
	}
	report, err := w.read("counts.json")
	if err != nil {
		return nil, nil, err
	}
	var stat struct {
		Design struct {
			Cells map[string]int `json:"num_cells_by_type"`
		} `json:"design"`
	}
	if err := json.Unmarshal(report, &stat); err != nil {
		return nil, nil, fmt.Errorf("cannot read Yosys's cell counts: %w", err)
	}
	return log, stat.Design.Cells, nil
}

// ice40Flops counts the flip-flops in a cell of the iCE40, whose SB_DFF comes with many suffixes.
func ice40Flops(cell string) int {
	if strings.HasPrefix(cell, "SB_DFF") {
		return 1
	}
	return 0
}

func lastFigure(log []byte, label, separator string) (float64, error) {
	found := regexp.MustCompile(label+separator+`([0-9.]+)`).FindAllSubmatch(log, -1)
	if len(found) == 0 {
		return 0, fmt.Errorf("the log of Yosys has no %q; does the library give its cells area and timing?", label)
	}
	return strconv.ParseFloat(string(found[len(found)-1][1]), 64)
}
