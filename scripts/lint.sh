#!/usr/bin/env bash
# Runs the formatters, in checking mode, and the linters: on the files given, or else on all.
set -euo pipefail
files=()
for file; do
    files+=("$(realpath -e -- "$file")")
done
# shellcheck source=scripts/common.sh
. "$(dirname -- "$0")/common.sh"

need_packages "${run_packages[@]}" "${lint_packages[@]}"
[ ${#files[@]} -gt 0 ] || mapfile -t files < <(git ls-files --cached --others --exclude-standard)
folder=$build/lint

# check NAME KIND COMMAND...: runs the command on the files that `is_KIND` accepts, if there are any.
check() {
    local name=$1 kind=$2 file chosen=()
    shift 2
    for file in "${files[@]}"; do
        if [ -f "$file" ] && "is_$kind" "$file"; then
            chosen+=("$file")
        fi
    done
    [ ${#chosen[@]} = 0 ] || stage "$name" "" "$@" "${chosen[@]}"
}

is_c_source() { [[ $1 =~ \.(c|cpp)$ ]]; }
is_c() { [[ $1 =~ \.(c|cpp|h)$ ]]; }
is_python() { [[ $1 == *.py ]]; }
is_typed_python() { is_python "$1" && [[ ! $1 =~ (^|/)tests/ ]]; }
is_shell() { [[ $1 == *.sh ]] || head -n 1 "$1" | grep -Eq '^#!.*[/ ](ba)?sh$'; }

# tidy_as PATTERN OPTION FILE...: checks those ways of compiling the files that match the pattern.
tidy_as() {
    local pattern=$1 option=$2 ways=$folder/ways
    shift 2
    mkdir -p "$ways" &&
        /usr/bin/python3 -c 'import json, re, sys
json.dump([way for way in json.load(sys.stdin) if re.search(sys.argv[1], way["command"])], sys.stdout)' \
            "$pattern" <"$folder/compile_commands.json" >"$ways/compile_commands.json" &&
        printf '%s\0' "$@" | xargs -0 -n 1 -P "$(nproc)" clang-tidy "$option" --quiet -p "$ways" 2>&1 |
        sed -E '/^[0-9]+ warnings? generated\.$/d'
}

# A kernel is checked on every vector path. Its branches are the same on all, so the slow analyser
# follows them on the portable one.
tidy() {
    local file kernels=() status=0
    for file; do
        [[ $file != *_kernel.c ]] || kernels+=("$file")
    done
    CC=clang CXX=clang++ configure "$folder" -Dtests=enabled >/dev/null &&
        ninja -C "$folder" --quiet build.ninja >/dev/null || return 1
    tidy_as '^(?!.*-DSIMD_AVX)' --checks= "$@" || status=1
    if [ ${#kernels[@]} -gt 0 ] && grep -q -e -DSIMD_AVX "$folder/compile_commands.json"; then
        tidy_as -DSIMD_AVX '--checks=-clang-analyzer-*' "${kernels[@]}" || status=1
    fi
    return "$status"
}

python_tool() {
    local tools=$build/lint-tools
    if ! cmp -s scripts/lint-requirements.txt "$tools/installed.txt"; then
        /usr/bin/python3 -m venv --clear "$tools" &&
            "$tools/bin/pip" install --quiet -r scripts/lint-requirements.txt &&
            cp scripts/lint-requirements.txt "$tools/installed.txt" || return 1
    fi
    "$tools/bin/python" -m "$@"
}

start_counting
check clang-format c clang-format --dry-run --Werror
check "ruff format" python python_tool ruff format --check --quiet
check "ruff check" python python_tool ruff check --quiet
check mypy typed_python python_tool mypy --strict
check shellcheck shell shellcheck --external-sources
check clang-tidy c_source tidy
if [ "$(total_failed)" = 0 ]; then
    say "The linters found nothing"
else
    finish_counting
fi
