#!/usr/bin/env bash
# Solves a front as a Slurm job array, a shard to a task, and merges the shards in a last job.
#
#     slurm-front.sh MODEL SHARDS FOLDER [flags of nondom solve]
#
# FOLDER gets the logs, the checkpoints and front.json. If tasks run out of time, the same command goes on from there.
# Each submission merges only its own shards, and moves an earlier front.json to front.earlier.json.
# Still earlier ones get numbers.
# Slurm's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply. CPUS is the cores for a task (default 1),
# and NONDOM the program (default: nondom, on the path).
set -euo pipefail
nondom=${NONDOM:-nondom}

# Sets `picked` to those flags, with their values, whose names match the pattern $1.
pick_flags() {
  local pattern=$1
  shift
  picked=()
  while (($#)); do
    if [[ $1 =~ ^--($pattern)= ]]; then
      picked+=("$1")
    elif [[ $1 =~ ^--($pattern)$ && $# -gt 1 ]]; then
      picked+=("$1=$2")
      shift
    fi
    shift
  done
}

# A job of an earlier submission may still be in the queue.
stop_if_superseded() {
  if [[ $(<"$folder/latest") != "$run" ]]; then
    echo "a later submission has taken over $folder" >&2
    exit 1
  fi
}

# Prints the seconds that this task may solve for: what Slurm leaves it, less a quarter or a minute to write its files in.
# sbatch's --signal would not do, because it may come a minute early. To `timeout`, 0 is no limit.
seconds_to_solve() {
  local left
  left=$(squeue --noheader --format=%L --jobs="${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID") || true
  if [[ $left =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
    local days=${BASH_REMATCH[2]:-0} hours=${BASH_REMATCH[4]:-0} minutes=${BASH_REMATCH[5]} seconds=${BASH_REMATCH[6]}
    left=$((((10#$days * 24 + 10#$hours) * 60 + 10#$minutes) * 60 + 10#$seconds))
    echo $((left - (left < 240 ? left / 4 : 60)))
  else
    [[ $left == UNLIMITED ]] || echo "squeue gave no time left, so this task solves until Slurm stops it." >&2
    echo 0
  fi
}

case ${1-} in
--task)
  run=$2 model=$3 shards=$4 folder=$5 index=$SLURM_ARRAY_TASK_ID
  stop_if_superseded
  exec timeout --foreground --preserve-status "$(seconds_to_solve)" \
    "$nondom" solve "$model" --shard "$index/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --checkpoint "$folder/shard-$index.checkpoint" -o "$folder/$run/shard-$index.json" "${@:6}"
  ;;
--merge)
  run=$2 model=$3 folder=$5 status=0
  stop_if_superseded
  pick_flags 'format|objective|sense' "${@:6}"
  "$nondom" merge "$folder/$run"/shard-*[0-9].json --model "$model" ${picked[@]+"${picked[@]}"} \
    -o "$folder/$run/front.json" || status=$?
  stop_if_superseded
  if [[ -e $folder/$run/front.json ]]; then
    mv -v "$folder/$run/front.json" "$folder/front.json"
  fi
  exit "$status"
  ;;
esac

if [[ $# -lt 3 || ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 MODEL SHARDS FOLDER [flags of nondom solve]" >&2
  exit 2
fi
model=$1 shards=$2 folder=$3
[[ -r $model ]] || { echo "cannot read $model" >&2; exit 2; }
mkdir -p "$folder"

run=$(basename "$(mktemp -d "$folder/run.XXXXXX")")
chmod --reference="$folder" "$folder/$run"
echo "$run" >"$folder/latest"
if [[ -e $folder/front.json ]]; then
  mv --backup=numbered "$folder/front.json" "$folder/front.earlier.json"
fi

# nondom refuses a checkpoint of another model, tolerance or shard, so those are put aside.
pick_flags 'format|objective|sense|tolerance' "${@:4}"
problem="$(cksum <"$model") $shards ${picked[*]-}"
if [[ -e $folder/problem && $(<"$folder/problem") != "$problem" ]]; then
  echo "The model, its flags or the number of shards changed, so the run starts afresh." >&2
  for checkpoint in "$folder"/shard-*.checkpoint; do
    [[ ! -e $checkpoint ]] || mv --backup=numbered "$checkpoint" "$checkpoint.earlier"
  done
fi
echo "$problem" >"$folder/problem"

array=$(sbatch --parsable --job-name=nondom --array="1-$shards" --cpus-per-task="${CPUS:-1}" --requeue \
  --output="$folder/shard-%a.log" "$0" --task "$run" "$@")
merge=$(sbatch --parsable --job-name=nondom-merge --dependency="afterany:${array%%;*}" --output="$folder/merge.log" \
  "$0" --merge "$run" "$@")
echo "Job ${array%%;*} solves the shards, and job ${merge%%;*} writes $folder/front.json."
