package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify"
)

func init() { commands = append(commands, proveCommand) }

type proveFlags struct {
	ops, method, shard, checkpoint, fault string

	limit   time.Duration
	strict  bool
	options verify.Options
	asJSON  *bool
}

// pairLimit is how long two units are compared for, unless --timeout says otherwise.
const pairLimit = time.Minute

func proveCommand() *cobra.Command {
	var f proveFlags
	cmd := &cobra.Command{
		Use:   "prove (U | A B)",
		Short: "Prove a unit right on every input, or two units equal, or find operands against that",
		Long: `Prove a unit right on every input, or two units equal, or find operands against that.

One unit, of the catalogue or your own, is proved against the specification: the
result and every flag, for all operands and rounding modes. Each operation gets a
method, such as exhaustion or SAT. With a clock, it is proved too that other
operations and stalls change nothing. SAT needs CaDiCaL (the package cadical), or
else ABC. A counterexample is run on the gates before it is shown.

Two combinational units are proved equal in the operations and modes that both
have. That needs Berkeley's ABC (the package berkeley-abc).

The exit status is 1 after a counterexample, and 2 if something is undecided.`,
		Example: `  fpusim prove adder.v
  fpusim prove binary32:fast --op add+sub
  fpusim prove binary64:fast --op add --shard 3/8 --checkpoint add-3.json
  fpusim prove binary32:fast,stages=0,ops=add binary32:fast,stages=0,ops=add,adder=ripple
  fpusim prove binary16:fast,stages=0,ops=mul binary16:fast,stages=0,ops=mul,tininess=before`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeUnits,
		RunE:              f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.ops, "op", "", "only these `OPS`, joined by +")
	flags.DurationVar(&f.limit, "timeout", 0, "give up after this long, such as 30s or 2h (default no limit for one unit, and 1m for two)")
	flags.StringVar(&f.method, "method", "", "use only this `METHOD`: exhaustion or sat")
	flags.BoolVar(&f.strict, "strict", false, "for your own design, compare the bits of NaNs and of invalid integers too")
	flags.StringVar(&f.shard, "shard", "1/1", "prove only part `I/N` of the cases")
	flags.StringVar(&f.checkpoint, "checkpoint", "", "keep progress in `FILE` and resume from it; merge reads these files")
	flags.IntVar(&f.options.Threads, "threads", 0, "how many cases to prove at once (default all cores)")
	flags.StringVar(&f.fault, "fault", "", "first plant the stuck-at fault `NET=VALUE` in U or B, as verify --faults lists it")
	f.asJSON = jsonFlag(cmd)
	offerChoices(cmd, "op", namesOf(format.Ops()))
	offerChoices(cmd, "method", []string{string(verify.ByExhaustion), string(verify.BySAT)})
	return cmd
}

func (f *proveFlags) run(cmd *cobra.Command, names []string) error {
	if cmd.Flags().Changed("timeout") && f.limit <= 0 {
		return fmt.Errorf("--timeout is %v; give a time such as 30s or 2h", f.limit)
	}
	if len(names) == 1 {
		return f.proveUnit(cmd, names[0])
	}
	for _, flag := range []string{"op", "method", "strict", "shard", "checkpoint", "threads"} {
		if cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s goes with one unit, which is proved against the specification", flag)
		}
	}
	return f.provePair(cmd, names)
}

func (f *proveFlags) provePair(cmd *cobra.Command, names []string) error {
	a, b, err := unitsToProve(cmd, names, f.fault)
	if err != nil {
		return err
	}
	limit := cmp.Or(f.limit, pairLimit)
	ctx, stop := context.WithTimeout(cmd.Context(), limit)
	defer stop()
	proof, err := verify.ProveDevices(ctx, a, b)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("undecided: the time limit of %v ran out; raise --timeout, or try a narrower format or fewer ops", limit)
	}
	if err != nil {
		return err
	}
	if *f.asJSON {
		err = printJSON(cmd.OutOrStdout(), proof)
	} else {
		_, err = io.WriteString(cmd.OutOrStdout(), proofText(proof, a, b, f.fault))
	}
	if err == nil && !proof.Equal {
		err = fmt.Errorf("%w: the units differ", errCheckFailed)
	}
	return err
}

func unitsToProve(cmd *cobra.Command, names []string, fault string) (a, b *device.Device, err error) {
	if a, err = openUnit(cmd, names[0]); err != nil {
		return nil, nil, err
	}
	if b, err = openUnit(cmd, names[1]); err == nil && fault != "" {
		b, err = verify.PlantFault(b, fault)
	}
	return a, b, err
}

func proofText(proof verify.Proof, a, b *device.Device, fault string) string {
	if c := proof.Counterexample; c != nil {
		if fault != "" {
			c.Replays[1] = "with the fault " + fault
		}
		return fmt.Sprintf("counterexample: %s %s, %s\n  A  %v\n     %s\n  B  %v\n     %s\n",
			c.Op, strings.Join(c.Operands, " "), c.Round, c.Answers[0], c.Replays[0], c.Answers[1], c.Replays[1])
	}
	text := fmt.Sprintf("proved equal for all operands and modes of %s\n", strings.Join(proof.Ops, ", "))
	if len(proof.Ops) < max(len(a.Ops()), len(b.Ops())) {
		text += "operations that only one unit has were not compared\n"
	}
	if len(proof.Modes) < max(len(a.Modes), len(b.Modes)) {
		text = strings.Replace(text, "and modes", "and the shared modes ("+strings.Join(proof.Modes, ", ")+")", 1)
	}
	if a.Traps() != b.Traps() {
		text += "only one unit has traps, so they were compared with none enabled\n"
	}
	return text
}
