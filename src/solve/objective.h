/* A sum of |S| and ||S|| that is to be made as large as it can be. */
#ifndef TABG_SOLVE_OBJECTIVE_H
#define TABG_SOLVE_OBJECTIVE_H

#include "model/instance.h"

typedef struct {
    Constraint sets; /* has no conditions */
    Sum sum;
    mpz_t constant;
} Objective;

/* Makes it zero. */
void objective_start(Objective *objective);
void objective_add_positions(Objective *objective, Span states);
void objective_negate(Objective *objective);
void objective_free(Objective *objective);

bool objective_counts_classes(const Objective *objective);

/* Whether some coefficient is positive. If none is, no value is above the constant. */
bool objective_can_grow(const Objective *objective);

/* Builds the condition that the value is at least `least`. */
uint32_t objective_reaches(const Objective *objective, mpz_srcptr least, Constraint *constraint);

/* The value of a witness, which is spelt out if classes are counted. Where the objective's states
 * are not those of the run, `marks` has a key of them for each of the run's; else it is NULL. Fails
 * if the budget is left spent. */
bool objective_value(const Objective *objective, const Theory *theory, const Witness *witness,
                     const Table *marks, Budget *budget, mpz_ptr value);

#endif
