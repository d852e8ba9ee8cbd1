/* What a union and an intersection start from: one signature and one theory for both sides. */
#ifndef TABG_TRANSFORM_CLOSURE_COMMON_GROUND_H
#define TABG_TRANSFORM_CLOSURE_COMMON_GROUND_H

#include "model/instance.h"

typedef struct {
    Instance *instance; /* has no states; the first side's symbols keep their numbers */
    Ids symbols[2];     /* what each side's symbols are in it */
} CommonGround;

/* Symbols are matched by name and arity. It is an input error if only one side is a hedge
 * automaton, or if an equation of one does not follow from those of the other. `joint` goes
 * between the two names. Call common_ground_free whatever the result. */
bool common_ground(CommonGround *ground, const Instance *a, const Instance *b, const char *joint,
                   Budget *budget, Error *error);

/* Hands the instance to the caller. */
Instance *common_ground_take(CommonGround *ground);
void common_ground_free(CommonGround *ground);

#endif
