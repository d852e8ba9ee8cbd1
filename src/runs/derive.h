/* From rule counts to a run that has them. */
#ifndef TABG_RUNS_DERIVE_H
#define TABG_RUNS_DERIVE_H

#include "model/derivation.h"
#include "model/instance.h"

/* A derivation that uses each rule exactly as counted, and shares subtrees, so that its nodes are
 * often far fewer than its positions. Tests are ignored. It has no nodes if the counts are not
 * those of a run, if it would need more than `most_nodes`, or if the budget ends. */
Derivation derive(const Automaton *automaton, const RuleCounts *counts, uint32_t most_nodes,
                  Budget *budget);

/* Makes the answer `nonempty`, with the run of these counts or, if that is huge, with the counts.
 */
void answer_counts(Answer *answer, const Automaton *automaton, const RuleCounts *counts,
                   Budget *budget);

/* The run of a ranked witness by counts. It has no nodes if it would need many millions. */
Run witness_spelt_out(const Instance *ranked, const Witness *witness, Budget *budget);

#endif
