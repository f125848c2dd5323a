package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

const maxNamedBits = 8

// reportTiming prints what --timed measured, and fails if the clock was too fast.
func (f *waveFlags) reportTiming(cmd *cobra.Command) error {
	if f.simulation == nil || f.simulation.Report().Cycles == 0 {
		return nil
	}
	out, report := proseOutput(cmd), f.simulation.Report()
	fmt.Fprintf(out, "\nclock period   %d ps (%.4g MHz)\ncritical path  %d ps\n", report.Period, 1e6/float64(report.Period), report.CriticalPath)
	if report.WrongEdges == 0 {
		fmt.Fprintf(out, "settled after  %d ps, in the slowest cycle\n", report.Settling)
	}
	fmt.Fprintf(out, "toggles        %d, of which %d in glitches", report.Toggles, report.Glitches)
	if report.Energy > 0 {
		fmt.Fprintf(out, " (%.0f%% of the switching energy)", 100*report.GlitchEnergy/report.Energy)
	}
	fmt.Fprintln(out)
	if report.WrongEdges == 0 {
		return nil
	}
	bits := strings.Join(report.WrongBits[:min(len(report.WrongBits), maxNamedBits)], ", ")
	if more := len(report.WrongBits) - maxNamedBits; more > 0 {
		bits += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Errorf("%w: a clock period of %d ps is too short: wrong bits were latched at %d of %d edges, first at the end of cycle %d: %s",
		errCheckFailed, report.Period, report.WrongEdges, report.Cycles, report.FirstWrongCycle, bits)
}
