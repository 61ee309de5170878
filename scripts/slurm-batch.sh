#!/usr/bin/env bash
# Runs spanflow batch as a Slurm job array, with a merge that depends on it. See docs/batch.md.
set -euo pipefail

usage() {
  cat <<'END'
usage: slurm-batch.sh CASE TABLE DIR SHARDS [BATCH OPTION...] [-- SBATCH OPTION...]

Submits the shards that have work left and are not in the queue, and a merge that waits for them.
Call it again with the same arguments to finish a study. SPANFLOW names the tool, if it is not spanflow on the PATH.

  slurm-batch.sh grid.m year.csv study 16 --security n-1 -- --cpus-per-task=8 --time=1:00:00
END
}

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 1
}

# The jobs run this same file and get their command as arguments, so no shell ever parses a path.
case ${1-} in
  --run-shard)
    # Where Slurm does not confine a task, .NET would take every core of the node.
    export DOTNET_PROCESSOR_COUNT=${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}
    exec "${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$2"
    ;;
  --run-merge) exec "${@:2}" ;;
  -h | --help) usage && exit ;;
esac
(($# >= 4)) || { usage >&2 && exit 1; }

absolute() {
  if [[ $2 == /* ]]; then printf -v "$1" %s "$2"; else printf -v "$1" %s "$PWD/$2"; fi
}

joined() {
  local IFS=$1
  printf %s "${*:2}"
}

[[ -f $1 && -f $2 ]] || fail "CASE and TABLE must be files that every node can read: '$1', '$2'."
[[ -n $3 ]] || fail 'DIR is empty. Name a folder that every node can write.'
[[ $4 =~ ^[1-9][0-9]*$ ]] || fail "SHARDS cannot be '$4'. Give a whole number from 1."
command -v sbatch >/dev/null || fail 'There is no sbatch on the PATH. Run this on a login node of the cluster.'
tool=$(command -v -- "${SPANFLOW:-spanflow}") || fail 'spanflow was not found. Install it, or set SPANFLOW to its path.'
absolute tool "$tool"
absolute self "${BASH_SOURCE[0]}"
absolute grid "$1"
absolute table "$2"
absolute out "$3"
shards=$4
shift 4
batch=("$tool" batch "$grid" --scenarios "$table" --out "$out")
while (($#)) && [[ $1 != -- ]]; do
  batch+=("$1")
  shift
done
sbatch_options=("${@:2}")

# Jobs are named after their folder, so the queue itself says what is under way.
mkdir -p "$out"
study=spanflow-$(cd "$out" && pwd -P | cksum | cut -d' ' -f1)
queue() {
  squeue --noheader --array --user="$(id -u)" --name="$1" --format="$2" \
    --states=PENDING,CONFIGURING,RUNNING,SUSPENDED,STOPPED,REQUEUED,REQUEUE_HOLD
}

# The queue is read before the folder: a task that ends in between is then not taken for lost.
queued=$(queue "$study" '%F %K')
merges=$(queue "$study-merge" %A)
missing=$("${batch[@]}" --list-missing "$shards")

# Both are indexed by number, which sorts them and drops repeats.
arrays=()
lost=()
for shard in $missing; do lost[shard]=$shard; done
while read -r array shard; do
  [[ -n $array ]] || continue
  arrays[array]=$array
  unset "lost[$shard]"
done <<<"$queued"

# submit NAME LOG ARGUMENT...
submit() {
  # In a log's path Slurm expands %, unless the path has a backslash, and then drops single backslashes.
  local log="${out//%/%%}/logs/$2.log" id
  [[ $out != *\\* ]] || log="${out//\\/\\\\}/logs/all.log"
  mkdir -p "$out/logs"
  id=$(sbatch --output="$log" --open-mode=append ${sbatch_options[@]+"${sbatch_options[@]}"} \
    --parsable --job-name="$1" "${@:3}") || exit
  printf %s "${id%%;*}"
}

if ((${#lost[@]})); then
  list=$(joined , "${lost[@]}")
  ((${#lost[@]} < shards)) || list=0-$((shards - 1))
  array=$(submit "$study" 'shard-%a' --array="$list" "$self" --run-shard "$shards" "${batch[@]}")
  arrays[array]=$array
  echo "Submitted shards $list of $shards as job $array."
  # An earlier merge would not wait for these.
  for merge in $merges; do scancel --quiet "$merge"; done
elif [[ -n $merges ]]; then
  echo 'Nothing to submit: what is left is in the queue.'
  exit
elif [[ -z $queued && -f $out/summary.csv && -z $(find "$out/" -name '*.rows' -newer "$out/summary.csv") ]]; then
  printf 'Nothing to submit: %s is complete.\n' "$out/summary.csv"
  exit
fi

# After any end, not only success: the merge then names what is missing in its log, and does not wait for ever.
after=()
((${#arrays[@]} == 0)) || after=(--dependency="afterany:$(joined : "${arrays[@]}")")
merge=$(submit "$study-merge" merge ${after[@]+"${after[@]}"} --cpus-per-task=1 \
  "$self" --run-merge "$tool" merge "$out")
printf 'Submitted the merge as job %s. Logs go to %s.\n' "$merge" "$out/logs"
