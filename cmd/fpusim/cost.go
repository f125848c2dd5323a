package main

import (
	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/reports"
)

func init() { commands = append(commands, costCommand) }

func costCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cost UNIT",
		Short: "Show a unit's area, critical path, and cycles, time and energy per operation",
		Example: `  fpusim cost binary32:small,ops=add+mul+div
  fpusim cost binary32 --op div --operands bits --plot div.svg --chart states,histogram
  fpusim cost binary16:fast,ops=add --yosys --liberty cells.lib
  fpusim cost adder.v --html adder.html`,
		Args:              needsUnits("a unit, such as binary32:small or adder.v", cobra.ExactArgs(1)),
		ValidArgsFunction: completeUnits,
	}
	load := addWorkloadFlags(cmd, "all")
	output := addReportFlags(cmd,
		[]string{"summary", "yosys", "modules", "path", "operations", "states", "scenarios", "product"},
		[]string{"states", "cycles", "histogram", "time", "energy", "error", "modules"})
	yosys := cmd.Flags().Bool("yosys", false, "also synthesize with the installed Yosys: for iCE40, or for --liberty")
	liberty := cmd.Flags().String("liberty", "", "the Liberty `file` of the cells to map to; implies --yosys")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		workload, err := load.workload(cmd)
		if err != nil {
			return err
		}
		if err := output.check(); err != nil {
			return err
		}
		unit, err := load.open(cmd, args[0], workload)
		if err != nil {
			return err
		}
		cost, err := reports.CostOfDevice(cmd.Context(), unit, workload)
		if err != nil {
			return err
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
