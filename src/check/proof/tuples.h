/* How the classes of a typed state, of its shapes and of its children bound each other. */
#ifndef TABG_CHECK_PROOF_TUPLES_H
#define TABG_CHECK_PROOF_TUPLES_H

#include "check/proof/types.h"

ProofRule rule_tuples, rule_sizes;

/* A limit on the classes of a kind that is not of constants, when each typed state s has at most
 * sizes[s]. */
void most_of_kind(const Types *types, uint32_t kind, mpz_srcptr sizes, mpz_ptr most);

#endif
