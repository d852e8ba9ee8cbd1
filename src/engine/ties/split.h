/* An instance cut at its topmost tied positions: a context above them, and a factor for the run
 * below each. The factors of one tie read one term.
 *
 * When the split is `faithful`, each accepting run that meets the constraint gives a run of the
 * context, and for each tie a run of the product of its factors in use, with the same counts.
 * Brother tests, and ties below other ties, are ignored. */
#ifndef TABG_ENGINE_TIES_SPLIT_H
#define TABG_ENGINE_TIES_SPLIT_H

#include "model/instance.h"
#include "model/letters.h"
#include "model/sketch.h"

/* Some factors reading one term. A rule's symbol is a set of letters. All its rules are useful, so
 * it has none if it accepts nothing. */
typedef struct {
    Automaton automaton;
    Ids members; /* factors */
    Ids origins; /* for each rule, the edge that each member takes */
} TieProduct;

static inline Span product_origins(const TieProduct *product, uint32_t rule) {
    return (Span){product->origins.at + (size_t)rule * product->members.len, product->members.len};
}

/* A rule of a factor. The first two are lists in the split's table. */
typedef struct {
    uint32_t counts; /* the counted sets that its children are in, a set once for each child */
    uint32_t marks;  /* mark m stands for one child and one side of a !~, and m ^ 1 for the other */
    uint32_t state;  /* of the instance, at its target */
} TieEdge;

typedef struct {
    uint32_t state, tie;
    uint32_t leaf; /* the constant rule of the context that stands for it */
    bool repeated; /* the leaf may be used many times, with one run below all of them */
    bool certain;  /* each run of the context uses the leaf */
    TieProduct alone;
    VEC(TieEdge) edges;
    Ids counters;          /* the sets that it counts */
    Groups rules_counting; /* by counter: rules of `alone`, each once for each unit that it adds */
    Table spelt;           /* (edge, letter) */
    Ids spelling;          /* of each of those: an entry of the split's `spellings` */
} TieFactor;

typedef struct {
    const Instance *instance;
    Automaton context; /* has the instance's states; the symbol of a leaf is NONE */
    VEC(TieFactor) factors;
    Groups factors_of; /* by tie */
    uint32_t ties;
    Letters letters;
    Table lists;
    Table spellings; /* (rule of the instance, order...), the order as respellings_of gives it */
    bool *counted;   /* by set of the constraint: whether an inequality has it */
    bool faithful;
    bool partial; /* it ignores some comparison or test, so its runs may not be witnesses */
} TieSplit;

static inline Span edge_counts(const TieSplit *split, uint32_t factor, uint32_t edge) {
    return table_key(&split->lists, split->factors.at[factor].edges.at[edge].counts);
}

#endif
