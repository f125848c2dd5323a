package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

func init() { commands = append(commands, verifyCommand) }

// verifyFlags holds the flags that are text until they are checked, and the rest in place.
type verifyFlags struct {
	unit, ops, modes, soak, random, shard, checkpoint string

	plan    verify.Plan
	options verify.Options
	verdict *verdictFlags
}

func verifyCommand() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify [--unit U] [FILE... | - | --soak (N | DURATION) | --random N | --exhaustive]",
		Short: "Check a unit's gates against test vectors or an exact reference",
		Long: `Check a unit's gates against test vectors or an exact reference.

The unit is one of the catalogue, or your own design or its description. With no
source of cases, it gets the corners and then a soak of two seconds. Mismatches are sorted
into kinds, and one of each is made simple and printed with the command that replays it.

In a soak, gates draw hard cases and judge the answers, many times faster than --random
does with the reference. A soak by duration prints the count that repeats it.

Files are TestFloat's, FPgen's, decTest or CSV, plain or gzipped; - is standard input.
A name such as f32_add.rne.tv.gz or f16_mul_minMag.txt gives the operation and mode of
rows of hex. A header or --columns says what each row holds. Vectors that are not for
the unit are skipped, and counted with the reason. With no --unit, a file of hex goes to
the unit that it names: e4m3fn.from_f32.txt to e4m3fn, and h100.binary16.binary32.txt to
the dot product binary16:h100.

The exit status is 1 after a mismatch, and 2 if no case was checked.`,
		Example: `  fpusim verify --unit adder.v
  fpusim verify --unit binary32:ops=div --soak 1e6
  fpusim verify --unit binary32:small --random 100000
  fpusim verify --unit e4m3 --op div --exhaustive
  fpusim verify --unit binary32 --strict f32_*.tv.gz
  fpusim verify tensor-cores/*.txt.gz
  testfloat_gen -rmin f64_mul | fpusim verify --unit binary64 --op mul --round rdn -
  fpusim verify --unit binary16 --op fma --columns a,b,c,skip,result,flags fma.tv
  fpusim verify --unit binary16 --op add --exhaustive --shard 3/8 --checkpoint add-3.json`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.unit, "unit", "binary32", "the `UNIT`, as FORMAT[:ITEM,...], or your own design or its description")
	flags.StringVar(&f.ops, "op", "", "only these `OPS`, joined by +; or what a TestFloat file holds")
	flags.StringVar(&f.modes, "round", "", "only these rounding `MODES`, joined by +; or that of a TestFloat file")
	flags.BoolVar(&f.plan.Strict, "strict", false, "in files and for your own design, compare the bits of NaNs and of invalid integers too")
	flags.StringVar(&f.plan.Columns, "columns", "", "what the rows of the files hold, as a `LIST` such as a,b,c,skip,result,flags")
	flags.StringVar(&f.soak, "soak", "", "check `N` cases that never leave the engine's lanes, such as 1e9, or for a time, such as 30s or 2h")
	flags.BoolVar(&f.plan.Corners, "corners", false, "check every combination of special and boundary values, before any soak")
	flags.StringVar(&f.random, "random", "", "check `N` generated cases, such as 100000 or 1e9")
	flags.Uint64Var(&f.plan.Seed, "seed", 1, "which generated cases")
	flags.BoolVar(&f.plan.Exhaustive, "exhaustive", false, "check every value of every operand")
	flags.StringVar(&f.shard, "shard", "1/1", "check only part `I/N` of the cases")
	flags.StringVar(&f.checkpoint, "checkpoint", "", "keep progress in `FILE` and resume from it; merge reads these files")
	flags.BoolVar(&f.options.Coverage, "coverage", false, "list FSM transitions never taken and nets never toggled")
	flags.BoolVar(&f.options.Faults, "faults", false, "list the stuck-at faults that the cases miss")
	flags.IntVar(&f.options.Threads, "threads", 0, "how many threads to use (default all cores)")
	f.verdict = addVerdictFlags(cmd)
	offer(cmd, "unit", completeUnits)
	offerChoices(cmd, "op", namesOf(format.Ops()))
	offerChoices(cmd, "round", namesOf(format.AllRoundings()))
	return cmd
}

const (
	maxThreads  = 1024
	defaultSoak = 2 * time.Second
)

var errSeedless = errors.New("--seed goes with --random or --soak, or with --exhaustive on a unit that rounds stochastically")

