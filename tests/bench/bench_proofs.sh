#!/bin/bash
# Usage: bench_proofs.sh [FILE...]
# For each instance that is empty within 20 s: whether it gets a valid proof in as long, what proving
# and checking cost beside the plain solve, and whether cvc5 confirms each script within 60 s.
set -euo pipefail

tabg=${TABG:-build/tabg}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
files=("$@")
(($#)) || mapfile -t files < <(grep -rl '^// status: empty' instances | sort)

# Runs a command with its output in $scratch/out, and prints its microseconds on the clock.
timed() {
    local start=${EPOCHREALTIME/[.,]/}
    "$@" --timeout 20 >"$scratch/out" || true
    echo $((${EPOCHREALTIME/[.,]/} - start))
}

confirmed() {
    local script
    "$tabg" check "$1" "$scratch/proof" --smtlib "$scratch/scripts" >/dev/null
    for script in "$scratch"/scripts/*.smt2; do
        [[ $(timeout 60 cvc5 "$script" 2>/dev/null) == unsat ]] || return 1
    done
}

for file in "${files[@]}"; do
    rm -rf "$scratch/proof" "$scratch/scripts"
    plain=$(timed "$tabg" solve "$file")
    [[ $(head -n 1 "$scratch/out") == empty ]] || continue
    proving=$(timed "$tabg" solve "$file" --proof "$scratch/proof")
    [[ ! -e $scratch/proof ]] || checking=$(timed "$tabg" check "$file" "$scratch/proof")
    if [[ $(<"$scratch/out") != valid ]]; then
        echo "$file: $(tail -n 1 "$scratch/out")" >&2
        echo 'none 0'
    elif confirmed "$file"; then
        echo "confirmed $((1000 * (proving + checking) / plain))"
    else
        echo "$file: cvc5 does not confirm it" >&2
        echo "valid $((1000 * (proving + checking) / plain))"
    fi
done | sort -nk 2 | awk '$1 != "none" { cost[++proved] = $2 / 1000; confirmed += $1 == "confirmed" }
    END { printf "%d empty, %d proved, %d confirmed by cvc5; %.1f times the plain solve at the median, %.1f at most\n",
          NR, proved, confirmed, cost[int((proved + 1) / 2)], cost[proved] }'
