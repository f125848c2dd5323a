package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/examples"
	"github.com/fpusim/fpusim/reports"
	"github.com/fpusim/fpusim/sim/scenario"
)

// workloadFlags say what cost, compare and explore measure on.
type workloadFlags struct {
	ops, scenarios []string
	operands       operandsValue
	round          string
	samples        int
	seed           uint64
	// inputs are the files that were read, which no output may replace.
	inputs []string
}

// operandsValue is the last --operands, but that a file which follows another joins it.
type operandsValue string

func (o *operandsValue) String() string { return string(*o) }

// Type implements [pflag.Value].
func (*operandsValue) Type() string { return "string" }

// Set implements [pflag.Value].
func (o *operandsValue) Set(text string) error {
	if arrayFile.MatchString(string(*o)) && arrayFile.MatchString(text) {
		text = string(*o) + "," + text
	}
	*o = operandsValue(text)
	return nil
}

var arrayFile = regexp.MustCompile(`(?i)\.(npy|csv|tsv|txt)(\.T)?$|[/\\]`)

// completeOperands leaves what starts no distribution to the shell's names of files.
func completeOperands(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return endings(typed, "", []string{"typical", "bits", "corners", "normal"}), cobra.ShellCompDirectiveDefault
}

func addWorkloadFlags(cmd *cobra.Command, defaultOps string) *workloadFlags {
	f := &workloadFlags{operands: "typical"}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.ops, "op", nil, "the `operations` to measure (default "+defaultOps+")")
	flags.Var(&f.operands, "operands", "their `distribution`: typical, bits, corners or a range such as 1..2; or matrices to multiply: normal[:MxKxN,mean=X,deviation=X], or .npy or CSV files, as A,B")
	flags.StringVar(&f.round, "round", format.NearestEven.String(), "the rounding `mode`")
	flags.IntVar(&f.samples, "samples", reports.DefaultSamples, "cases to draw for each operation; a scenario is counted in full, and so is a product's error")
	flags.Uint64Var(&f.seed, "seed", 0, "draws other cases")
	flags.StringArrayVar(&f.scenarios, "scenario", nil, "measure on this `scenario`, a file or a bundled name; give it again for another")
	cmd.MarkFlagsMutuallyExclusive("scenario", "operands")
	cmd.MarkFlagsMutuallyExclusive("scenario", "round")
	offer(cmd, "scenario", completeScenarios)
	offerChoices(cmd, "op", namesOf(format.Ops()))
	offer(cmd, "operands", completeOperands)
	offerChoices(cmd, "round", namesOf(format.AllRoundings()))
	return f
}

func (f *workloadFlags) workload(cmd *cobra.Command) (w reports.Workload, err error) {
	w = reports.Workload{Samples: f.samples, Seed: f.seed}
	if f.samples < 1 || f.samples > reports.MaxSamples {
		return w, fmt.Errorf("--samples is %d; choose from 1 to %d", f.samples, reports.MaxSamples)
	}
	if w.Ops, err = parseJoined(strings.Join(f.ops, "+"), opParser(cmd, cmd.Flags().Args()...)); err != nil {
		return w, err
	}
	for _, name := range f.scenarios {
		s, err := load(cmd, examples.Scenarios, name, scenario.Parse)
		if err != nil {
			return w, err
		}
		w.Scenarios, f.inputs = append(w.Scenarios, s), append(f.inputs, name)
	}
	if w.Rounding, err = format.ParseRounding(f.round); err != nil {
		return w, err
	}
	w.Operands, err = reports.ParseOperands(string(f.operands))
	f.inputs = append(f.inputs, w.Operands.Files()...)
	return w, err
}

// open returns a unit that can run the workload.
func (f *workloadFlags) open(cmd *cobra.Command, name string, w reports.Workload) (*device.Device, error) {
	wanted := slices.Clone(w.Ops)
	if spec, err := control.Parse(name); err == nil {
		for _, s := range w.Scenarios {
			wanted = append(wanted, s.OptionalOps(spec)...)
		}
	}
	d, err := openUnit(cmd, name, wanted...)
	if err != nil {
		return nil, err
	}
	f.inputs = append(f.inputs, sourcesOf(d)...)
	if cmd.Flags().Changed("round") {
		_, err = d.Mode(w.Rounding)
	}
	return d, err
}
