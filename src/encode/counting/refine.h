/* Making a refinement, with its limits. */
#ifndef TABG_ENCODE_COUNTING_REFINE_H
#define TABG_ENCODE_COUNTING_REFINE_H

#include "encode/counting/refinement.h"

/* NULL if the grammar would pass `most_rules` or the budget ends. */
Refinement *refine(const Instance *instance, Precision precision, uint32_t most_rules,
                   Budget *budget);

/* Accepts NULL. */
void refinement_free(Refinement *refinement);

#endif
