# shellcheck shell=bash
# Your cluster's settings, for both job scripts. Remove the # of those that you need.

# sbatch reads these when a job is submitted, so they apply through jobs/submit.
# export SBATCH_PARTITION=...
# export SBATCH_ACCOUNT=...
# export SBATCH_TIMELIMIT=04:00:00

# A job reads these when it starts.
# module load openmpi hdf5 python
# STBCSIM=${STBCSIM:-$HOME/.local/bin/stbcsim}
# STBCSIM_LAUNCHER=${STBCSIM_LAUNCHER:-mpirun}
# STBCSIM_MOST_REQUEUES=1000
