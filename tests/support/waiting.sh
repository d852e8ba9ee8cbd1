# shellcheck shell=bash
# For the scripts that test processes. Source it from the root of the repository.

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

eventually() {
    for _ in {1..3000}; do
        if "$@"; then return; fi
        sleep 0.02
    done
    fail "this never held: $*"
}
