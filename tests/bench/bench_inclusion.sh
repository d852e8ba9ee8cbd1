#!/bin/bash
# `tabg include` against the best of three algorithms of libvata. VATA is its program, and PAIRS a
# file with a heading and then two paths on each line, from its own folder, with a tab between them.
set -euo pipefail

if [[ -z ${VATA:-} || -z ${PAIRS:-} ]]; then
    echo "skipped: set VATA and PAIRS"
    exit 0
fi

# Microseconds on the clock.
timed() {
    local start=${EPOCHREALTIME/[.,]/}
    timeout 10 "$@" >/dev/null || true
    echo $((${EPOCHREALTIME/[.,]/} - start))
}

folder=$(dirname "$PAIRS")
tail -n +2 "$PAIRS" | while IFS=$'\t' read -r a b _; do
    own=$(timed "${TABG:-build/tabg}" include "$folder/$a" "$folder/$b")
    for options in dir=up,sim=no dir=down,sim=yes,rec=no dir=up,sim=yes; do
        echo "$own $(timed "$VATA" -o "$options" incl "$folder/$a" "$folder/$b")"
    done | sort -nk 2 | sed -n 1p
done | awk '{ own += $1; peer += $2; logs += log($2 / $1); if (NR == 1 || $2 / $1 < least) least = $2 / $1 }
    END { printf "%d pairs: tabg %.2f s, libvata %.2f s; %.1f times as fast (geometric mean), %.1f at worst\n",
          NR, own / 1e6, peer / 1e6, exp(logs / NR), least }'
