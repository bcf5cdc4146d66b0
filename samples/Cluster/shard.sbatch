#!/bin/bash
#SBATCH --array=0-7
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
dotnet app/Cluster.dll shard "$SLURM_ARRAY_TASK_ID" shards &
task=$!

# --requeue alone does not cover the time limit. So at the warning, the task saves its paths and asks for another turn, up to 50.
stop() { kill -TERM $task; wait $task; }
trap 'stop && exit 0; ((${SLURM_RESTART_COUNT:-0} < 50)) && scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exit 130' USR1
trap 'stop; exit $?' TERM
wait $task
