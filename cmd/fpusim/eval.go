package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
)

func init() { commands = append(commands, evalCommand) }

type evalFlags struct {
	unit, round, trap      string
	explain                explanation
	seed                   uint64
	random                 string
	precededBy, followedBy []string
	sequence               sim.Sequence
	json                   *bool
	waves                  *waveFlags
}

func evalCommand() *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval OP OPERAND...",
		Short: "Run one operation on a unit's gates",
		Long: `Run one operation on a unit's gates, and print its result, flags and cycles.

An operand is decimal (-1.5e3, 1.5f), a hex or binary float (0x1.8p0, 0b1.101),
raw bits (0x3fc00000), fields in quotes ("0 10000 1000000000"), inf, nan or snan.
A dot product takes a0.. b0.. c, and then any scales.
'fpusim list' names the units and the operations.`,
		Example: `  fpusim eval add 0.1 0.2 --unit binary64
  fpusim eval div -1 3 --unit binary16:small,ops=div --round rdn --explain
  fpusim eval dot 1 2 3 4 0.5 --unit e4m3fn:dot=2
  fpusim eval mul 1e30 1e30 --unit binary32:traps=on --trap overflow
  fpusim eval add 1.9999999 1e-7 --unit binary32:small --timed --vcd add.vcd`,
		// Cobra would take -1.5 for a flag, but it must parse in order to complete.
		DisableFlagParsing: !slices.Contains(os.Args, cobra.ShellCompRequestCmd) && !slices.Contains(os.Args, cobra.ShellCompNoDescRequestCmd),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return namesOf(format.Ops()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			args, err := parseAroundNegatives(cmd, args)
			if err != nil {
				return withFlagChoices(cmd, err)
			}
			if help, _ := cmd.Flags().GetBool("help"); help {
				return cmd.Help()
			}
			return f.run(cmd, args)
		},
	}
	cmd.Flags().StringVar(&f.unit, "unit", "binary32", "the `UNIT`, as FORMAT[:ITEM,...], or your own design or its description")
	cmd.Flags().StringVar(&f.round, "round", "", "the rounding `MODE`: "+strings.Join(namesOf(format.AllRoundings()), ", ")+" (default rne, or the unit's first mode)")
	cmd.Flags().StringVar(&f.trap, "trap", "none", "enable the traps of these `FLAGS`, such as overflow+invalid or all; needs traps=on")
	addExplainFlag(cmd, &f.explain)
	addSeedFlag(cmd, &f.seed)
	cmd.Flags().StringVar(&f.random, "random", "", "set the random `BITS` of stochastic rounding, as in 200, 0xc8 or 0b11001000")
	cmd.Flags().StringArrayVar(&f.precededBy, "preceded-by", nil, "first run this `OPERATION`, such as 'add 1 2 rtz' or 'add 1 2 stochastic random=200'; may be given again")
	cmd.Flags().StringArrayVar(&f.followedBy, "followed-by", nil, "offer this `OPERATION` right behind; may be given again")
	cmd.Flags().Uint64Var(&f.sequence.Stalls, "stalls", 0, "make the host stall in pattern `N`, as verify's replays do")
	cmd.Flags().Uint64Var(&f.sequence.PowerUp, "power-up", 0, "start a design's uninitialized registers in state `N`: 0 all low, 1 all high, others random")
	f.json, f.waves = jsonFlag(cmd), addWaveFlags(cmd)
	offer(cmd, "unit", completeUnits)
	offerChoices(cmd, "round", namesOf(format.AllRoundings()))
	offerChoices(cmd, "trap", append((^format.Flags(0)).Names(), "all"))
	return cmd
}

