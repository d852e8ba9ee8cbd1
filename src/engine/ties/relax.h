/* The counts of a split as a formula: the Parikh image of the context and of each factor, and the
 * constraint over their sums. At first the factors of a tie agree only on the size of their term.
 * Each product that is added makes its members agree exactly. Every accepting run of a faithful
 * split that meets the constraint gives a model. */
#ifndef TABG_ENGINE_TIES_RELAX_H
#define TABG_ENGINE_TIES_RELAX_H

#include "encode/parikh/image.h"
#include "engine/ties/product.h"
#include "engine/ties/times.h"

typedef struct {
    TieProduct product;
    Flow flow; /* active when all the members are in use, and its guard holds */
} TieImage;

typedef struct {
    const TieSplit *split;
    Formula formula;
    Flow context;
    VEC(TieImage *) images; /* the factors alone come first */
    Expr *in_use;           /* by factor */
    Expr *term_size;        /* by tie */
    Expr *conds;            /* by condition */
    Multiplications multiplications;
    Sketch *sketch; /* told of each product and bound that is added */
} TieRelaxation;

/* Both must outlive the result. */
TieRelaxation *tie_relaxation_new(const TieSplit *split, Sketch *sketch);
void tie_relaxation_free(TieRelaxation *relaxation);

/* Adds a product that speaks for the runs in which `guard` holds. Takes it and leaves it zeroed. */
void tie_relaxation_add(TieRelaxation *relaxation, TieProduct *product, Expr guard);

/* That a factor uses only the rules that `keep` marks. */
Expr tie_relaxation_keeps_to(TieRelaxation *relaxation, uint32_t factor, const bool *keep);

/* Asserts the most that a member of the product can count, wherever `counts`, one for each factor,
 * pass that. Returns whether they do. */
bool tie_relaxation_bound(TieRelaxation *relaxation, const TieProduct *product,
                          const RuleCounts *counts);

/* The value of a factor's counter under some counts of its rules; saturated. */
uint64_t tie_counted(const TieFactor *factor, uint32_t counter, const RuleCounts *counts);

#endif
