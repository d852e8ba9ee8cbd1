#!/bin/bash
# The runner of the manual's examples must be able to fail.
set -euo pipefail
page=$(mktemp)
trap 'rm -f "$page"' EXIT

passes() {
    printf '%s\n' '```console' "$@" '```' >"$page"
    tests/docs/examples.sh "$page" >/dev/null
}

passes '$ tabg nonsense' '...' '[exit 2]'
passes '$ tabg nonsense' '...' && exit 1
passes '$ tabg nonsense | cat' '...' && exit 1
passes '$ tabg --version' '...' '[exit 2]' && exit 1
passes '$ tabg --version' 'other' && exit 1
passes '$ tabg --version' '...'
