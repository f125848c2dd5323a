package main

import (
	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/reports"
)

func init() { commands = append(commands, compareCommand) }

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare UNIT...",
		Short: "Put units side by side on operations or scenarios: cycles, time, area, energy and error",
		Example: `  fpusim compare binary32:small binary32 binary32:fast --plot cycles.png
  fpusim compare binary16 binary32 binary64 --scenario newton --plot cost.svg --chart cycles,area,error
  fpusim compare f16 f32 f64 --with div=restoring --with div=srt4 --op div --plot width.pdf --chart width`,
		Args:              needsUnits("units, such as binary32:small binary32:fast", cobra.MinimumNArgs(1)),
		ValidArgsFunction: completeUnits,
	}
	load := addWorkloadFlags(cmd, "add, mul and div")
	output := addReportFlags(cmd,
		[]string{"designs", "work", "states", "overview"},
		[]string{"cycles", "states", "histogram", "time", "energy", "error", "area", "width", "mantissa"})
	variants := cmd.Flags().StringArray("with", nil, "add these `items` to every unit; give it again for another variant of each")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		workload, err := load.workload(cmd)
		if err != nil {
			return err
		}
		if err := output.check(); err != nil {
			return err
		}
		specs, err := variantsOf(args, *variants)
		if err != nil {
			return err
		}
		comparison, err := reports.Compare(cmd.Context(), specs, workload)
		if err != nil {
			return err
		}
		return output.present(cmd, comparison, load.scenarios...)
	}
	return cmd
}

// variantsOf returns each unit with each list of items, or as it is if there is none.
func variantsOf(units, variants []string) ([]control.Spec, error) {
	var specs []control.Spec
	for _, name := range units {
		spec, err := control.Parse(name)
		if err != nil {
			return nil, err
		}
		if len(variants) == 0 {
			specs = append(specs, spec)
		}
		for _, items := range variants {
			variant, err := spec.With(items)
			if err != nil {
				return nil, err
			}
			specs = append(specs, variant)
		}
	}
	return specs, nil
}
