#!/usr/bin/env bash
# Submits a simulate or a count as a Slurm job array, and a merge that waits for it.
#
#   submit.sh SHARDS FOLDER simulate|count FLAG... [-- MERGE-FLAG...]
#
# FOLDER gets the parts, checkpoints and logs, and merge's printed result in merge.out.
# Submit the same command again to finish parts that ran out of time. Set TTESS to the
# program if it is not on the PATH, and sbatch's own SBATCH_* variables for time,
# partition and account. The last line printed is the id of the merge job.
set -euo pipefail

if [ $# -lt 3 ] || ! [[ $1 =~ ^[1-9][0-9]*$ ]]; then
  sed -n '2,9s/^# \?//p' "$0" >&2
  exit 2
fi
shards=$1
folder=$2
shift 2
command=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do
  command+=("$1")
  shift
done
[ $# -eq 0 ] || shift
ttess=$(command -v "${TTESS:-ttess}") || { echo "submit.sh: ${TTESS:-ttess} is not on the PATH" >&2; exit 1; }
mkdir -p "$folder"

array=$(sbatch --parsable --array="1-$shards" --output="$folder/part-%a.log" --open-mode=append \
  "$(dirname "$0")/part.sbatch" "$ttess" "$shards" "$folder" "${command[@]}")

# The merge runs whatever became of the parts, so that it can name those that are missing.
sbatch --parsable --job-name=ttess-merge --dependency="afterany:${array%%;*}" --output="$folder/merge.out" --error="$folder/merge.log" \
  --wrap="$(printf '%q ' "$ttess" merge "$@")$(printf %q "$folder")/part-*.ttess"
