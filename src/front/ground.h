/* A problem as one ranked instance with the same terms, curried if they are unranked, and the way
 * back for its witnesses. */
#ifndef TABG_FRONT_GROUND_H
#define TABG_FRONT_GROUND_H

#include "front/problem.h"
#include "transform/curry/curry.h"

typedef struct {
    const Problem *problem;
    const Instance *automaton; /* as problem_automaton gives it */
    const Instance *ranked;
    Curried curried;
} Ground;

/* Call ground_free whatever the result. The second makes the answer `unknown` when it fails. */
bool ground_of(Ground *ground, Problem *problem, Budget *budget, Error *error);
bool ground_start(Ground *ground, Problem *problem, Budget *budget, Answer *answer);
void ground_free(Ground *ground);

/* As `solve`, for the ranked instance or the same with another constraint. With `spelt`, a witness
 * is never by counts. */
void ground_solve(const Ground *ground, const Instance *ranked, bool spelt,
                  const SolveOptions *options, Budget *budget, Answer *answer);

/* Replaces the ranked witness of a `nonempty` by a checked one of the problem, or else makes the
 * answer `unknown`. */
void ground_lift(const Ground *ground, Budget *budget, Answer *answer);

#endif
