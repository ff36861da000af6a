#!/bin/bash
# Runs a study as a Slurm job array, one shard for each task:
#
#   sbatch --array=1-16 experiments/study.slurm PLAN.toml OUT
#   ptct report OUT
#
# Submitting it again resumes unfinished shards. To resubmit only some tasks, give the number of
# shards too: sbatch --array=3,7 experiments/study.slurm PLAN.toml OUT 16
# A task needs 4/3 of the plan's memory_limit; for more than 1.5G, pass --mem-per-cpu to sbatch.
# Set PTCT if the binary is not on the PATH.
#
#SBATCH --job-name=ptct-study
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
#SBATCH --output=ptct-study-%A-%a.log
set -euo pipefail

usage="usage: sbatch --array=1-N study.slurm PLAN.toml OUT [SHARDS]"
plan=${1:?$usage}
out=${2:?$usage}
shard=${SLURM_ARRAY_TASK_ID:?$usage}
shards=${3:-$SLURM_ARRAY_TASK_COUNT}
if [[ $# -lt 3 && ($SLURM_ARRAY_TASK_MIN != 1 || $SLURM_ARRAY_TASK_MAX != "$shards") ]]; then
  echo "the array must be 1-N unless SHARDS is given; $usage" >&2
  exit 2
fi

# Without cgroups ptct sees the whole node, so tell it the job's share.
# A quarter of the memory is kept spare.
threads=${SLURM_CPUS_PER_TASK:-1}
# Slurm sets one of these two. The other may be inherited from the job that submitted this one, and
# nothing tells which is which, so the smaller counts. 0 means no limit.
megabytes=$((${SLURM_MEM_PER_CPU:-0} * threads))
per_node=${SLURM_MEM_PER_NODE:-0}
if ((per_node > 0 && (megabytes == 0 || per_node < megabytes))); then
  megabytes=$per_node
fi
limits=(--threads "$threads")
if ((megabytes > 0)); then
  limits+=(--memory-limit "$((megabytes * 3 / 4))M")
fi

exec "${PTCT:-ptct}" study "$plan" --out "$out/shard-$shard" --shard "$shard/$shards" "${limits[@]}"
