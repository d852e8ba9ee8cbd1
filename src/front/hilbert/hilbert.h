/* Solving polynomials through their automaton. The ordinary engines work on the automaton while one
 * more process works on the polynomials; with `in_process` the two take turns. Whichever route
 * finds it, a solution is read off a run that the checker has accepted, and is then put into the
 * polynomials. */
#ifndef TABG_FRONT_HILBERT_HILBERT_H
#define TABG_FRONT_HILBERT_HILBERT_H

#include "front/hilbert/reduction.h"
#include "solve/solve.h"

typedef enum { ROUTE_BOTH, ROUTE_AUTOMATON, ROUTE_POLYNOMIALS } HilbertRoute;

/* A zeroed value is ready to be filled. */
typedef struct {
    Answer answer;
    HilbertRoute route; /* that gave the verdict */
    mpz_ptr values;     /* of `nonempty`: by variable of the polynomials */
    uint32_t count;
} HilbertAnswer;

/* The problem is undecidable, so this need not end unless the budget does. */
void hilbert_solve(const Reduction *reduction, HilbertRoute route, const SolveOptions *options,
                   Budget *budget, HilbertAnswer *result);
void hilbert_answer_free(HilbertAnswer *result);

#endif
