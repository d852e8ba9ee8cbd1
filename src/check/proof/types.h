/* Types of classes. A tuple is a symbol with a type for each child, and, if the symbol is
 * patterned, an index for each that tells apart the different classes of one type, in the order 0,
 * 1, 2. A shape is a set of tuples that the equations turn into each other, and has a type.
 *
 * A class has a shape, and its type, if its children have types and one of its spellings fits a
 * tuple of that shape. Then all its spellings do, so it has at most one. */
#ifndef TABG_CHECK_PROOF_TYPES_H
#define TABG_CHECK_PROOF_TYPES_H

#include "check/proof/argument.h"

typedef struct Types {
    uint32_t count;
    mpz_ptr limits;  /* by type: the most classes that have it, or -1 */
    bool *patterned; /* by symbol */
    Table tuples;    /* (symbol, types..., indexes...) */
    Ids shape_of;    /* by tuple */
    /* A rule for each shape, from the types of one tuple, whose pattern is its tests. */
    Automaton shapes;
    Ids spellings; /* by shape: how many spellings of one class fit one tuple */

    /* A constant that is an argument of an equation is named, and has a type to itself. */
    Classes classes;
    Table unknowns; /* (type, index) of each unknown class */
    uint32_t named, named_left;
    uint32_t *type_of_named, *named_of_type;
    bool *has_shape; /* by type */

    struct Typed *typed; /* or NULL */
} Types;

ProofRule rule_types, rule_shape;

/* Accepts NULL. */
void types_free(Types *types);

/* Checks that no type has more classes than its limit. */
void check_type_limits(Argument *argument);

/* Appends the tests that say a pattern. */
typedef VEC(BrotherTest) BrotherTests;
void pattern_tests(const uint32_t *types, const uint32_t *indexes, uint32_t arity,
                   BrotherTests *tests);

/* Limits are natural numbers, or -1 for none. */
static inline bool limit_within(mpz_srcptr a, mpz_srcptr b) {
    return mpz_sgn(b) < 0 || (mpz_sgn(a) >= 0 && mpz_cmp(a, b) <= 0);
}

static inline bool limit_at_most(mpz_srcptr limit, uint32_t most) {
    return mpz_sgn(limit) >= 0 && mpz_cmp_ui(limit, most) <= 0;
}

void limit_increase(mpz_ptr total, mpz_srcptr more);

/* A limit on the tuples of children that pass a rule's tests, when child i is one of at most
 * sizes[pools[i]] classes. */
void most_tuples(const Rule *rule, const uint32_t *pools, mpz_srcptr sizes, mpz_ptr most);

/* A limit on the classes of a shape, when those of type t below it are at most sizes[t]. */
void most_classes(const Types *types, uint32_t shape, mpz_srcptr sizes, mpz_ptr most);

#endif
