/* Flat theories, and the classes of terms modulo one.
 *
 * A flat equation keeps the height of a term and the set of classes of its non-constant
 * children. So the class of f(c1..cn), with the ci class numbers, is its finite closure under
 * rewriting at the root. Those terms are the class's members. */
#ifndef TABG_MODEL_THEORY_H
#define TABG_MODEL_THEORY_H

#include "base/bounds.h"
#include "base/budget.h"
#include "base/names.h"
#include "model/term.h"

typedef struct {
    bool variable;
    uint32_t id; /* into the theory's variables, or a constant symbol */
} FlatArgument;

typedef struct {
    uint32_t symbol, arity;
    const FlatArgument *arguments;
} FlatTerm;

/* Both sides are constants or neither is, and they have the same variables. */
typedef struct {
    FlatTerm side[2];
} Equation;

/* A zeroed theory has no equations. */
typedef struct {
    Names variables;
    VEC(Equation) equations;
    /* The sides with one root symbol, as a list: numbers of sides plus one, or 0 at the end. */
    Ids first_side, next_side;
    Arena arena;
} Theory;

/* Copies both sides, which must form a flat equation. */
void theory_add(Theory *theory, FlatTerm left, FlatTerm right);

/* Whether a side of some equation has the symbol at its root. */
bool theory_rewrites(const Theory *theory, uint32_t symbol);

Theory theory_copy(const Theory *theory);
void theory_free(Theory *theory);

/* Numbers from this one on may stand as children for classes that no equation names. */
#define UNKNOWN_CLASS (1U << 31)

/* The classes met so far, numbered from 0 with children before parents. */
typedef struct {
    const Theory *theory;
    Budget *budget;
    Terms members;      /* children are classes; the members of one class are consecutive */
    Ids class_of;       /* of each member */
    Ids first_member;   /* of each class */
    Ids constant_class; /* of each constant that is an argument of an equation, by symbol */
    Ids binding, rewritten;
} Classes;

/* The theory and the budget must outlive the result. */
Classes classes_start(const Theory *theory, Budget *budget);

/* The class of a symbol over classes. When a class outgrows CLASS_SIZE_LIMIT or the budget
 * ends while it is closed, the budget is left spent and no later result is to be trusted. */
uint32_t classes_of(Classes *classes, uint32_t symbol, Span children);

/* The class of each term in a store, in an array that the caller frees. */
uint32_t *classes_of_terms(Classes *classes, const Terms *terms);

static inline uint32_t classes_size(const Classes *classes) {
    return classes->first_member.len;
}

/* The members of a class are the terms of `members` in [class_begin, class_end). */
static inline uint32_t class_begin(const Classes *classes, uint32_t id) {
    return classes->first_member.at[id];
}

static inline uint32_t class_end(const Classes *classes, uint32_t id) {
    return id + 1 < classes_size(classes) ? class_begin(classes, id + 1) : classes->class_of.len;
}

void classes_free(Classes *classes);

/* Whether a term of one store equals a term of another. Fails if the budget is left spent. */
bool terms_compare(const Theory *theory, const Terms *left, uint32_t a, const Terms *right,
                   uint32_t b, bool *equal, Budget *budget, Error *error);

#endif
