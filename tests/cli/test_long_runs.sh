#!/bin/bash
# A solve outlives its shell, a refused allocation is named, and a log is never erased.
set -euo pipefail
# shellcheck source=/dev/null
source tests/support/waiting.sh

TABG=$(realpath "${TABG:-build/tabg}")
scratch=$(mktemp -d)
declare -i solve=0
trap '((solve == 0)) || kill -9 "$solve" 2>/dev/null; rm -rf "$scratch"' EXIT
cd "$scratch"

has_workers() { [[ $(pgrep -c -P "$solve") -ge 2 ]]; }
is_gone() { [[ $(ps -o state= -p "$solve") != [A-Y] ]]; }

# Every witness has over 10^12 different nodes, so no engine ends.
echo 'Final States q Transitions a -> p g(p) -> p f(p,p) -> p n -> q c(p,q) -> q
      Constraints ||p|| >= 1000000000000' >endless.tabg

# The solve still works, and ends only now that it is told to.
assert_undisturbed() {
    sleep 0.5
    has_workers || fail "$1 ended the solve or its workers: $(cat answer)"
    kill -TERM "$solve"
    eventually is_gone
    solve=0
    grep -q '^interrupted' answer || fail "after $1: $(cat answer)"
}

a_hang_up_under_nohup_changes_nothing() {
    set -m
    nohup "$TABG" solve endless.tabg --jobs 1 --timeout 100 >answer 2>&1 &
    solve=$!
    set +m
    eventually has_workers
    local worker
    worker=$(pgrep -n -P "$solve")
    kill -HUP -- "-$solve"
    sleep 0.2
    kill -0 "$worker" || fail "a hang-up ended a worker"
    assert_undisturbed "a hang-up"
}

# With job control the solve has a process group of its own, which the shell's exit orphans.
the_shell_may_exit() {
    mkfifo leave
    # shellcheck disable=SC2016 # the inner shell expands them
    setsid bash -c 'set -m; "$0" solve endless.tabg --jobs 1 --timeout 100 >answer 2>&1 &
                    echo $! >number; read -r _ <leave' "$TABG" &
    eventually test -s number
    solve=$(<number)
    eventually has_workers
    local states
    states=$(ps -o state= --ppid "$solve")
    echo >leave
    wait $!
    [[ $states != *T* ]] || fail "a stopped worker invites a hang-up on the whole group"
    assert_undisturbed "the shell's exit"
}

# The sanitizers cannot start under a limit on the address space.
a_refused_allocation_is_not_bad_json() {
    (ulimit -v 400000 && "$TABG" --version) >/dev/null 2>&1 || return 0
    local -i code=0
    awk 'BEGIN { printf "{\"a\": [{}"; for (i = 0; i < 3000000; i++) printf ",{}"; print "]}" }' \
        >wide.json
    (ulimit -v 400000 && "$TABG" check endless.tabg wide.json) >answer 2>&1 || code=$?
    [[ $code == 3 && $(<answer) == *memory* ]] || fail "check: $code, $(cat answer)"
    (ulimit -v 400000 && "$TABG" report wide.json) >answer 2>&1 || code=$?
    [[ $code == 3 && $(<answer) == *"refused memory"* ]] || fail "report: $code, $(cat answer)"
}

an_open_descriptor_is_appended_to() {
    echo 'Final States q Transitions a -> q' >one.tabg
    "$TABG" batch one.tabg --out rows.jsonl >/dev/null
    ln -s /dev/stdout link
    for name in /dev/stdout /dev/fd/1 /proc/self/fd/1 link /dev/stderr; do
        echo earlier >log
        "$TABG" report rows.jsonl --html "$name" >>log 2>&1
        [[ $(<log) == earlier*"</html>"*total* ]] || fail "--html $name loses a part of the log"
    done
    echo earlier >log
    "$TABG" batch one.tabg --out /dev/stdout >>log 2>/dev/null
    [[ $(<log) == earlier?'{"file"'*'}' ]] || fail "batch does not append its rows"
}

a_hang_up_under_nohup_changes_nothing
the_shell_may_exit
a_refused_allocation_is_not_bad_json
an_open_descriptor_is_appended_to
