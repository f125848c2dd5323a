package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports"
)

func init() { commands = append(commands, costCommand) }

var fpgaFamilies = []string{"ice40"}

func costCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cost UNIT",
		Short: "Show a unit's area, critical path, and cycles, time and energy per operation",
		Example: `  fpusim cost binary32:small,ops=add+mul+div
  fpusim cost binary32 --op div --operands bits --plot div.svg --chart states,histogram
  fpusim cost binary16:fast,ops=add --yosys --liberty cells.lib
  fpusim cost binary32:fast,ops=mul --fpga ice40
  fpusim cost adder.v --html adder.html`,
		Args:              needsUnits("a unit, such as binary32:small or adder.v", cobra.ExactArgs(1)),
		ValidArgsFunction: completeUnits,
	}
	load := addWorkloadFlags(cmd, "all")
	output := addReportFlags(cmd,
		[]string{"summary", "fpga", "yosys", "modules", "path", "operations", "states", "scenarios", "product"},
		[]string{"states", "cycles", "histogram", "time", "energy", "error", "modules"})
	yosys := cmd.Flags().Bool("yosys", false, "also synthesize with the installed Yosys: for iCE40, or for --liberty")
	liberty := cmd.Flags().String("liberty", "", "the Liberty `file` of the cells to map to; implies --yosys")
	fpga := cmd.Flags().String("fpga", "", "also place and route for this `family` of FPGA, with the installed Yosys and nextpnr: ice40")
	offerChoices(cmd, "fpga", fpgaFamilies)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		workload, err := load.workload(cmd)
		if err != nil {
			return err
		}
		if err := output.check(); err != nil {
			return err
		}
		if cmd.Flags().Changed("fpga") && !slices.Contains(fpgaFamilies, strings.ToLower(*fpga)) {
			return fmt.Errorf("unknown --fpga %w", &format.ChoiceError{Name: *fpga, Choices: fpgaFamilies})
		}
		unit, err := load.open(cmd, args[0], workload)
		if err != nil {
			return err
		}
		cost, err := reports.CostOfDevice(cmd.Context(), unit, workload)
		if err != nil {
			return err
		}
		if *fpga != "" {
			recording, err := recordingOf(unit)
			if err != nil {
				return err
			}
			if cost.FPGA, err = reports.PlaceAndRoute(cmd.Context(), unit.Netlist, recording); err != nil {
				return err
			}
		}
		if *yosys || *liberty != "" {
			if cost.Synthesis, err = reports.Synthesize(cmd.Context(), unit.Netlist, *liberty); err != nil {
				return err
			}
		}
		return output.present(cmd, cost, append(load.inputs, *liberty)...)
	}
	return cmd
}
