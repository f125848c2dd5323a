package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/reports"
)

func init() { commands = append(commands, exploreCommand) }

func exploreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explore FORMAT[:ITEM,...]...",
		Short: "Try many designs, check each, and show the Pareto front of area against time or error",
		Long: `Try every architecture of a format, check each against the exact reference, and
show the Pareto front: the designs that no other beats in both area and time.

Items after the format stay fixed. The designs hold only the operations that
are measured, unless ops= says otherwise.

With matrices for --operands, or with --max-error, it multiplies them on dot
products instead, and the front is of area against error. It then crosses the
formats, or common ones if none is named, with ways to sum, alignments and
accumulators. An item may list the values to try, as in align=10+13+16.`,
		Example: `  fpusim explore binary32 --op div --plot front.png
  fpusim explore binary16 --op add,mul --throughput --max-area 4000 --html report.html
  fpusim explore bfloat16:small --scenario newton --table designs
  fpusim explore e4m3fn e5m2 --operands a.npy,b.npy --max-error 0.05 --plot error.png`,
		ValidArgsFunction: completeUnits,
	}
	load := addWorkloadFlags(cmd, "add, mul and div")
	output := addReportFlags(cmd,
		[]string{"front", "designs", "skipped"},
		slices.Concat([]string{"pareto", "cycles", "states", "histogram", "time", "energy", "error"}, productCharts))
	var search reports.Search
	cmd.Flags().Float64Var(&search.MaxAreaGE, "max-area", 0, "the largest area, in gate equivalents (`GE`)")
	cmd.Flags().Float64Var(&search.MaxDelayPS, "max-delay", 0, "the longest critical path, in `PS`")
	cmd.Flags().Float64Var(&search.MaxCycles, "max-cycles", 0, "the most `CYCLES` per operation, on average")
	cmd.Flags().Float64Var(&search.MaxTimeNS, "max-time", 0, "the longest time per operation, in `NS`")
	cmd.Flags().Var((*share)(&search.MaxError), "max-error", "name the cheapest dot product with at most this relative RMS `ERROR`, such as 0.01 or 1%")
	cost := cmd.Flags().String("cheapest-in", "area", "the `cost` that ranks dot products: area or energy")
	offerChoices(cmd, "cheapest-in", costs)
	cmd.Flags().BoolVar(&search.Throughput, "throughput", false, "time an operation until the next can start, not until its result")
	checks := cmd.Flags().Uint64("checks", reports.DefaultChecks, "verify each design on `N` random cases; a dot product's default is over its terms")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		flags := cmd.Flags()
		judgesError := flags.Changed("max-error") || flags.Changed("cheapest-in")
		if judgesError && !flags.Changed("operands") {
			load.operands = "normal"
		}
		if err := refuseArrays(args); err != nil {
			return err
		}
		workload, err := load.workload(cmd)
		if err != nil {
			return err
		}
		if judgesError && !workload.IsProduct() {
			return errors.New("--max-error and --cheapest-in judge a matrix product; give --operands normal or arrays, and no --op or --scenario")
		}
		if search.ByEnergy = *cost == "energy"; flags.Changed("checks") {
			search.Checks = *checks
		}
		if err := cmp.Or(allKnown("cost", []string{*cost}, costs), checkSearch(cmd, search), output.check()); err != nil {
			return err
		}
		progress := newCaseProgress(cmd.ErrOrStderr())
		search.Progress = progress.show
		exploration, err := explore(cmd, args, workload, search)
		progress.clear()
		if err != nil {
			return err
		}
		if err := output.present(cmd, exploration, load.inputs...); err != nil {
			return err
		}
		if wrong := exploration.With(reports.Wrong); len(wrong) > 0 {
			return fmt.Errorf("%w: %d designs gave wrong results; see fpusim verify --unit %s --random %d --seed %d",
				errCheckFailed, len(wrong), wrong[0].Unit, wrong[0].Checked, workload.Seed)
		}
		return nil
	}
	return cmd
}

// share is a fraction, which may be written as a percentage.
type share float64

func (s *share) String() string { return fmt.Sprint(float64(*s)) }

// Type implements [pflag.Value].
func (*share) Type() string { return "float64" }

// Set implements [pflag.Value].
func (s *share) Set(text string) error {
	digits, isPercentage := strings.CutSuffix(text, "%")
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return errors.New("give a number, such as 0.01 or 1%")
	}
	if isPercentage {
		x /= 100
	}
	*s = share(x)
	return nil
}

var costs = []string{"area", "energy"}

func explore(cmd *cobra.Command, args []string, w reports.Workload, search reports.Search) (*reports.Exploration, error) {
	if i := slices.IndexFunc(args, isPath); i >= 0 {
		return nil, cannotExplore(cmd, args[i])
	}
	if w.IsProduct() {
		return reports.ExploreProducts(cmd.Context(), args, w, search)
	}
	if err := needsUnits("a format, such as binary32", cobra.ExactArgs(1))(cmd, args); err != nil {
		return nil, fmt.Errorf("%w. With --operands normal or arrays, it takes any number", err)
	}
	base, err := control.Parse(args[0])
	if err != nil {
		return nil, err
	}
	return reports.Explore(cmd.Context(), base, w, search)
}

func cannotExplore(cmd *cobra.Command, name string) error {
	d, err := openUnit(cmd, name)
	if err != nil {
		return err
	}
	return fmt.Errorf("explore varies the catalogue's options, and %s has none; to see it beside the catalogue, try: fpusim compare %[1]s %[2]s:small %[2]s:fast",
		d, d.Format.Name())
}

func checkSearch(cmd *cobra.Command, search reports.Search) error {
	for _, name := range []string{"max-area", "max-delay", "max-cycles", "max-time", "max-error"} {
		if limit, _ := cmd.Flags().GetFloat64(name); cmd.Flags().Changed(name) && (limit <= 0 || math.IsNaN(limit) || name == "max-error" && math.IsInf(limit, 1)) {
			return fmt.Errorf("--%s is %v; give a limit above zero", name, limit)
		}
	}
	if cmd.Flags().Changed("checks") && search.Checks < 1 {
		return fmt.Errorf("--checks is %d; give at least 1", search.Checks)
	}
	return nil
}
