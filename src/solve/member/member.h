/* Membership: whether some run on a given term meets the constraint. It is exact for every
 * constraint, and NP-complete (section 3.2 of the paper). The work grows with the number of
 * different subterms, not of positions. */
#ifndef TABG_SOLVE_MEMBER_MEMBER_H
#define TABG_SOLVE_MEMBER_MEMBER_H

#include "model/instance.h"

/* Fills a zeroed answer for a ranked or a hedge automaton and a term over its signature.
 * `nonempty` means accepted, with a run that the checker passed; `empty` means rejected, with the
 * reason; `unknown` means that the budget ended or Z3 failed. */
void member(const Instance *instance, const Terms *terms, uint32_t term, Budget *budget,
            Answer *answer);

/* `accepted`, `rejected` or `unknown`. */
const char *member_verdict_name(Verdict verdict);

#endif
