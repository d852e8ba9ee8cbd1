#!/bin/bash
# Bash completion reads the program's help, so a change of the help's wording must not break it.
set -eu
source src/package/completion.bash

# Usage: offers 'CHOICES' WORD...
offers() {
    COMP_WORDS=(tabg "${@:2}")
    COMP_CWORD=$(($# - 1))
    _tabg "${TABG:?}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    if [[ ${COMPREPLY[*]} != "$1" ]]; then
        echo "tabg ${*:2}: expected '$1', got '${COMPREPLY[*]}'"
        exit 1
    fi
}

offers 'info include intersect' in
offers '--engine --encoding' solve --en
offers '' solve file
offers 'plain parikh pumping' batch --engine p
offers 'auto depth flow cuts states' solve --encoding ''
offers 'flow' solve --encoding = f
offers 'depth flow counting bounded' export --encoding ''
offers 'normalise negations classes counts' reduce --until ''
offers 'both automaton polynomials' hilbert --route ''
