/* The first step of a proof that one instance is included in another. */
#ifndef TABG_CHECK_PROOF_PAIRS_H
#define TABG_CHECK_PROOF_PAIRS_H

#include "check/proof/step.h"
#include "model/instance.h"

/* Checks the step, and returns an instance that has a witness for each term of `a` that `b`
 * rejects. Its states are named by number. The caller owns it, whether or not the step has a fault.
 */
Instance *rule_pairs(Step *step, const Instance *a, const Instance *b);

#endif
