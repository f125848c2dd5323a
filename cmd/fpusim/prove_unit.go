package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/verify"
)

// proveUnit proves one unit against the specification.
func (f *proveFlags) proveUnit(cmd *cobra.Command, name string) (err error) {
	if cmd.Flags().Changed("threads") && (f.options.Threads < 1 || f.options.Threads > maxThreads) {
		return fmt.Errorf("--threads is %d; choose from 1 to %d", f.options.Threads, maxThreads)
	}
	plan := verify.ProofPlan{Strict: f.strict, Method: verify.ProofMethod(f.method), Fault: f.fault}
	if plan.Ops, err = parseJoined(f.ops, opParser(cmd, name)); err != nil {
		return err
	}
	if plan.Shard, err = verify.ParseShard(f.shard); err != nil {
		return err
	}
	d, err := openUnit(cmd, name, plan.Ops...)
	if err == nil && f.checkpoint != "" {
		err = keepCheckpoint(&f.options, f.checkpoint, sourcesOf(d))
	}
	if err != nil {
		return err
	}

	ctx := cmd.Context()
	if cmd.Flags().Changed("timeout") {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, f.limit)
		defer stop()
	}
	progress := newCaseProgress(cmd.ErrOrStderr())
	f.options.Progress, f.options.Note = progress.show, progress.note
	if plan.Shard.Count > 1 && f.checkpoint == "" {
		progress.note("without --checkpoint, this shard leaves nothing to merge")
	}
	proof, err := verify.ProveUnit(ctx, d, plan, f.options)
	progress.clear()
	if err != nil && proof.Ops != nil {
		// This is no verdict, so it stays off standard output.
		fmt.Fprint(cmd.ErrOrStderr(), unitProofText(proof))
		if f.checkpoint != "" {
			progress.note("the same command resumes from " + f.checkpoint)
		}
	}
	if err != nil {
		return err
	}
	return giveUnitProof(cmd, proof, *f.asJSON)
}

// giveUnitProof prints a verdict, and returns what sets the exit status.
func giveUnitProof(cmd *cobra.Command, proof verify.UnitProof, asJSON bool) (err error) {
	if asJSON {
		err = printJSON(cmd.OutOrStdout(), proof)
	} else {
		_, err = io.WriteString(cmd.OutOrStdout(), unitProofText(proof))
	}
	switch {
	case err != nil || proof.Proved || proof.ShardClosed:
		return err
	case proof.Example != nil:
		return fmt.Errorf("%w: refuted: %s", errCheckFailed, opsThatAre(verify.Refuted, proof))
	}
	return errors.New("undecided: " + opsThatAre(verify.Undecided, proof))
}

func opsThatAre(verdict verify.Verdict, proof verify.UnitProof) string {
	var names []string
	for _, op := range proof.Ops {
		if op.Verdict == verdict {
			names = append(names, op.Op)
		}
	}
	return strings.Join(names, ", ")
}

func unitProofText(proof verify.UnitProof) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, op := range proof.Ops {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", op.Op, op.Verdict, op.Method, shareText(op))
	}
	_ = table.Flush() // a string cannot fail
	for _, op := range proof.Ops {
		if m := op.Example; m != nil {
			fmt.Fprintf(&text, "\ncounterexample: %s\n", exampleText(*m))
			printAnswers(&text, *m)
		}
	}
	if opsThatAre(verify.Proved, proof) != "" {
		for _, assumed := range proof.Assumes {
			fmt.Fprintln(&text, "assumed:", assumed)
		}
	}
	unit := proof.Unit
	if proof.Fault != "" {
		unit += " with the fault " + proof.Fault
	}
	switch {
	case proof.Proved && len(proof.LeftOut) > 0:
		fmt.Fprintf(&text, "%s: %s proved for all operands and modes; %s left out by --op\n",
			unit, opsThatAre(verify.Proved, proof), counted(uint64(len(proof.LeftOut)), "other operation", "other operations"))
	case proof.Proved:
		fmt.Fprintf(&text, "%s: proved for all operands and modes\n", unit)
	case proof.ShardClosed:
		fmt.Fprintf(&text, "%s: shard %v has closed its cases; merge gives the verdict\n", unit, proof.Shard)
	}
	return text.String()
}

func shareText(op verify.OpProof) string {
	switch {
	case op.Verdict == verify.Refuted:
		return "see below"
	case op.Verdict == verify.Proved:
		return counted(uint64(op.Cases), "case", "cases")
	case op.Cases == 0:
		return op.Reason
	}
	return fmt.Sprintf("%d of %d cases closed (%d%%): %s", op.Closed, op.Cases, 100*op.Closed/op.Cases, op.Reason)
}
