/* Putting one view of a grammar to the engines. */
#ifndef TABG_FRONT_XML_SHAPE_ATTEMPT_H
#define TABG_FRONT_XML_SHAPE_ATTEMPT_H

#include "front/xml/shape/lemmas.h"
#include "front/xml/shape/scopes.h"
#include "solve/solve.h"

typedef struct {
    ViewKind kind;
    uint32_t level;
    bool skeleton;
} Approach;

/* It must stay in place. */
typedef struct {
    Translation translation;
    Lemmas lemmas;
    bool whole;          /* of its view */
    uint64_t *positions; /* by state, in the last witness; saturated */
    uint32_t *rooms; /* by key: the most tuples in a scope, or NONE; heeded only with `locally` */
} Attempt;

/* `left_out` is as for constrain_translation. */
void attempt_start(Attempt *attempt, const Setting *setting, Approach approach,
                   const bool *left_out);

/* Fills a zeroed answer. A witness is an unranked run of the translation. `locally` may be NULL. */
void attempt_solve(Attempt *attempt, const Locally *locally, const SolveOptions *options,
                   Budget *budget, Answer *answer);

void attempt_end(Attempt *attempt);

#endif
