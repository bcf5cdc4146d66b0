#!/bin/bash
#SBATCH --array=1-8
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
#SBATCH --requeue
# The arguments are those of `mskrock run`. The 8 is not the array's size, so that one task can be submitted again alone.
mkdir -p shards
exec mskrock run "$@" --shard "$SLURM_ARRAY_TASK_ID/8" --checkpoint "shards/$SLURM_ARRAY_TASK_ID.mskrock"
