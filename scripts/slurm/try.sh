#!/usr/bin/env bash
# Tries submit.sh on a running Slurm, with ttess on the PATH: a count, and a simulation
# that is cancelled and submitted again. Each must equal the result of one machine.
set -euo pipefail
submit=$(cd "$(dirname "$0")" && pwd)/submit.sh
cd "$(mktemp -d -p "$PWD")"
trap 'rm -rf "$PWD"' EXIT
finish() { while squeue --noheader --jobs="$1" --format=%i 2>/dev/null | grep -q .; do sleep 0.3; done; }

finish "$("$submit" 3 count count --grid 9x9 --memory 1GB)"
ttess count --grid 9x9 | cmp - count/merge.out

run=(simulate --model fields --cells 60 --samples 8 --thin 8e6 --seed 1)
merge=$("$submit" 2 fields "${run[@]}" -- -o merged.ttess)
for _ in $(seq 600); do
  if grep -qs '%' fields/part-1.log; then break; fi
  sleep 0.1
done
scancel --name=ttess --batch --signal=TERM
finish "$merge"
grep 'holds the run so far' fields/part-1.log
finish "$("$submit" 2 fields "${run[@]}" -- -o merged.ttess)"
grep 'going on from' fields/part-1.log
ttess "${run[@]}" --quiet | cmp - merged.ttess
echo "Slurm gave the results of one machine"
