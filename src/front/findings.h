/* What a solve has found beyond its verdict. A zeroed value has nothing. */
#ifndef TABG_FRONT_FINDINGS_H
#define TABG_FRONT_FINDINGS_H

#include "model/answer.h"
#include "model/statements.h"

typedef struct {
    bool explained;
    Statements conflict; /* only their texts and lines */
    bool minimal;
    Text supplies; /* whole lines */

    bool listed;
    VEC(Witness) witnesses; /* the smallest first */
    bool exhausted;

    bool optimised, minimising;
    Text value; /* of the answer's witness, in decimal */
    Text bound; /* no witness has a better value; empty if none is known */
    bool optimal, unbounded;

    Text unfinished; /* why the list is short, or the value not proved best */
} Findings;

/* The value in decimal, "unbounded", or "" if there is none. */
static inline const char *findings_value(const Findings *findings) {
    return findings->unbounded ? "unbounded" : text_string(&findings->value);
}

void findings_free(Findings *findings);

#endif
