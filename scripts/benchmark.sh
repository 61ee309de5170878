#!/usr/bin/env bash
# Builds the harness, publishes the tool, measures, and writes the report. See docs/benchmarking.md.
#
#   scripts/benchmark.sh                       the full form, into results/; run it again to resume
#   scripts/benchmark.sh --quick --out FOLDER  the quick form
#   scripts/benchmark.sh --only dc,warm        measures these sections again, and keeps the rest
#   scripts/benchmark.sh --help                every option
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
harness=$root/harness/Spanflow.Harness
tool=$root/artifacts/benchmark-tool

# Standard output is kept for the verdicts.
dotnet build "$harness" -c Release --nologo -v quiet >&2
dotnet publish "$root/solver/Spanflow.Cli" -c Release --use-current-runtime -o "$tool" --nologo -v quiet >&2
executable=$tool/spanflow
[[ -f $executable.exe ]] && executable+=.exe

out=(--out "$root/results")
for argument in "$@"; do
  case $argument in --out | --out=* | --out:* | --quick) out=() ;; esac
done

# Every solver gets one thread; this is how the BLAS under Ipopt is told.
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
exec dotnet "$harness/bin/Release/net10.0/Spanflow.Harness.dll" run --tool "$executable" ${out[@]+"${out[@]}"} "$@"
