package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports"
)

func init() { commands = append(commands, compareCommand) }

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare UNIT...",
		Short: "Put units side by side on operations or scenarios: cycles, time, area, energy and error",
		Example: `  fpusim compare binary32:small binary32 binary32:fast --plot cycles.png
  fpusim compare binary16 binary32 binary64 --scenario newton --plot cost.svg --chart cycles,area,error
  fpusim compare f16 f32 f64 --with div=restoring --with div=srt4 --op div --plot width.pdf --chart width
  fpusim compare adder.v binary32:small binary32:fast --with ops=add
  fpusim compare e4m3fn:h100 e4m3fn:dot=32 binary16:h100 --operands a.npy,b.npy --plot error.png`,
		Args:              needsUnits("units, such as binary32:small binary32:fast", cobra.MinimumNArgs(1)),
		ValidArgsFunction: completeUnits,
	}
	load := addWorkloadFlags(cmd, "add, mul and div")
	output := addReportFlags(cmd,
		[]string{"designs", "work", "states", "overview", "product"},
		slices.Concat([]string{"cycles", "states", "histogram", "time", "energy", "error", "area", "width", "mantissa"}, productCharts))
	variants := cmd.Flags().StringArray("with", nil, "add these `items` to every unit of the catalogue; give it again for another variant of each")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := refuseArrays(args); err != nil {
			return err
		}
		workload, err := load.workload(cmd)
		if err != nil {
			return err
		}
		if err := output.check(); err != nil {
			return err
		}
		if len(*variants) > 0 && !slices.ContainsFunc(args, func(name string) bool { return !isPath(name) }) {
			return errors.New("--with adds items to units of the catalogue, and there is none; name one too, such as binary32")
		}
		comparison, err := load.compare(cmd, variantsOf(args, *variants), workload)
		if err != nil {
			return err
		}
		return output.present(cmd, comparison, load.inputs...)
	}
	return cmd
}

func (f *workloadFlags) compare(cmd *cobra.Command, names []string, w reports.Workload) (_ *reports.Comparison, err error) {
	devices := make([]*device.Device, len(names))
	for i, name := range names {
		if devices[i], err = f.open(cmd, name, w); err != nil {
			return nil, err
		}
	}
	return reports.CompareDevices(cmd.Context(), devices, w)
}

// variantsOf names each unit of the catalogue with each list of items, and any other as it is.
func variantsOf(units, variants []string) (names []string) {
	for _, name := range units {
		if len(variants) == 0 || isPath(name) {
			names = append(names, name)
			continue
		}
		separator := ":"
		if strings.Contains(name, ":") {
			separator = ","
		}
		for _, items := range variants {
			names = append(names, name+separator+items)
		}
	}
	return names
}

// refuseArrays catches the second file of --operands a.npy b.npy, which stands among the units.
func refuseArrays(units []string) error {
	for _, name := range units {
		if extension := strings.ToLower(filepath.Ext(strings.TrimSuffix(name, ".T"))); extension == ".npy" || extension == ".csv" {
			return fmt.Errorf("%s is an array, not a unit; join two arrays with a comma, as in --operands a.npy,b.npy", name)
		}
	}
	return nil
}
