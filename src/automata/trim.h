/* Removing from a ranked automaton what no accepting run can use. All of it keeps every accepting
 * run that meets the constraint, and takes linear time. */
#ifndef TABG_AUTOMATA_TRIM_H
#define TABG_AUTOMATA_TRIM_H

#include "model/instance.h"

/* Narrows `keep`, one entry for each rule, to the rules that are in some accepting run made of
 * kept rules, with tests ignored. */
void trim_rules(const Automaton *automaton, bool *keep);

/* A copy with the same numbers for states and symbols, so its runs are the instance's runs. It
 * has only useful rules, none whose tests contradict each other, none twice, and none into a
 * state that the constraint rules out. Only states with rules are final or in the constraint. */
Instance *instance_trimmed(const Instance *instance);

/* A copy without the states that no rule leads to. */
Instance *instance_compacted(const Instance *instance);

#endif
