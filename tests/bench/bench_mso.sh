#!/bin/bash
# tabg against MONA on formulas that grow, in CPU seconds of the whole process. Both get the same
# formula over a:0 b:0 g:1 f:2. A program that passes the limit sits out the rest of its family.
# Usage: bench_mso.sh [FAMILY...], with $SECONDS_EACH for the limit
set -euo pipefail
# shellcheck source=tests/front/mso/mona.sh
. tests/front/mso/mona.sh
limit=${SECONDS_EACH:-5}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A leading block of n sets, each handed down to the children as the next, and a check of them all.
variables() {
    local i
    for ((i = 1; i <= $1; i++)); do printf 'ex2 X%d: ' "$i"; done
    printf '(all1 x: x in X1 <=> label(x,g))'
    for ((i = 1; i < $1; i++)); do
        printf ' and (all1 x: all1 y: child(x,y) => (x in X%d <=> y in X%d))' "$i" $((i + 1))
    done
    printf ' and (ex1 x: label(x,a) and x in X%d and not root(x))' "$1"
}

# A counter of n bits that goes up by one along first children and must overflow. The automaton
# needs 2^n states, however it is built.
counter() {
    local i carry=true zero=true
    for ((i = 1; i <= $1; i++)); do printf 'ex2 X%d: ' "$i"; done
    for ((i = 1; i <= $1; i++)); do
        printf '(all1 x: all1 y: S1(x,y) => (x in X%d <=> not (y in X%d <=> (%s)))) and ' \
            "$i" "$i" "$carry"
        carry+=" and y in X$i" zero+=" and not x in X$i"
    done
    printf '(all1 x: leaf(x) => %s) and (ex1 y: root(y) and %s)' "$zero" "$carry"
}

# A game of n moves down the tree, with a change of quantifier at each.
alternations() {
    local i close=''
    printf 'all1 x0: label(x0,f) => '
    for ((i = 1; i <= $1; i++)); do
        if ((i % 2)); then
            printf '(ex1 x%d: child(x%d,x%d) and not label(x%d,b) and ' "$i" $((i - 1)) "$i" "$i"
        else
            printf '(all1 x%d: child(x%d,x%d) => ' "$i" $((i - 1)) "$i"
        fi
        close+=')'
    done
    printf 'label(x%d,a)%s' "$1" "$close"
}

# n alternating set quantifiers, each set tied to the one before it at the children.
set_alternations() {
    local i close='' tie
    printf 'ex2 X0: (all1 x: x in X0 <=> label(x,g)) and '
    for ((i = 1; i <= $1; i++)); do
        tie="(all1 x: x in X$i <=> (ex1 y: child(x,y) and y in X$((i - 1))))"
        if ((i % 2)); then printf '(all2 X%d: %s => ' "$i" "$tie"; else printf '(ex2 X%d: %s and ' "$i" "$tie"; fi
        close+=')'
    done
    printf '(ex1 x: label(x,f) and x in X%d)%s' "$1" "$close"
}

# Sets $seconds, which is `-` if the program failed or ran out of time.
timed() {
    seconds=-
    if (ulimit -t "$limit" -c 0 -v 4000000 &&
        /usr/bin/time -o "$work/time" -f '%U %S' "$@" >"$work/out" 2>&1); then
        seconds=$(awk '{ printf "%.2f", $1 + $2 }' "$work/time")
    fi
}

family() {
    local name=$1 n ours='' theirs='' verdict
    shift
    for n in "$@"; do
        echo "Ops a:0 b:0 g:1 f:2 Formula $("$name" "$n")" >"$work/f.mso"
        { mona_terms ranked && echo "term & ($("$name" "$n" | mona_formula));"; } >"$work/f.mona"
        verdict=-
        if [ "$ours" != - ]; then
            timed "${TABG:-build/tabg}" solve "$work/f.mso"
            ours=$seconds
            if [ "$ours" != - ]; then verdict=$(sed -n 1p "$work/out"); fi
        fi
        if [ "$theirs" != - ]; then
            timed mona -q "$work/f.mona"
            theirs=$seconds
        fi
        if [[ $ours != - && $theirs != - && $verdict != "$(mona_verdict <"$work/out")" ]]; then
            echo "$name $n: the verdicts differ" >&2
            exit 1
        fi
        printf '%-17s %3d %8s %8s  %s\n' "$name" "$n" "$ours" "$theirs" "$verdict"
    done
}

declare -A sizes=([variables]='6 8 9 10 12 13' [counter]='6 7 8 9'
    [alternations]='6 8 10 12 14' [set_alternations]='6 8 9 10')
if (($# == 0)); then set -- variables counter alternations set_alternations; fi
printf '%-17s %3s %8s %8s  %s\n' family n tabg MONA verdict
for name in "$@"; do
    read -ra list <<<"${sizes[$name]}"
    family "$name" "${list[@]}"
done
