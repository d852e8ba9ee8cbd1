/* Products of factors, built bottom-up from the states that some term reaches.
 *
 * Unlike in transform/closure/intersect.h, a rule reads a set of letters and remembers the rule of
 * each factor, pairs that a forced !~ rules out are never made, and the work can stop at the first
 * accepting run. So rules are stored as they are found, and trimmed afterwards. */
#ifndef TABG_ENGINE_TIES_PRODUCT_H
#define TABG_ENGINE_TIES_PRODUCT_H

#include "engine/ties/split.h"

typedef struct {
    uint32_t rules; /* at most, before trimming */
    bool one_run;   /* keep just one accepting run, of least height */
    Budget *budget;
} ProductLimits;

/* Fills a zeroed product with the pairs of runs on one term that no forced !~ rules out. Returns
 * false, and leaves it zeroed, if it passes the limits. */
bool tie_product_of(TieSplit *split, const TieProduct *left, const TieProduct *right,
                    ProductLimits limits, TieProduct *product);

/* Replaces a product by its product with another. Returns as tie_product_of. */
bool tie_product_multiply(TieSplit *split, TieProduct *product, const TieProduct *by,
                          ProductLimits limits);

/* Whether the product has passed the limits. */
bool tie_product_full(const TieProduct *product, ProductLimits limits);

/* A copy with the useful rules among those that `keep` marks, to which `keep` is narrowed. */
TieProduct tie_product_part(const TieProduct *product, bool *keep);

/* Keeps the useful rules, and renumbers the states. */
void tie_product_trim(TieProduct *product);

/* The rules of one accepting run with the fewest positions. The product must not be empty. */
TieProduct tie_product_smallest(const TieProduct *product);

static inline bool tie_product_is_empty(const TieProduct *product) {
    return product->automaton.rules.len == 0;
}

TieProduct tie_product_copy(const TieProduct *product);

/* Leaves the product zeroed. */
void tie_product_free(TieProduct *product);

#endif
