/* Upper bounds on numbers of different classes, in exact arithmetic. A limit of -1 is no limit.
 * Each bound grows with the limits that it is computed from, which the lemmas of the relaxation
 * rely on. For a finite type whose shapes are patterned and told apart by states, it is exact. */
#ifndef TABG_ENCODE_COUNTING_CARDINALITY_H
#define TABG_ENCODE_COUNTING_CARDINALITY_H

#include "encode/counting/refinement.h"

static inline bool is_limited(mpz_srcptr limit) {
    return mpz_sgn(limit) >= 0;
}

/* Fills in the limits of the refinement's types, shapes and states. */
void find_limits(Refinement *refinement);

/* The tuples of children that pass a rule's tests, when child i is one of sizes[pools[i]] classes.
 */
void count_tuples(const Rule *rule, const uint32_t *pools, mpz_srcptr sizes, mpz_ptr count);

/* The classes of a shape, when the children of type t are among sizes[t] classes. */
void count_classes(const Typing *typing, uint32_t shape, mpz_srcptr sizes, mpz_ptr count);

/* The tuples of children that a typed rule can have. */
void rule_limit(const Refinement *refinement, uint32_t rule, mpz_ptr limit);

#endif
