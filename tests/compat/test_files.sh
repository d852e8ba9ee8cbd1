#!/bin/bash
# The instances and answers that each release saved still read, solve and check.
set -euo pipefail

for answer in tests/compat/[0-9]*/*.json; do
    instance=${answer%.json}
    echo "$instance"
    [[ $("$TABG" check "$instance" "$answer") == valid ]]
    now=$("$TABG" solve "$instance" --json)
    [[ $now == *'"verdict": "nonempty"'* ]]
    # Only some engines give a formula to Z3.
    while read -r field; do
        [[ $now == *"$field"* ]] || { echo "the field $field is gone" && exit 1; }
    done < <(grep -oE '"[a-z_]+":' "$answer" | grep -v formula_size)
done

# So do their proofs. That of NAME.tabg is NAME.tabg.proof, and of an inclusion A.in.B.proof.
for proof in tests/compat/[0-9]*/*.proof; do
    echo "$proof"
    files=${proof%.proof}
    if [[ $files == *.in.* ]]; then
        [[ $("$TABG" check "${files%.in.*}" "${files%/*}/${files##*.in.}" "$proof") == valid ]]
    else
        [[ $("$TABG" check "$files" "$proof") == valid ]]
    fi
done
