#!/bin/bash
# Usage: examples.sh PAGE...
# Runs the ```console blocks of each page, and compares what each `$ ` line prints, on both streams,
# with the lines below it. A line of `...` matches any lines. A command goes on after a backslash,
# and through a here-document. Each page starts in a fresh copy of instances/ and docs/.
# A command must succeed, and so must each part of a pipe, unless `[exit N]` ends its output.
# The files that a page links to must exist.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/bin"
ln -s "$(realpath "${TABG:-build/tabg}")" "$scratch/bin/tabg"
declare -i passed=0 failed=0 status=0
command='' place=''
expected=()

matches() {
    local actual=$1 pattern='' line
    for line in "${expected[@]}"; do
        if [[ $line =~ ^\ *\.\.\.$ ]]; then
            pattern+=$'(.*\n)?'
        else
            # shellcheck disable=SC2001,SC2016 # a class of characters is escaped
            pattern+=$(sed 's/[][\.|$(){}?+*^]/\\&/g' <<<"$line")$'\n'
        fi
    done
    [[ ${actual:+$actual$'\n'} =~ ^$pattern$ ]]
}

# Runs the command gathered so far. 
finish_command() {
    [[ -n $command ]] || return 0
    local actual
    local -i wanted=0
    status=0
    actual=$(cd "$scratch/page" && PATH=$scratch/bin:$PATH \
        timeout 120 bash -o pipefail -c "$command" 2>&1 </dev/null) || status=$?
    while ((${#expected[@]})) && [[ -z ${expected[-1]} ]]; do unset 'expected[-1]'; done
    if ((${#expected[@]})) && [[ ${expected[-1]} =~ ^\[exit\ ([0-9]+)\]$ ]]; then
        wanted=${BASH_REMATCH[1]}
        unset 'expected[-1]'
    fi
    if ((status != wanted)); then
        failed+=1
        printf '%s: exit code %d, not %d\n$ %s\n' "$place" "$status" "$wanted" "$command"
    elif matches "$actual"; then
        passed+=1
    else
        failed+=1
        printf '%s: the output differs\n$ %s\n' "$place" "$command"
        diff <(printf '%s\n' "${expected[@]}") <(echo "$actual") | head -n 40 || true
    fi
    command='' expected=()
}

run_page() {
    local page=$1 line inside='' here_end='' here="<<-? *['\"]?([A-Za-z_]+)"
    local -i number=0
    rm -rf "$scratch/page" && mkdir "$scratch/page" && cp -r instances docs "$scratch/page"
    while IFS= read -r line; do
        number+=1
        if [[ -z $inside ]]; then
            [[ $line != '```console' ]] || inside=yes
        elif [[ -n $here_end ]]; then
            command+=$'\n'$line
            [[ $line != "$here_end" ]] || here_end=''
        elif [[ $line == '```' ]]; then
            finish_command
            inside='' expected=()
        elif [[ $command == *\\ ]]; then
            command+=$'\n'$line
        elif [[ $line == '$ '* ]]; then
            finish_command
            command=${line#'$ '} place=$page:$number
            [[ ! $command =~ $here ]] || here_end=${BASH_REMATCH[1]}
        else
            expected+=("$line")
        fi
    done <"$page"
    if [[ -n $inside ]]; then
        failed+=1
        echo "$page: a console block is never closed"
        command='' expected=()
    fi
}

check_links() {
    local page=$1 link
    while read -r link; do
        [[ -e $(dirname "$page")/$link ]] || { failed+=1 && echo "$page: no file $link"; }
    done < <(grep -oE '\]\([[:alnum:]_./-]+\.[a-z]+[#)]' "$page" | sed 's/^..//; s/.$//')
}

for page; do
    run_page "$page"
    check_links "$page"
done
echo "examples: $passed passed, $failed failed"
((failed == 0))
