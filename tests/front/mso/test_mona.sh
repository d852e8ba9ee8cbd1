#!/bin/bash
# Seeded formulas without constraint atoms, against MONA. Both must give one verdict, on the formula
# and on its negation. For ranked terms MONA must also find that the compiled automaton accepts
# exactly the formula's models, of any size.
set -euo pipefail
# shellcheck source=tests/front/mso/mona.sh
. tests/front/mso/mona.sh
tabg=${TABG:-build/tabg}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The shell's own $RANDOM differs between its versions.
roll() {
    seed=$(((seed * 1103515245 + 12345) % 2147483648))
    die=$((seed / 65536 % $1))
}

# The functions that draw append to $formula. Their arguments are how many position and set
# variables are in scope, and how many atoms to draw.
draw_atom() {
    local binary=(child next S1 S2) labels=(a b g f) x=x$1 y
    roll "$1" && y=x$((die + 1))
    roll 2 && if ((die)); then x=$y y=x$1; fi
    roll 8
    if ((die < 3 && $2 > 0)); then
        roll "$2" && formula+="$x in X$((die + 1))"
    elif ((die > 3)) && [ "$x" != "$y" ]; then
        roll 5
        if ((die == 4)); then formula+="$x != $y"; else formula+="${binary[die]}($x,$y)"; fi
    else
        local unary=("root($x)" "leaf($x)")
        roll 6
        if ((die < 4)); then formula+="label($x,${labels[die]})"; else formula+=${unary[die - 4]}; fi
    fi
}

draw() {
    local connectives=(and and or '=>' '<=>') quantifiers=(ex all) left
    roll 6 && if ((die == 0)); then formula+='not '; fi
    formula+='('
    roll 10
    if (($2 < 2 && $3 > 2 && die < 2)); then
        roll 2 && formula+="${quantifiers[die]}2 X$(($2 + 1)): "
        draw "$1" $(($2 + 1)) "$3"
    elif (($1 == 0 || ($1 < 3 && $3 > 1 && die < 6))); then
        roll 2 && formula+="${quantifiers[die]}1 x$(($1 + 1)): "
        draw $(($1 + 1)) "$2" "$3"
    elif (($3 == 1)); then
        draw_atom "$1" "$2"
    else
        roll $(($3 - 1)) && left=$((die + 1))
        draw "$1" "$2" "$left"
        roll 5 && formula+=" ${connectives[die]} "
        draw "$1" "$2" $(($3 - left))
    fi
    formula+=')'
}

# Reads a ranked automaton, and says in WS2S that it accepts T. States are coded in binary.
mona_automaton() {
    awk 'function at(p, state,   bit, text) {
            text = "true"
            for (bit = 0; bit < bits; bit++)
                text = text " & " p (int(number[state] / 2 ^ bit) % 2 ? " in" : " notin") " B" bit
            return text
        }
        $1 == "States" {
            for (i = 2; i <= NF; i++) number[$i] = i - 2
            for (bits = 1; 2 ^ bits < NF - 1;) bits++
        }
        $1 == "Final" { for (i = 3; i <= NF; i++) finals = finals " | " at("root", $i) }
        $2 == "->" {
            count = split($1, part, /[(,)]/)
            rules = rules "\n | p in L" part[1] " & " at("p", $3)
            for (i = 2; i < count; i++) rules = rules " & " at("p." (i - 2), part[i])
        }
        END {
            for (bit = 0; bit < bits; bit++) printf "ex2 B%d: ", bit
            print "(false" finals ") & all1 p: p in T => (false" rules ")"
        }'
}

ask_mona() {
    { mona_terms "$terms" && echo "term & ($1);"; } >"$work/f.mona"
    mona -q "$work/f.mona" | mona_verdict
}

differ() {
    echo "FAILED on $terms terms: $1: $(cat "$work/f.mso")" >&2
    exit 1
}

compare_verdicts() {
    local ours theirs
    echo "Ops $symbols Formula $1" >"$work/f.mso"
    ours=$("$tabg" solve "$work/f.mso" | sed -n 1p)
    theirs=$(ask_mona "$(mona_formula <<<"$1")")
    [ "$ours" = "$theirs" ] || differ "tabg says $ours and MONA $theirs"
    if [ "$ours" = empty ]; then empty=$((empty + 1)); fi
}

compare_languages() {
    local automaton
    automaton=$("$tabg" compile "$work/f.mso" | mona_automaton)
    [ "$(ask_mona "~(($(mona_formula <<<"$formula")) <=> ($automaton))")" = empty ] ||
        differ "MONA does not find the automaton equivalent"
}

cases=${TABG_CASES:-32}
empty=0
for ((n = ${TABG_SEED:-0}; n < ${TABG_SEED:-0} + cases; n++)); do
    seed=$((n * 7919 + 1)) formula='' terms=ranked symbols='a:0 b:0 g:1 f:2'
    if ((n % 4 == 3)); then terms=unranked symbols='a b g f'; fi
    draw 0 0 $((3 + n % 5))
    compare_verdicts "not $formula"
    compare_verdicts "$formula"
    if [ "$terms" = ranked ]; then compare_languages; fi
done
# Each formula has at most one `empty`; with none it tells some terms from others.
if ((cases >= 20 && (empty == 0 || empty > cases * 4 / 5))); then
    echo "FAILED: $empty of the $cases formulas are always true or always false" >&2
    exit 1
fi
echo "$cases formulas agree with MONA; $((cases - empty)) of them hold of some terms only"
