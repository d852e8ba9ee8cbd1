#!/bin/bash
# Feeds every encoding to the z3 and cvc5 programs. Both must say the same, and what the header makes
# of that must be tabg's own verdict.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
script=$scratch/script.smt2

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Both programs take more than QF_LIA allows, which is a number times a declared constant.
scales_only_variables() {
    local factor
    while read -r factor; do
        [[ $factor == '|' ]] || grep -qF "(declare-const $factor Int)" "$script" || return 1
    done < <(tr -s '\n ' ' ' <"$script" | grep -oP '\(\* (\d+|\(- \d+\)) \K(\$\d+|.)' | sort -u)
}

# Usage: agree FILE sat|unsat OPTION...
agree() {
    local file=$1 expected=$2 verdict said
    "$TABG" export "$file" "${@:3}" >"$script"
    if grep -q QF_LIA "$script"; then scales_only_variables || fail "$* is outside QF_LIA"; fi
    said=$(z3 "$script" 2>&1) || true
    [[ $said == "$expected" ]] || fail "z3 says '$said' to $*"
    said=$(cvc5 --strict-parsing "$script" 2>&1) || true
    [[ $said == "$expected" ]] || fail "cvc5 says '$said' to $*"
    if grep -q "^; Meaning:.* $expected means" "$script"; then
        verdict=$("$TABG" solve "$file" | sed -n 1p)
        grep -q "^; Meaning:.* $expected means $verdict" "$script" || fail "tabg says $verdict to $*"
    fi
}

has() {
    grep -qF -- "$1" "$script" || fail "no '$1' in: $(head -n 12 "$script")"
}

has_no_status() {
    if grep -q ':status' "$script"; then fail "a status in: $(head -n 12 "$script")"; fi
}

# Usage: refused MESSAGE ARGUMENT...
refused() {
    local -i code=0
    "$TABG" export "${@:2}" >"$scratch/out" 2>"$script" || code=$?
    [[ $code == 2 && ! -s $scratch/out ]] || fail "exit code $code from ${*:2}"
    has "$1"
}

# Usage: awkward CONSTRAINT. Prints the name of a file.
awkward() {
    cat >"$scratch/awkward.tabg" <<'END'
Ops "a|b":0 "a%7Cb":0 "back\\slash":1 "(assert":2
Automaton "one; (check-sat)"
States "x|y" "x%7Cy" "and" "@木 ;\"" top
Final States top
Transitions
"a|b" -> "x|y" | "and"
"a%7Cb" -> "x%7Cy"
"back\\slash"("x|y") -> "@木 ;\""
"back\\slash"("@木 ;\"") -> "x|y"
"(assert"("x|y", "x%7Cy") -> top
"(assert"("and", top) -> top
Constraints
END
    echo "$1" >>"$scratch/awkward.tabg"
    echo "$scratch/awkward.tabg"
}

readonly BIG=100000000000000000000000
for encoding in depth flow counting "bounded --nodes 6"; do
    read -ra options <<<"--encoding $encoding"
    agree "$(awkward "$BIG*|\"x|y\"| - $BIG*|\"and\"| = -$BIG")" sat "${options[@]}"
    agree "$(awkward "$BIG*|\"x|y\"| - $BIG*|\"@木 ;\\\"\"| = 2*|top| + $BIG")" unsat "${options[@]}"
    has_no_status
done
for encoding in depth flow counting; do
    agree "$(awkward "|\"x|y\"| = $BIG")" sat --encoding "$encoding"
    agree instances/parikh/islands3-fits.tabg sat --encoding "$encoding"
    has '(set-info :status sat)'
    agree instances/parikh/islands3-over.tabg unsat --encoding "$encoding"
done
has_no_status
agree instances/parikh/islands3-over.tabg unsat
has '; Encoding: depth'
has '(set-info :status unsat)'

agree instances/keys/enum3-over.tabg unsat --encoding counting
agree instances/keys/enum3-fits.tabg sat
has '; Encoding: counting'
agree instances/keys/enum3-over.tabg unsat --encoding bounded
has '(set-info :status unsat)'
agree instances/keys/enum3-fits.tabg unsat --encoding bounded --nodes 6
has 'unsat proves nothing'
has_no_status
agree instances/keys/enum3-fits.tabg sat --encoding bounded --nodes 7
agree instances/examples/rewrite-under-a-run.tabg sat --encoding bounded
agree instances/equal/colours10-over.tabg unsat --encoding bounded
has '; Meaning: exact'
has '(set-logic QF_UF)'

cat >"$scratch/timetable.tabg" <<'END'
Final States table Transitions
mon | tue -> day   r1 | r2 -> room   at(day, room) -> place   a | b | c | d -> course
exam(course, place) -> exam   nil -> table   cons(exam, table) -> table
Constraints course !~ course; place !~ place; |exam| >= 4; 3*|{day,room}| <= 100
END
agree "$scratch/timetable.tabg" sat --encoding bounded
agree "$scratch/timetable.tabg" sat --encoding counting
chain='Final States q Transitions z -> q s(q) -> q Constraints'
echo "$chain |q| = 20" >"$scratch/chain.tabg"
agree "$scratch/chain.tabg" sat --encoding bounded
echo "$chain |q| >= $BIG" >"$scratch/chain.tabg"
agree "$scratch/chain.tabg" unsat --encoding bounded
has 'too many to export'

agree instances/hedge/library3-over.tabg unsat --encoding counting
has 'curried'
printf 'Ops Hedge H States q r Final States r Transitions a -> q f(q+) -> r Constraints |q| = 3' \
    >"$scratch/hedge.tabg"
agree "$scratch/hedge.tabg" sat --encoding flow
agree "$scratch/hedge.tabg" sat --encoding bounded
printf 'Ops a:0 f:2 Formula ex2 X: (all1 x: x in X <=> leaf(x)) and |X| = 3' >"$scratch/formula.mso"
agree "$scratch/formula.mso" sat --encoding depth
printf 'Ops Automaton A States q Final States q Transitions f(q) -> q' >"$scratch/none.tabg"
agree "$scratch/none.tabg" unsat --encoding bounded
cat >"$scratch/two.tabg" <<'END'
// status: nonempty
Ops a:0 Automaton A States q Final States q Transitions a -> q
// status: empty
Automaton B States p q Final States p Transitions a -> q
END
"$TABG" export "$scratch/two.tabg" --automaton B >"$script"
has '(assert false)'
has_no_status

refused 'cannot express !~; use' instances/keys/enum3-fits.tabg --encoding depth
has 'counting'
refused 'depth, flow, counting and bounded' instances/keys/enum3-fits.tabg --encoding cuts
refused 'takes a number of nodes' instances/keys/enum3-fits.tabg --nodes 3
refused 'ask for fewer nodes' instances/keys/enum3-fits.tabg --encoding bounded --nodes 999999999
echo "z3 and cvc5 agree with tabg"
