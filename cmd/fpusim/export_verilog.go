package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/export"
)

const gatesStyle, rtlStyle = "gates", "rtl"

var styles = []string{gatesStyle, rtlStyle}

func (f *exportFlags) writeVerilog(ctx context.Context, w io.Writer, unit *device.Device, top string) error {
	options := export.Options{Top: top, NoPowerUp: f.noPowerUp, Header: []string{"Unit " + unit.Name}}
	if f.style == gatesStyle {
		return options.Gates(w, unit.Netlist)
	}
	recording, err := recordingOf(unit)
	if err != nil {
		return err
	}
	latency, err := latencyLines(ctx, unit)
	if err != nil {
		return err
	}
	options.Header = slices.Concat(options.Header, []string{"Made by: " + f.command(unit, top), ""}, portLines(unit), latency, f.startLines(unit))
	return options.RTL(w, recording)
}

// recordingOf elaborates a unit of the catalogue again, at word level. Any other design has no recording.
func recordingOf(unit *device.Device) (*rtl.Recording, error) {
	if unit.Origin != nil {
		return nil, nil
	}
	spec, err := control.Parse(unit.Name)
	if err != nil {
		return nil, err
	}
	return spec.Record()
}

// command writes the same file again. It names no output, so that the file does not depend on where it is kept.
func (f *exportFlags) command(unit *device.Device, top string) string {
	command := "fpusim export " + unit.Name + " --style " + f.style
	if top != defaultTop {
		command += " --top " + top
	}
	if f.noPowerUp {
		command += " --no-power-up"
	}
	return command
}

func portLines(unit *device.Device) []string {
	var ops, modes []string
	for _, op := range unit.Operations {
		ops = append(ops, fmt.Sprint(op.Code, " ", op.Op))
	}
	for _, mode := range unit.Modes {
		modes = append(modes, fmt.Sprint(mode.Code, " ", mode.Rounding))
	}
	meanings := map[string]string{
		"rst":         "synchronous reset, active high",
		"in_valid":    "an operation is offered",
		"in_ready":    "an edge with this and in_valid high accepts the inputs, which may then change",
		"out_valid":   "result and flags are valid",
		"out_ready":   "result and flags hold until an edge with this and out_valid high",
		"op":          strings.Join(ops, ", "),
		"rm":          "rounding: " + strings.Join(modes, ", "),
		"random":      "the bits that stochastic rounding adds",
		"trap_enable": "laid out as flags",
		"result":      "the result",
		"flags":       "from bit 4 down: invalid, divide-by-zero, overflow, underflow, inexact",
		"no_result":   "an invalid operation was trapped",
	}
	const nameColumns, textColumns = 24, 84
	lines := []string{"Ports"}
	add := func(direction, name, meaning string) {
		lead := fmt.Sprintf("  %-4s%-*s", direction, nameColumns-6, name+" ")
		for len(meaning) > textColumns {
			end := strings.LastIndex(meaning[:textColumns], ", ") + 1
			lines, lead, meaning = append(lines, lead+meaning[:end]), strings.Repeat(" ", nameColumns), meaning[end+1:]
		}
		lines = append(lines, lead+meaning)
	}
	if unit.Protocol.Kind != device.Combinational {
		add("in", "clk", "rising edge")
	}
	for i, port := range slices.Concat(unit.Netlist.Inputs, unit.Netlist.Outputs) {
		direction, name, meaning := "in", port.Name, meanings[port.Name]
		if i >= len(unit.Netlist.Inputs) {
			direction = "out"
		}
		if len(port.Nets) > 1 {
			name += fmt.Sprintf("[%d:0]", len(port.Nets)-1)
		}
		if low, isHigh := strings.CutSuffix(port.Name, "_high"); isHigh {
			meaning = "the bits above " + low + ", where a conversion needs them"
		} else if meaning == "" {
			meaning = "an operand"
		}
		add(direction, name, meaning)
	}
	return append(lines, "")
}

func latencyLines(ctx context.Context, unit *device.Device) ([]string, error) {
	switch {
	case unit.Protocol.Kind == device.Combinational:
		return []string{"Latency: none. The unit is combinational."}, nil
	case unit.NeedsProgram != nil:
		return []string{"Latency: that of a program, which 'fpusim run' reports."}, nil
	}
	const samples = 256
	cost, err := reports.CostOfDevice(ctx, unit, reports.Workload{Samples: samples, Seed: 1})
	if err != nil {
		return nil, err
	}
	lines := []string{fmt.Sprintf("Latency, in cycles from acceptance to out_valid, measured on %d typical cases of each operation", samples)}
	for _, op := range unit.Operations {
		work := cost.Ops[op.Op.String()]
		cycles := fmt.Sprint(work.CyclesMin)
		if work.CyclesMax > work.CyclesMin {
			cycles += fmt.Sprint(" to ", work.CyclesMax)
		}
		lines = append(lines, fmt.Sprintf("  %-22s%s", work.Name, cycles))
	}
	return append(lines, "Where a state machine computes, other operands may take more cycles or fewer."), nil
}

func (f *exportFlags) startLines(unit *device.Device) []string {
	switch {
	case unit.Protocol.Kind == device.Combinational:
		return nil
	case f.noPowerUp:
		return []string{"", "No register has a power-up value: hold rst high for one edge before the first operation."}
	}
	return []string{"", "Registers have power-up values, so a simulation or an FPGA starts idle. For a chip, add --no-power-up."}
}
