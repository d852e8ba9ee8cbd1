/* The naive oracle: every run up to a size, each put to the checker. It shares nothing with an
 * engine. */
#ifndef TABG_TESTS_SUPPORT_ORACLE_H
#define TABG_TESTS_SUPPORT_ORACLE_H

#include "model/instance.h"

/* Tries the runs of a ranked instance in order of size, up to `most_runs` of them with subruns
 * counted. Says `empty` only if those were all. Sets *size, unless NULL, to a smallest witness's.
 */
Verdict oracle_verdict(const Instance *instance, uint32_t most_runs, uint32_t *size);

/* The smallest runs of a bare automaton, about `most_runs` of them, as the nodes of one store. */
Run oracle_runs(const Automaton *automaton, uint32_t most_runs);

/* |S| or ||S|| in the run below a node. */
uint32_t oracle_count(const Instance *instance, const Run *runs, uint32_t node, Span states,
                      bool distinct);

/* The sum of the weights of its positions. `weights` is by state. */
uint32_t oracle_weight(const Run *runs, uint32_t node, const uint32_t *weights);

/* Whether some run on a term meets the constraint, by trying every one. */
bool oracle_accepts(const Instance *instance, const Terms *terms, uint32_t term);

/* Adds every term over a ranked signature with at most `most_positions` to an empty store. */
void oracle_all_terms(const Signature *signature, uint32_t most_positions, Terms *terms);

#endif
