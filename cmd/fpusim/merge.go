package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/verify"
)

func init() { commands = append(commands, mergeCommand) }

func mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge CHECKPOINT...",
		Short: "Add up the shards of a verify run or a proof",
		Long: `Add up the shards of a verify run or a proof, from the files that --checkpoint wrote.

It refuses a shard that is missing, unfinished or given twice, and one of
another netlist or of other cases. The report is that of the whole run. A
proof whose shards are unfinished is undecided.`,
		Example: `  fpusim verify --unit e4m3 --op mul --exhaustive --shard 1/2 --checkpoint mul-1.json
  fpusim verify --unit e4m3 --op mul --exhaustive --shard 2/2 --checkpoint mul-2.json
  fpusim merge mul-1.json mul-2.json`,
	}
	verdict := addVerdictFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		if len(paths) == 0 {
			return errors.New("name the files that verify or prove --shard I/N --checkpoint FILE wrote")
		}
		shards := make([]verify.Checkpoint, len(paths))
		for i, path := range paths {
			if shards[i], err = verify.ReadCheckpoint(path); err != nil {
				return err
			}
		}
		if shards[0].Proof != nil {
			return mergeProofs(cmd, shards)
		}
		report, err := verify.Merge(shards)
		if err != nil {
			return err
		}
		return verdict.give(cmd, shards[0].Unit, report, paths)
	}
	return cmd
}

func mergeProofs(cmd *cobra.Command, shards []verify.Checkpoint) error {
	if cmd.Flags().Changed("junit") {
		return errors.New("--junit goes with the shards of a verify run, and these are of a proof")
	}
	proof, err := verify.MergeProofs(shards)
	if err != nil {
		return err
	}
	asJSON, _ := cmd.Flags().GetBool("json")
	return giveUnitProof(cmd, proof, asJSON)
}
