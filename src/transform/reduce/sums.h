/* The sums that counters in the states keep, and what their values say about a constraint. */
#ifndef TABG_TRANSFORM_REDUCE_SUMS_H
#define TABG_TRANSFORM_REDUCE_SUMS_H

#include "model/instance.h"

/* A value that stands for itself and all larger ones although the constraint tells them apart. */
#define SUM_OVERFLOW UINT32_MAX

/* An inequality on one sum. */
typedef struct {
    uint32_t sum;
    uint64_t bound; /* rounded down, after division by the coefficients' common factor */
    bool rounded;
} SumAtom;

typedef struct {
    Constraint counted; /* the conjuncts that speak only of natural inequalities over |S| */
    Constraint rest;
    Ids cap;         /* by sum: the value at which it stops */
    Groups weights;  /* by state: pairs of a sum and what one position adds to it */
    SumAtom *atoms;  /* by condition of `counted` */
    uint8_t *truths; /* room for sums_allow */
} Sums;

Sums sums_of(const Instance *instance);

/* Adds `amount` to one of the values. */
static inline void sums_raise(const Sums *sums, uint32_t *values, uint32_t sum, uint32_t amount) {
    values[sum] = (uint32_t)MIN((uint64_t)values[sum] + amount, (uint64_t)sums->cap.at[sum]);
}

/* Whether `counted` holds with these values. With `growing`, false only if it holds with no
 * values at least as large. */
bool sums_allow(Sums *sums, const uint32_t *values, bool growing);

void sums_free(Sums *sums);

#endif
