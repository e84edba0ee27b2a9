#!/bin/bash
# Runs one campaign once per array task, with the task's number as the seed. A last job then merges
# the runs into the campaign's results file, NAME.h5, and draws NAME.pdf. Each task's own file is
# NAME.seeds/SEED.h5; a later array with other numbers adds to them.
#
#     sbatch [--array=1-100 --time=2:00:00 ...] array.sbatch CAMPAIGN.cfg [OPTIONS OF stbcsim run]

#SBATCH --array=1-8
#SBATCH --ntasks=1
#SBATCH --time=04:00:00
#SBATCH --job-name=stbcsim
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this script, so it has to be asked where site.sh lies.
script=$(scontrol show job "${SLURM_JOB_ID:-0}" 2>/dev/null | sed -n 's/^ *Command=\(.*\.sbatch\)\( .*\)\?$/\1/p')
site=${STBCSIM_SITE:-$(dirname -- "${script:-$0}")/site.sh}
if [[ -n ${STBCSIM_SITE:-} || -e $site ]]; then
    export STBCSIM_SITE=$site
    [[ -r $site ]] || { echo "stbcsim: cannot read the site's settings in $site" >&2 && exit 2; }
    # shellcheck source=jobs/site.sh
    . "$site"
fi
program=${STBCSIM:-stbcsim}
plotter=${STBCSIM_PLOT:-$program-plot}
launcher=${STBCSIM_LAUNCHER:-srun --mpi=pmix} # or mpirun; for tasks of several ranks
most_requeues=${STBCSIM_MOST_REQUEUES:-1000}
set -euo pipefail

if (($# < 1)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "Usage: sbatch array.sbatch CAMPAIGN.cfg [OPTIONS OF stbcsim run]" >&2
    exit 2
fi

if [[ $1 == --merge ]]; then
    name=${2%.h5}
    earlier=("${@:3}") # --fresh, or nothing
    [[ $# -gt 2 || ! -e $2 ]] || earlier=("$2")
    "$program" merge --output "$2" "$name.seeds"/*.h5 "${earlier[@]}"
    command -v "$plotter" >/dev/null || plotter=stbcsim-plot
    exec "$plotter" "$2" -o "$name.pdf"
fi

output=$("$program" run "$@" --print-output)
[[ $output == /* ]] || output=$PWD/$output

# A requeued task resumes, whatever its first start was told.
options=() fresh=()
for option; do
    [[ $option != --fresh ]] || fresh=(--fresh)
    [[ $option == --fresh && ${SLURM_RESTART_COUNT:-0} -gt 0 ]] || options+=("$option")
done

# The first task submits the merge, once, however often it is requeued.
merge_job=stbcsim-merge-$SLURM_ARRAY_JOB_ID
first_task=${SLURM_ARRAY_TASK_MIN:?}
if ((SLURM_ARRAY_TASK_ID == first_task)) && [[ -z $(squeue -h -n "$merge_job") ]]; then
    sbatch --job-name="$merge_job" --array=0 --nodes=1 --ntasks=1 --time=15 \
        --dependency="afterok:$SLURM_ARRAY_JOB_ID" --kill-on-invalid-dep=yes \
        --partition="$SLURM_JOB_PARTITION" ${SLURM_JOB_ACCOUNT:+"--account=$SLURM_JOB_ACCOUNT"} \
        "$0" --merge "$output" "${fresh[@]}" ||
        echo "stbcsim: no merge job; merge the files in ${output%.h5}.seeds yourself" >&2
fi

launch=()
((${SLURM_NTASKS:-1} == 1)) || read -r -a launch <<<"$launcher"
SLURM_KILL_BAD_EXIT=1 "${launch[@]}" "$program" run "${options[@]}" --seed "$SLURM_ARRAY_TASK_ID" \
    --output "${output%.h5}.seeds/$SLURM_ARRAY_TASK_ID.h5" &
trap 'signalled=1; kill -USR1 $! 2>/dev/null || true' USR1 TERM
while [[ ${signalled-1} ]]; do
    signalled='' status=0
    wait $! || status=$?
done

# Requeue a task that has saved (75) or was warned as it started (138), unless it is cancelled.
task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
if (((status == 75 || status == 138) && ${SLURM_RESTART_COUNT:-0} < most_requeues)) &&
    [[ $(squeue -h -j "$task" -o %T) == RUNNING ]]; then
    scontrol requeue "$task"
fi
exit "$status"
