#!/usr/bin/env bash
# Installs what is missing, builds, and runs the C, system and analysis tests.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname -- "$0")/common.sh"

slow=false
case "$*" in
"") ;;
--slow) slow=true ;;
*)
    echo "Usage: scripts/test.sh [--slow]" >&2
    echo "  --slow  Also run the long tests" >&2
    [ "$*" = --help ] && exit 0 || exit 2
    ;;
esac

# The first python3 that has all that the tests import; the first on PATH often has not.
find_python() {
    local python
    while read -r python; do
        if "$python" -c 'import cffi, h5py, matplotlib, pandas, pytest, scipy' 2>/dev/null; then
            echo "$python"
            return 0
        fi
    done < <(type -aP "${STBCSIM_PYTHON:-python3}" /usr/bin/python3)
    say "No python3 has cffi, h5py, Matplotlib, pandas, pytest and SciPy. Set STBCSIM_PYTHON."
    return 1
}

need_packages "${run_packages[@]}" "${test_packages[@]}"
python=$(find_python)
say "Building in $build"
configure "$build" -Dtests=enabled
ninja -C "$build"
STBCSIM=$(realpath -- "$build/stbcsim")
export STBCSIM

python_tests() {
    local report=$build/pytest.xml
    stage "$1" "$report" "$python" -m pytest -q -rfEs --junitxml "$report" -m "$2"
}

start_counting
c_tests "C tests" "$build"
python_tests "System and analysis tests" "not slow"
if $slow; then
    c_tests "Slow C tests" "$build" --suite slow
    python_tests "Slow system and analysis tests" slow
fi
finish_counting
