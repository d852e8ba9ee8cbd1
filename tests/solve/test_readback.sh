#!/bin/bash
# Models of the z3 and cvc5 programs read back as witnesses, and folders are exported as sets.
set -euo pipefail
source tests/support/waiting.sh

TABG=$(realpath "${TABG:-build/tabg}")
instances=$PWD/instances
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# says CODE TEXT ARGUMENT...
says() {
    local -i code=0
    "$TABG" "${@:3}" >log 2>&1 || code=$?
    [[ $code == "$1" && $(<log) == *"$2"* ]] || fail "${*:3}: $code, $(<log)"
}

# reads_back FILE OPTION...
reads_back() {
    local solver
    "$TABG" export "$@" --get-model >script.smt2
    for solver in z3 cvc5; do
        "$solver" script.smt2 >model || fail "$solver: $(<model)"
        says 0 '"verdict": "nonempty"' export "$@" --model model --json
        mv log answer.json
        says 0 valid check "$1" answer.json
    done
}

cat >names.tabg <<'END'
Final States top Transitions
"a|b" -> "x|y" | "and"   "back\\slash"("x|y") -> "@木 ;\""   "(f"("@木 ;\"", "and") -> top
Constraints 2*|{top,"and"}| - 3*|"x|y"| = 1
END
echo 'Final States q Transitions z -> q s(q) -> q Constraints |q| = 100000000000000000000000' >long.tabg
echo 'Final States q Transitions z -> q s(q) -> q Constraints |q| = 3' >three.tabg
echo 'Hedge H Final States r Transitions a -> q f(q+) -> r Constraints |q| = 3' >hedge.tabg
echo 'Ops a:0 f:2 Formula ex2 X: (all1 x: x in X <=> leaf(x)) and |X| = 3' >formula.mso
echo 'counter int n; automaton a { init s; s -> s [#a] { n += 1 }; accepting s; }; constraint n = 2;' >word.par

reads_back names.tabg --encoding bounded --nodes 5
reads_back long.tabg --encoding depth
reads_back "$instances/parikh/islands3-fits.tabg" --encoding flow
reads_back "$instances/keys/enum3-fits.tabg" --encoding bounded --nodes 7
reads_back formula.mso
reads_back word.par
reads_back hedge.tabg
diff <("$TABG" export hedge.tabg --model - <model) <("$TABG" solve hedge.tabg) ||
    fail "the witness is not printed as solve prints it"

# model CODE TEXT MODEL
model() {
    printf '%s' "$3" >model
    says "$1" "$2" export three.tabg --model model
}
z='(define-fun |uses z -> q| () Int 1)' s='(define-fun |uses s(q) -> q| () Int'
model 0 's(s(z))' "(model ; as older solvers print it"$'\n'"$z $s 2))"
model 0 's(s(z))' "($z (define-fun fold-rec-1 () Int (ite |a )| 1 (_ fold-rec-0 0))) $s 2))"
model 1 'does not satisfy' "($z $s 3))"
model 1 'does not satisfy' "($z $s (- 2)))"
model 2 'model:1:1: error: the solver did not say' unsat
model 2 'model:2:1: error: there is no model' $'sat\n'
model 2 'model:1:14: error: the script has no such' '((define-fun x% () Int 1))'
model 2 'has a value already' "($z $z)"
model 2 'the model ends here' "($z"
model 2 'never closed' '((define-fun |x'
model 2 'expected a whole number' "($s 1.5))"
model 2 'limit of 100000' "($s $(printf '%0100001d' 1)))"
echo '()' >model
says 2 'proves nothing' export three.tabg --encoding counting --model model

mkdir -p set/below
cp "$instances"/parikh/islands3-*.tabg "$instances/keys/enum3-fits.tabg" set
cp three.tabg set/below
echo 'Ops a:' >set/bad.tabg
says 2 'need --out' export set
says 0 '3 of 5 exported' export set --encoding flow --out out
grep -q '^set/enum3-fits.tabg: skipped: .*cannot express' log || fail "$(<log)"
grep -q '^set/bad.tabg: skipped: line' log || fail "$(<log)"
for pair in islands3-fits:sat islands3-over:unsat below/three:unknown; do
    grep -qxF "(set-info :status ${pair#*:})" "out/set/${pair%:*}.tabg.smt2" || fail "status of $pair"
done
mkfifo endless.tabg
says 0 'endless.tabg: skipped: it ran into a limit' export endless.tabg three.tabg --timeout 0.5 --out more
[[ -s more/three.tabg.smt2 ]] || fail "a limit stops the rest"
