#!/bin/bash
# Z3 is loaded once by a run that needs it, and by no other. Without it, the answer is `unknown`.
set -euo pipefail
source tests/support/waiting.sh

tabg=${TABG:-build/tabg}
plain=instances/examples/twins-global.tabg counted=instances/knapsack/coins10-over.tabg
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# loads TIMES ARGUMENT...: a worker has no stream to report to, so a load there does not count.
loads() {
    LD_DEBUG=files "$tabg" "${@:2}" >/dev/null 2>"$scratch/log" || fail "no answer: ${*:2}"
    [[ $(grep -c 'calling init: .*/libz3' "$scratch/log") == "$1" ]] || fail "not $1 loads: ${*:2}"
}

# lacking CODE TEXT ARGUMENT...
lacking() {
    local -i code=0
    LD_LIBRARY_PATH=$scratch "$tabg" "${@:3}" >"$scratch/log" 2>&1 || code=$?
    [[ $code == "$1" && $(<"$scratch/log") == *"$2"* ]] || fail "${*:3}: $code, $(<"$scratch/log")"
}

mkdir "$scratch/two"
cp "$counted" "$scratch/two/a.tabg"
cp "$counted" "$scratch/two/b.tabg"
loads 0 --version
loads 0 solve "$plain"
loads 0 info "$counted"
loads 0 include "$plain" "$plain"
loads 1 solve "$counted"
loads 1 batch "$scratch/two" --jobs 1

# First a file that is no library, then a library that is not Z3, under each name that is tried.
version=$("$tabg" --version | sed -n 's/^Z3 \([0-9]*\.[0-9]*\).*/\1/p')
for stand_in in "$PWD/README.md" "$(ldd "$tabg" | awk '/libgmp/ { print $3 }')"; do
    ln -sf "$stand_in" "$scratch/libz3.so.$version"
    ln -sf "$stand_in" "$scratch/libz3.so.${version%.*}"
    lacking 0 "Z3 $version" --version
    lacking 0 nonempty solve "$plain"
    lacking 3 'Z3 cannot be loaded' solve "$counted"
    lacking 3 'Z3 cannot be loaded' solve instances/examples/menu.tabg --engine bounded
done
# Engines that need no Z3 go on until the time is up.
"$tabg" hilbert 'x^2 = 2y^2, y > 0' --emit >"$scratch/endless.tabg"
lacking 3 'Z3 cannot be loaded' solve "$scratch/endless.tabg" --timeout 0.2
