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
    bool whole; /* of its view */
} Attempt;

/* `left_out` is as for constrain_translation. */
void attempt_start(Attempt *attempt, const Setting *setting, Approach approach,
                   const bool *left_out);

/* Fills a zeroed answer. A witness is an unranked run of the translation. `locally` may be NULL. */
void attempt_solve(Attempt *attempt, const Locally *locally, const SolveOptions *options,
                   Budget *budget, Answer *answer);

/* By state of the translation, the positions of a run, saturated. The caller frees the array. */
uint64_t *attempt_positions(const Attempt *attempt, const Run *run);
void attempt_end(Attempt *attempt);

#endif
