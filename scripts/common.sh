# shellcheck shell=bash
# What the scripts share. Sourcing this moves to the top of the checkout.
#
#   STBCSIM_BUILD          the build folder; default: build
#   STBCSIM_SKIP_PACKAGES  if set, no Debian package is looked for or installed

cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." || exit 1

# shellcheck disable=SC2034 # for the scripts that source this
{
    build=${STBCSIM_BUILD:-build}
    run_packages=(gcc libc6-dev meson ninja-build pkg-config libopenmpi-dev openmpi-bin libhdf5-dev
        zlib1g-dev libconfig-dev python3-cffi python3-h5py python3-matplotlib python3-numpy)
    test_packages=(libcmocka-dev python3-pytest python3-scipy python3-pandas python3-venv
        poppler-utils git xz-utils strace locales)
    lint_packages=(libcmocka-dev libitpp-dev g++ git python3-venv clang clang-format clang-tidy
        shellcheck)
}

say() {
    printf '== %s\n' "$*" >&2
}

# Installs those of the Debian packages named that are missing, or else lists them.
need_packages() {
    [ -z "${STBCSIM_SKIP_PACKAGES:-}" ] || return 0
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        say "This is not Debian, so install your system's equivalents of: $*"
        return 0
    fi
    local package missing=() as_root=()
    for package; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed \
            >/dev/null || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if "${as_root[@]}" true 2>/dev/null; then
        say "Installing ${missing[*]}"
        "${as_root[@]}" apt-get update -qq || say "Going on with the package lists as they are"
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" && return 0
    fi
    say "Packages are missing. As root, run: apt-get install ${missing[*]}"
    say "If they come from elsewhere, such as modules, set STBCSIM_SKIP_PACKAGES=1."
    return 1
}

# configure FOLDER [OPTION...]: sets a build folder up, or brings it to these options.
configure() {
    if [ ! -f "$1/build.ninja" ]; then
        meson setup "$@"
    elif [ $# -gt 1 ]; then
        meson configure "$@"
    fi
}

# A run of checks is: start_counting, then stages, then finish_counting. The tally file has a line
# "PASSED FAILED SKIPPED NAME" for each stage, and a script called by a stage adds to it.
start_counting() {
    [ -z "${STBCSIM_TALLY:-}" ] || return 0
    STBCSIM_TALLY=$(mktemp)
    export STBCSIM_TALLY
    trap 'rm -f "$STBCSIM_TALLY"' EXIT
}

total_failed() {
    awk '{ failed += $2 } END { print failed + 0 }' "$STBCSIM_TALLY"
}

count_tags() {
    { grep -sEo "<($2)[ />]" "$1" || true; } | wc -l
}

# stage NAME REPORT COMMAND...: runs the command, and counts the tests in the JUnit report that it
# writes ("" if none). A command that fails with no failed test to show counts as one failure.
stage() {
    local name=$1 report=$2 started=$SECONDS status=0 failed_before cases failed skipped
    shift 2
    say "$name"
    failed_before=$(total_failed)
    [ -z "$report" ] || rm -f -- "$report"
    "$@" || status=$?
    cases=$(count_tags "$report" testcase)
    if [ -n "$report" ] && [ "$cases" -eq 0 ]; then
        say "$name: no test is reported in $report"
        status=1
    fi
    failed=$(count_tags "$report" 'failure|error')
    skipped=$(count_tags "$report" skipped)
    echo "$((cases - failed - skipped)) $failed $skipped $name" >>"$STBCSIM_TALLY"
    if [ "$status" != 0 ] && [ "$(total_failed)" = "$failed_before" ]; then
        echo "0 1 0 $name" >>"$STBCSIM_TALLY"
    fi
    say "$name: $((SECONDS - started)) s"
}

# Fails if any stage did.
finish_counting() {
    awk '{ passed += $1; failed += $2; skipped += $3 }
         $2 > 0 { $1 = $2 = $3 = ""; sub(/^ +/, ""); print "FAILED: " $0 }
         END {
             printf "%d passed, %d failed", passed, failed
             print skipped ? ", " skipped " skipped" : ""
             exit failed > 0
         }' "$STBCSIM_TALLY"
}

# c_tests NAME FOLDER [OPTION...]: the stage for one build folder's C tests.
c_tests() {
    local name=$1 folder=$2
    shift 2
    stage "$name" "$folder/meson-logs/c-tests.junit.xml" \
        meson test -C "$folder" --logbase c-tests --print-errorlogs "$@"
}
