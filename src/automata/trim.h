/* Removing from a ranked automaton what no accepting run can use. All of it keeps every accepting
 * run that meets the constraint, and takes linear time. */
#ifndef TABG_AUTOMATA_TRIM_H
#define TABG_AUTOMATA_TRIM_H

#include "model/instance.h"

/* Narrows `keep`, one entry for each rule, to the rules that are in some accepting run made of
 * kept rules, with tests ignored. */
void trim_rules(const Automaton *automaton, bool *keep);

/* The same from all the rules. The caller frees the array. */
bool *useful_rules(const Automaton *automaton);

/* The first half of trim_rules: narrows it to the rules whose children all have a term. */
void keep_productive(const Automaton *automaton, bool *keep);

/* By state: whether a kept rule leads to it, or any if `keep` is NULL. The caller frees it. */
bool *states_with_rules(const Automaton *automaton, const bool *keep);

/* The constraint without the states that no kept rule leads to. */
Constraint constraint_restricted(const Instance *instance, const bool *keep);

/* By state, of which there are `count`: whether a literal that must hold allows it no position. The
 * caller frees it. */
bool *states_ruled_out(const Constraint *constraint, uint32_t count);

/* A round can rule out more states only by folding the constraint, which seldom goes on long. */
enum { TRIMMING_ROUNDS = 4 };

/* A copy with the same numbers for states and symbols, so its runs are the instance's runs. It
 * has only useful rules, none whose tests contradict each other, none twice, and none into a
 * state that the constraint rules out. Only states with rules are final or in the constraint. */
Instance *instance_trimmed(const Instance *instance);

/* A copy without the states that no rule leads to. */
Instance *instance_compacted(const Instance *instance);

#endif
