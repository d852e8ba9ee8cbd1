#!/bin/bash
# batch under GNU parallel, kill -9 and a terminal. A named pipe is an instance that never ends, so
# nothing here depends on how fast the machine is.
set -euo pipefail
# shellcheck source=/dev/null
source tests/support/waiting.sh

TABG=$(realpath "${TABG:-build/tabg}")
HARD=$PWD/instances/knapsack/coins10-over.tabg
scratch=$(mktemp -d)
declare -i batch=0
trap '((batch == 0)) || kill -9 "$batch" 2>/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"

readonly CHAIN='Automaton A Final States q Transitions a -> q g(q) -> q'

has_rows() { [[ -f $1 && $(wc -l <"$1") -ge $2 ]]; }
has_child() { pgrep -P "$1" >/dev/null; }
is_gone() { [[ $(ps -o state= -p "$1") != [A-Y] ]]; }

# The files hold each instance of a folder exactly once.
each_once() {
    local folder=$1
    diff <(grep -oh "$folder/[0-9]*\.tabg" "${@:2}" | sort) <(printf '%s\n' "$folder"/* | sort) ||
        fail "${*:2} do not hold each instance once"
}

kill_batch() {
    kill -9 "$batch"
    wait "$batch" 2>/dev/null || true
    batch=0
}

shards_under_gnu_parallel_merge() {
    mkdir many
    for i in {10..32}; do echo "$CHAIN" >"many/$i.tabg"; done
    HOME=$scratch parallel --will-cite --halt now,fail=1 -q "$TABG" batch many --jobs 1 \
        --shard {}/4 --out shard-{}.jsonl --resume ::: 1 2 3 4 >/dev/null
    each_once many shard-*.jsonl
    has_rows shard-4.jsonl 5 || fail "the shards are uneven"
    [[ $("$TABG" report shard-*.jsonl 2>&1) =~ total\ +23\ +23 ]] || fail "the shards do not merge"
    [[ $("$TABG" report shard-[124].jsonl 2>&1) == *"no row from shard 3/4"* ]] ||
        fail "a missing shard goes unnoticed"
}

resumes_after_kill() {
    local out=$1 stop
    rm -rf some && cp -r many some
    for stop in 14 25; do
        rm "some/$stop.tabg" && mkfifo "some/$stop.tabg"
        "$TABG" batch some --timeout 0 --jobs 1 --out "$out" --resume >/dev/null 2>&1 &
        batch=$!
        eventually has_rows "$out" $((stop - 10))
        if [[ $stop == 14 ]]; then
            [[ $("$TABG" batch some --timeout 0 --out "$out" --resume 2>&1) == *"another batch"* ]] ||
                fail "two batches share a file"
        fi
        kill_batch
        rm "some/$stop.tabg" && echo "$CHAIN" >"some/$stop.tabg"
    done
    "$TABG" batch some --timeout 0 --out "$out" --resume >/dev/null 2>&1
    each_once some "$out"
}

# The job is held still as soon as it has a worker, so that it cannot tidy up.
no_process_outlives_the_batch() {
    local job worker
    "$TABG" batch "$HARD" --encoding depth --timeout 0 &
    batch=$!
    eventually has_child "$batch"
    job=$(pgrep -P "$batch")
    eventually has_child "$job"
    kill -STOP "$job"
    worker=$(pgrep -P "$job" | head -n 1)
    kill_batch
    eventually is_gone "$job"
    eventually is_gone "$worker"
}

a_crash_is_one_row() {
    mkdir crash && mkfifo crash/1.tabg && echo "$CHAIN" >crash/2.tabg
    "$TABG" batch crash --timeout 0 --jobs 1 --out crash.jsonl >crash.txt &
    batch=$!
    eventually has_child "$batch"
    kill -USR1 "$(pgrep -P "$batch")"
    wait "$batch"
    batch=0
    each_once crash crash.jsonl
    grep -q '"cause": "crash"' crash.jsonl || fail "the crash has no row"
    grep -q 'crash/1.tabg: its process ended with signal' crash.txt || fail "the crash is not shown"
}

an_interrupted_instance_has_no_row() {
    local -i code=0
    "$TABG" batch crash --timeout 0 --jobs 2 --out term.jsonl >/dev/null 2>term.txt &
    batch=$!
    eventually has_rows term.jsonl 1
    kill -TERM "$(pgrep -P "$batch" | head -n 1)" "$batch"
    wait "$batch" || code=$?
    batch=0
    [[ $code == 3 && $(wc -l <term.jsonl) == 1 ]] || fail "SIGTERM gave exit code $code, or a row"
    grep -q 'interrupted with 1 of 2 done' term.txt || fail "the interruption is not explained"
}

a_terminal_gets_a_progress_bar() {
    # shellcheck disable=SC2016 # the inner shell expands it
    TABG=$TABG script -qec '"$TABG" batch many --timeout 5' /dev/null >terminal.txt
    grep -Eq '\[[#-]+\] [0-9]+/23, [0-9:]+ left' terminal.txt || fail "there is no progress bar"
    [[ -z $("$TABG" batch many 2>&1 >/dev/null) ]] || fail "a pipe gets progress"
}

shards_under_gnu_parallel_merge
resumes_after_kill killed.jsonl
resumes_after_kill killed.csv
no_process_outlives_the_batch
a_crash_is_one_row
an_interrupted_instance_has_no_row
a_terminal_gets_a_progress_bar