func (f *verifyFlags) parse(cmd *cobra.Command, files []string) (err error) {
	given := cmd.Flags().Changed
	if len(files) == 0 && !f.plan.Exhaustive && !slices.ContainsFunc([]string{"columns", "soak", "corners", "random"}, given) {
		f.plan.Corners, f.plan.SoakFor = true, defaultSoak
	}
	switch {
	case given("seed") && !given("random") && !given("soak") && f.plan.SoakFor == 0 && !f.plan.Exhaustive:
		return errSeedless
	case given("columns") && f.plan.Columns == "":
		return errors.New("--columns is empty; give a list such as a,b,result,flags")
	case given("threads") && (f.options.Threads < 1 || f.options.Threads > maxThreads):
		return fmt.Errorf("--threads is %d; choose from 1 to %d", f.options.Threads, maxThreads)
	}
	f.plan.Files, f.plan.Stdin = files, cmd.InOrStdin()
	if given("random") {
		if f.plan.Random, err = parseCaseCount(f.random); err != nil {
			return err
		}
	}
	if given("soak") {
		if f.plan.Soak, f.plan.SoakFor, err = parseSoak(f.soak); err != nil {
			return err
		}
	}
	if f.plan.Ops, err = parseJoined(f.ops, opParser(cmd, f.unit)); err != nil {
		return err
	}
	if f.plan.Modes, err = parseJoined(f.modes, format.ParseRounding); err != nil {
		return err
	}
	f.plan.Shard, err = verify.ParseShard(f.shard)
	return err
}

func parseJoined[T any](list string, parse func(string) (T, error)) (items []T, err error) {
	for _, name := range strings.FieldsFunc(list, func(r rune) bool { return r == '+' || r == ',' }) {
		item, err := parse(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

var caseCountPattern = regexp.MustCompile(`^[\d_.]+([eE]\d\d?)?$`)

func parseCaseCount(text string) (uint64, error) {
	if caseCountPattern.MatchString(text) {
		if n, ok := new(big.Rat).SetString(text); ok && n.IsInt() && n.Sign() > 0 && n.Num().IsUint64() {
			return n.Num().Uint64(), nil
		}
	}
	return 0, fmt.Errorf("--random is %q; give a whole number of cases from 1 to 1e19, such as 100000 or 1e9", text)
}

func parseSoak(text string) (uint64, time.Duration, error) {
	if cases, err := parseCaseCount(text); err == nil {
		return cases, 0, nil
	}
	if duration, err := time.ParseDuration(text); err == nil && duration > 0 {
		return 0, duration, nil
	}
	return 0, 0, fmt.Errorf("--soak is %q; give a whole number of cases from 1 to 1e19, such as 1e9, or a time, such as 500ms, 30s, 10m or 2h", text)
}

func keepCheckpoint(options *verify.Options, path string, inputs []string) error {
	if outfile.IsStream(path) {
		return fmt.Errorf("--checkpoint needs a file that can be read back and replaced, and %s is a stream", path)
	}
	stored, err := verify.ReadCheckpoint(path)
	if err == nil {
		options.Resume = &stored
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	options.Save = func(c verify.Checkpoint) error {
		return outfile.Write(path, func(w io.Writer) error { return printJSON(w, c) }, inputs...)
	}
	return nil
}

// open returns what runs the check and names its unit, and the files that the unit is made from.
func (f *verifyFlags) open(cmd *cobra.Command) (check func() (string, verify.Report, error), sources []string, err error) {
	if unit := f.unit; len(f.plan.Files) > 0 && unit != "" && !isPath(unit) {
		if !cmd.Flags().Changed("unit") {
			unit = ""
		}
		return func() (string, verify.Report, error) {
			return verify.CheckFiles(cmd.Context(), unit, f.plan, f.options)
		}, nil, nil
	}
	d, err := openUnit(cmd, f.unit, f.plan.Ops...)
	if err != nil {
		return nil, nil, err
	}
	if f.plan.Exhaustive && cmd.Flags().Changed("seed") && len(d.Ports.Random.Nets) == 0 {
		return nil, nil, errSeedless
	}
	return func() (string, verify.Report, error) {
		report, err := verify.CheckDevice(cmd.Context(), d, f.plan, f.options)
		return d.Name, report, err
	}, sourcesOf(d), nil
}

func (f *verifyFlags) run(cmd *cobra.Command, files []string) error {
	if err := f.parse(cmd, files); err != nil {
		return err
	}
	check, sources, err := f.open(cmd)
	if err != nil {
		return err
	}
	inputs := slices.Concat(sources, files)
	if f.checkpoint != "" {
		if err := keepCheckpoint(&f.options, f.checkpoint, inputs); err != nil {
			return err
		}
	}
	if (f.plan.Soak > 0 || f.plan.SoakFor > 0) && os.Getenv("GOGC") == "" {
		// Compiling makes most of a soak's garbage, and with it the peak of its memory.
		debug.SetGCPercent(40)
	}
	progress := newCaseProgress(cmd.ErrOrStderr())
	f.options.Progress, f.options.Note = progress.show, progress.note
	name, report, err := check()
	progress.clear()
	if err != nil && report.Mismatches > 0 && cmd.Context().Err() != nil {
		// This is no verdict, so it stays off standard output.
		_ = printVerdict(cmd.ErrOrStderr(), name+", so far", report, false)
	}
	if cmd.Context().Err() != nil && err != nil && f.checkpoint != "" {
		progress.note("the same command resumes from " + f.checkpoint)
	}
	if err != nil {
		return err
	}
	return f.verdict.give(cmd, name, report, append(inputs, f.checkpoint))
}
