/* What a solve has found beyond its verdict. A zeroed value has nothing. */
#ifndef TABG_FRONT_FINDINGS_H
#define TABG_FRONT_FINDINGS_H

#include "model/answer.h"
#include "model/statements.h"

typedef struct {
    bool explained, listed, optimised; /* which of the rest mean something */
    bool minimal, exhausted;
    bool minimising, optimal, unbounded;
    Statements conflict;    /* only their texts and lines */
    Text supplies;          /* whole lines */
    VEC(Witness) witnesses; /* the smallest first */
    Text value;             /* of the answer's witness, in decimal */
    Text bound;             /* no witness has a better value; empty if none is known */
    Text unfinished;        /* why the search ended before it had its answer */
} Findings;

/* The value in decimal, "unbounded", or "" if there is none. */
static inline const char *findings_value(const Findings *findings) {
    return findings->unbounded ? "unbounded" : text_string(&findings->value);
}

void findings_free(Findings *findings);

#endif
