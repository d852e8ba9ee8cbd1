/* Global constraints: Boolean combinations of S ~ T, S !~ T and linear inequalities over |S| and
 * ||S||, where S and T are sets of states.
 *
 * A constraint is a list of conditions, each after its parts, so a loop in order evaluates it.
 * The builders fold constants and empty sets away. After constraint_finish the last condition is
 * the root, and every condition and every set is used by it. */
#ifndef TABG_MODEL_CONSTRAINT_H
#define TABG_MODEL_CONSTRAINT_H

#include "base/groups.h"
#include "base/table.h"
#include "base/text.h"

typedef enum {
    COND_TRUE,
    COND_FALSE,
    COND_NOT,
    COND_AND,
    COND_OR,
    COND_IFF,
    COND_EQUAL,     /* left ~ right */
    COND_DIFFERENT, /* left !~ right */
    COND_LINEAR,    /* sum relation bound */
} CondKind;

typedef enum { REL_LE, REL_GE, REL_EQ, REL_NE } Relation;

typedef struct {
    mpz_t coefficient;
    uint32_t set;
    bool distinct; /* ||S|| and not |S| */
} Summand;

typedef VEC(Summand) Sum;

typedef struct {
    CondKind kind;
    Span parts;           /* of a connective */
    uint32_t left, right; /* the sets of a comparison */
    /* An inequality has at least one summand, none zero, no two alike and the first positive.
     * So it is natural exactly when all are positive, and its bound is then not negative. */
    Sum sum;
    Relation relation;
    mpz_t bound;
} Cond;

/* A zeroed constraint is ready to be built. */
typedef struct {
    VEC(Cond) conds;
    Table sets; /* sorted states */
    Arena arena;
} Constraint;

/* The number of a set of states, given in any order. */
uint32_t constraint_set(Constraint *constraint, Span states);

static inline Span constraint_states(const Constraint *constraint, uint32_t set) {
    return table_key(&constraint->sets, set);
}

/* The builders return the number of a condition. */
uint32_t cond_constant(Constraint *constraint, bool value);
uint32_t cond_not(Constraint *constraint, uint32_t part);
uint32_t cond_and(Constraint *constraint, Span parts);
uint32_t cond_or(Constraint *constraint, Span parts);
uint32_t cond_iff(Constraint *constraint, uint32_t a, uint32_t b);

/* A connective or a constant, of any kind but the atoms'. */
uint32_t cond_connective(Constraint *constraint, CondKind kind, Span parts);

/* `kind` is COND_EQUAL or COND_DIFFERENT. */
uint32_t cond_compare(Constraint *constraint, CondKind kind, uint32_t left, uint32_t right);

/* Takes the sum and leaves it empty. */
uint32_t cond_linear(Constraint *constraint, Sum *sum, Relation relation, mpz_srcptr bound);

/* The inequality of one summand with coefficient 1. */
uint32_t cond_count(Constraint *constraint, uint32_t set, bool distinct, Relation relation,
                    long bound);

void sum_add(Sum *sum, mpz_srcptr coefficient, uint32_t set, bool distinct);
void sum_free(Sum *sum);

/* Builds in `to` the condition `root` of `from`, with each state q replaced by the states that
 * `images` files under q; NULL keeps the states. */
uint32_t constraint_import(Constraint *to, const Constraint *from, uint32_t root,
                           const Groups *images);

/* Makes `root` the whole constraint. Renumbers conditions and sets. */
void constraint_finish(Constraint *constraint, uint32_t root);

/* The rest needs a finished constraint. */
static inline uint32_t constraint_root(const Constraint *constraint) {
    return constraint->conds.len - 1;
}

static inline bool cond_is_atom(const Cond *cond) {
    return cond->kind >= COND_EQUAL;
}

/* Whether the atom is ~, !~ or an inequality with a ||S||. */
bool cond_compares_terms(const Cond *cond);

/* Whether no coefficient of an inequality is negative. */
bool cond_is_natural(const Cond *cond);

/* Whether `relation` holds for two numbers whose difference has the sign of `order`. */
bool relation_holds(Relation relation, int order);

enum { POLARITY_POSITIVE = 1, POLARITY_NEGATIVE = 2 };
static inline uint8_t polarity_flipped(uint8_t polarity) {
    return (uint8_t)((polarity & POLARITY_POSITIVE ? POLARITY_NEGATIVE : 0) |
                     (polarity & POLARITY_NEGATIVE ? POLARITY_POSITIVE : 0));
}

/* For each condition, the polarities it occurs in. The caller frees the array. */
uint8_t *constraint_polarities(const Constraint *constraint);

/* A condition with the value that it must have. */
typedef struct {
    uint32_t cond;
    bool value;
} Literal;

typedef VEC(Literal) Literals;

/* The literals on atoms that hold in every run which meets the constraint, as far as its
 * Boolean structure shows. Returns whether their conjunction is the whole constraint. */
bool constraint_forced(const Constraint *constraint, Literals *forced);

/* The bound that a literal puts on the |S| or ||S|| of one of its summands, or UINT64_MAX. */
uint64_t summand_most(const Cond *cond, bool value, const Summand *summand);

/* Whether a literal is a natural inequality that keeps its sum at or below the bound. */
bool literal_caps(const Cond *cond, bool value);

/* Fills in the value of each connective from those of the atoms, and returns the root's. */
bool constraint_evaluate(const Constraint *constraint, bool *values);

/* Literals on atoms that agree with `values`, where the root is true, and together imply it. */
void constraint_implicant(const Constraint *constraint, const bool *values, Literals *needed);

/* A finished copy, with states replaced as by constraint_import. */
Constraint constraint_copy(const Constraint *constraint, const Groups *images);
void constraint_free(Constraint *constraint);

#endif
