# Loaded by every test file: puts the tools under test on the PATH.
bats_require_minimum_version 1.5.0
set -o pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PATH=${HEDGE_BUILD:-$ROOT/build}/bin:$PATH
export ROOT PATH PYTHONDONTWRITEBYTECODE=1

# Set by `run --separate-stderr`.
stderr=

# same GOT WANT
same() {
    [ "$1" = "$2" ] || { printf 'got:  %s\nwant: %s\n' "$1" "$2" >&2; return 1; }
}

# near GOT WANT [TOLERANCE]
near() {
    awk -v a="$1" -v b="$2" -v e="${3:-1e-9}" 'BEGIN { exit !(a ~ /[0-9]/ && a - b <= e && b - a <= e) }' ||
        { printf 'got %s, want %s\n' "$1" "$2" >&2; return 1; }
}

# says WORD...: the last `run --separate-stderr` wrote each of these on standard error.
says() {
    local word
    for word; do
        [[ $stderr == *"$word"* ]] || { printf 'no "%s" in: %s\n' "$word" "$stderr" >&2; return 1; }
    done
}

# holds FILTER: the last `run` wrote JSON of which this jq filter is true.
holds() {
    # shellcheck disable=SC2154 # set by run
    jq -en "input | $1" <<<"$output" >/dev/null || { printf 'not %s in: %s\n' "$1" "$output" >&2; return 1; }
}

# oracle SCRIPT [CHECK]...: run seeded checks from tests/oracle. They need no site packages.
oracle() {
    "${HEDGE_PYTHON:-python3}" -S "$ROOT/tests/oracle/$1.py" "${@:2}"
}
