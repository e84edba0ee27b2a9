#!/usr/bin/env bash
# Installs what is missing, builds, runs a small campaign on this machine's cores and draws it.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname -- "$0")/common.sh"

if [ $# -gt 0 ]; then
    echo "Usage: scripts/quickstart.sh" >&2
    exit 2
fi

need_packages "${run_packages[@]}"
say "Building in $build"
configure "$build"
meson compile -C "$build" ./stbcsim:executable stbc:shared_library

# The campaign is too small to gain from more ranks than this.
ranks=$(($(nproc) < 8 ? $(nproc) : 8))
say "Running configs/quickstart.cfg on $ranks rank(s)"
# Open MPI counts physical cores, and nproc counts hardware threads.
mpirun --allow-run-as-root --oversubscribe --bind-to none -n "$ranks" \
    "$build/stbcsim" run configs/quickstart.cfg -o results/quickstart.h5

"$build/stbcsim-plot" results/quickstart.h5 -o results/quickstart.png
say "Results: $PWD/results/quickstart.h5"
say "Figure:  $PWD/results/quickstart.png"
