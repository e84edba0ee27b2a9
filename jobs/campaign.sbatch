#!/bin/bash
# Runs one campaign on many nodes. Shortly before the time limit it saves and requeues itself, until
# the campaign is finished.
#
#     sbatch --nodes=16 --exclusive campaign.sbatch CAMPAIGN.cfg [OPTIONS OF stbcsim run]

#SBATCH --nodes=2
##SBATCH --exclusive # whole nodes; or else --ntasks-per-node=...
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
launcher=${STBCSIM_LAUNCHER:-srun --mpi=pmix} # or mpirun
most_requeues=${STBCSIM_MOST_REQUEUES:-1000}
set -u

if (($# < 1)) || [[ -z ${SLURM_JOB_ID:-} ]]; then
    echo "Usage: sbatch campaign.sbatch CAMPAIGN.cfg [OPTIONS OF stbcsim run]" >&2
    exit 2
fi

# Unless the job says how many tasks, run a rank on each of its cores: "64(x3),32" makes 224.
if [[ -z ${SLURM_NTASKS:-} ]]; then
    cores=${SLURM_JOB_CPUS_PER_NODE//x/}
    cores=${cores//\(/*(}
    export SLURM_NTASKS=$(((${cores//,/+}) / ${SLURM_CPUS_PER_TASK:-1}))
fi

# --fresh is for the first start only: a requeued job resumes.
arguments=()
for word; do
    [[ $word == --fresh && ${SLURM_RESTART_COUNT:-0} -gt 0 ]] || arguments+=("$word")
done

# Without this, srun lets the other ranks go on when one dies.
export SLURM_KILL_BAD_EXIT=1

# The warning comes to this shell, which can pass it on only if the launcher is in the background.
read -r -a launch <<<"$launcher"
"${launch[@]}" "$program" run "${arguments[@]}" &
launcher_pid=$!
trap 'interrupted=1; kill -USR1 "$launcher_pid" 2>/dev/null' USR1
trap 'interrupted=1' TERM
interrupted=1
while ((interrupted)); do
    interrupted=0
    wait "$launcher_pid"
    status=$?
done
trap - TERM

# 75 is "saved, not finished", and 138 a warning that came before the ranks were up. A job that the
# user has cancelled is no longer RUNNING.
if (((status == 75 || status == 138) && ${SLURM_RESTART_COUNT:-0} < most_requeues)) &&
    scontrol show job "$SLURM_JOB_ID" | grep -q JobState=RUNNING; then
    echo "stbcsim: requeueing job $SLURM_JOB_ID" >&2
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
