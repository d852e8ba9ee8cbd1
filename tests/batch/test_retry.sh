#!/bin/bash
# batch --retry. A named pipe is an instance that never ends; it has no digest, so a file that takes
# its place does not count as an edit.
set -euo pipefail
source tests/support/waiting.sh

TABG=$(realpath "${TABG:-build/tabg}")
scratch=$(mktemp -d)
declare -i batch=0
trap '((batch == 0)) || kill -9 "$batch" 2>/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"

readonly CHAIN='Final States q Transitions a -> q g(q) -> q'

# says CODE PATTERN ARGUMENT...
says() {
    local -i code=0
    "$TABG" "${@:3}" >log 2>&1 || code=$?
    [[ $code == "$1" && $(<log) =~ $2 ]] || fail "${*:3}: $code, $(<log)"
}

solved() { [[ $(grep -c nonempty "$1") == "$2" ]]; }
names() { grep -o 'set/[a-z]\.tabg' "$1" | uniq | tr -d '\n'; }

mkdir set
echo "$CHAIN" | tee set/a.tabg >set/d.tabg
echo 'Ops a:' >set/e.tabg
mkfifo set/b.tabg set/c.tabg
"$TABG" batch set --timeout 0.2 --jobs 5 --out rows.csv >/dev/null &
"$TABG" batch set --timeout 0.2 --jobs 5 --out rows.jsonl >/dev/null
wait $!

for out in rows.csv rows.jsonl; do
    rm set/[bc].tabg && echo "$CHAIN" >set/b.tabg && mkfifo set/c.tabg
    cp "$out" before
    says 2 "$out:[12]:1: .*--retry gives" batch set --timeout 100 --out "$out" --resume
    says 2 'options: --seed 0, not --seed 1' batch set --timeout 100 --seed 1 --out "$out" --retry
    says 0 'these limits or more: 2' batch set --timeout 0.1 --out "$out" --retry
    cmp before "$out"

    "$TABG" batch set --timeout 100 --jobs 1 --out "$out" --retry >/dev/null 2>&1 &
    batch=$!
    eventually solved "$out" 3
    kill -9 "$batch"
    wait "$batch" 2>/dev/null || true
    batch=0
    diff <(grep -v set/b before) <(grep -v set/b "$out") || fail "a kill changed other rows"
    says 0 'lower limits than the others: 1' report "$out"

    rm set/c.tabg && echo "$CHAIN" >set/c.tabg
    says 0 'to retry: 1.*total +5 +4 ' batch set --timeout 100 --out "$out" --retry
    diff <(grep -v 'set/[bc]' before) <(grep -v 'set/[bc]' "$out") || fail "decided rows changed"
    [[ $(names "$out") == "$(names before)" ]] || fail "not one row each, in its place"
    says 0 '--timeout 100.*total +5 +4 ' report "$out"
    says 0 'timeout=0.2 .*timeout=100 ' report before "$out"
    says 0 'with 5 of 5 done' batch set --timeout 100 --out "$out" --resume
    says 0 'with 5 of 5 done' batch set --timeout 0.2 --out "$out" --resume

    # The row of an edited file goes first, which moves the row that is retried.
    { grep -v 'set/[a-e]' before || true; grep set/a before; grep 'set/[b-e]' before; } >"$out"
    echo >>set/a.tabg
    says 0 'total +5 +4 ' batch set --timeout 100 --out "$out" --retry
    [[ $(wc -l <"$out") == $(wc -l <before) ]] || fail "rows were lost or doubled"
    solved "$out" 4 || fail "the wrong rows were replaced"
    echo "$CHAIN" >set/a.tabg
done

# Only one shard is retried, and the two still make one configuration.
rm set/[bc].tabg && mkfifo set/b.tabg set/c.tabg
for shard in 1 2; do
    says 0 'total' batch set --timeout 0.2 --shard "$shard/2" --out "shard$shard.jsonl"
done
rm set/[bc].tabg && echo "$CHAIN" | tee set/b.tabg >set/c.tabg
says 0 'to retry: 1' batch set --timeout 100 --shard 1/2 --out shard1.jsonl --retry
says 0 'lower limits than the others: 1' report shard1.jsonl shard2.jsonl
says 0 '--timeout 100.*total +5 +3 ' report shard2.jsonl shard1.jsonl
says 0 'to retry: 1' batch set --timeout 100 --shard 2/2 --out shard2.jsonl --retry
says 0 '--timeout 100.*total +5 +4 ' report shard1.jsonl shard2.jsonl

says 2 '--retry needs' batch set --retry