// parseAroundNegatives parses the flags and returns the other arguments. Only
// -h and words that start with two dashes are flags.
func parseAroundNegatives(cmd *cobra.Command, args []string) ([]string, error) {
	var flags, others []string
	for i := 0; i < len(args); i++ {
		name, isLong := strings.CutPrefix(args[i], "--")
		switch flag := cmd.Flags().Lookup(name); {
		case args[i] == "--":
			return append(others, args[i+1:]...), cmd.Flags().Parse(flags)
		case args[i] == "--explain" && i+1 < len(args) && slices.Contains(explanations, explanation(args[i+1])):
			return nil, fmt.Errorf("write --explain=%s, with an equals sign", args[i+1])
		case isLong && flag != nil && flag.NoOptDefVal == "" && i+1 < len(args):
			flags = append(flags, args[i], args[i+1])
			i++
		case isLong || args[i] == "-h":
			flags = append(flags, args[i])
		default:
			others = append(others, args[i])
		}
	}
	return others, cmd.Flags().Parse(flags)
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	e, err := f.prepare(cmd, args)
	if err != nil {
		return err
	}
	for i, text := range args[1:] {
		for _, note := range format.OperandNotes(e.Operands[i], text, e.c.Mode) {
			fmt.Fprintf(cmd.ErrOrStderr(), "note: %s: %s\n", operandLabel(e.device, i), note)
		}
	}
	if len(f.sequence.Cases) == 1 {
		e.latched = &outputLatch{port: e.device.Ports.Result}
		f.waves.observers = []sim.Observer{e.latched}
	}
	if f.explain != unexplained {
		if e.workings, err = f.watch(&e); err != nil {
			return err
		}
	}
	return f.waves.record(cmd, e.device, nil, func(observers ...sim.Observer) error {
		if e.result, err = f.simulate(cmd.Context(), e, observers); err != nil {
			return err
		}
		e.result.Result = e.device.Trim(e.result.Result, e.Result)
		if *f.json {
			return printJSON(cmd.OutOrStdout(), e.object(f.waves.simulation))
		}
		return e.print(cmd.OutOrStdout())
	})
}

func (f *evalFlags) prepare(cmd *cobra.Command, args []string) (e evaluation, err error) {
	if len(args) == 0 {
		if e.device, err = openUnit(cmd, f.unit); err != nil {
			return e, err
		}
		return e, fmt.Errorf("give an operation and its operands, such as: fpusim eval add 1 2; %s has %s",
			e.device, strings.Join(namesOf(e.device.Ops()), ", "))
	}
	op, err := opParser(cmd, f.unit)(args[0])
	if err != nil {
		return e, err
	}
	if e.device, err = openUnit(cmd, f.unit, op); err != nil {
		return e, err
	}
	if e.c, err = f.settings(e.device); err != nil {
		return e, err
	}
	e.c.Op = op
	if err := parseOperands(e.device, &e.c, args[1:]); err != nil {
		return e, err
	}
	e.Operation, _ = e.device.Operation(op) // it has just taken the operands

	port, err := f.drawRandomBits(cmd, &e)
	if err != nil {
		return e, err
	}
	before, err := parseNeighbours(port, "preceded-by", f.precededBy, e.c)
	if err != nil {
		return e, err
	}
	behind, err := parseNeighbours(port, "followed-by", f.followedBy, e.c)
	if err != nil {
		return e, err
	}
	f.sequence.Cases = slices.Concat(before, []format.Case{e.c}, behind)
	return e, nil
}

func (f *evalFlags) simulate(ctx context.Context, e evaluation, observers []sim.Observer) (sim.Result, error) {
	if len(f.sequence.Cases) == 1 && f.sequence.Stalls == 0 {
		return sim.EvalDevice(ctx, driver.PoweredUp(e.device, f.sequence.PowerUp), e.c, observers...)
	}
	results, err := sim.EvalSequence(ctx, e.device, f.sequence, observers...)
	// It does not matter here whether the operations behind finish.
	if at := len(f.precededBy); at < len(results) && (err == nil || errors.Is(err, sim.ErrHang)) {
		return results[at], nil
	}
	return sim.Result{}, err
}
