#!/bin/bash
#SBATCH --time=00:05:00
# The arguments name the outputs, such as --csv result.csv.
exec mskrock merge shards/*.mskrock "$@"
