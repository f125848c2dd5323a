#!/usr/bin/env bash
# Runs one shard of a verify run, or of a proof, as a task of a Slurm job array:
#
#   sbatch --array=1-64 shard.sbatch results --unit binary16:ops=div --exhaustive
#   fpusim merge results/shard-*.json
#   sbatch --array=1-16 shard.sbatch proof prove binary64:fast --op add+mul
#
# With --soak N the tasks share the cases, and with --soak 8h each soaks that long.
# The folder must be one that all nodes share. A task that is requeued or
# submitted again resumes from its checkpoint. To submit only some again, say
# how many there are in all: SHARDS=64 sbatch --array=7,12-15 ...
#
#SBATCH --job-name=fpusim-verify
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

folder=${1:?give a folder for the checkpoints, then the arguments of fpusim verify, or prove and its arguments}
shift
[ "${1:-}" = prove ] || set -- verify "$@"
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}

mkdir -p -- "$folder"
exec "${FPUSIM:-fpusim}" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
	--shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --checkpoint "$folder/shard-$shard.json"
