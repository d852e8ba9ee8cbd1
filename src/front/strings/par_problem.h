/* String constraints behind `Problem`: an instance, whose witnesses stand for words and
 * counters. */
#ifndef TABG_FRONT_STRINGS_PAR_PROBLEM_H
#define TABG_FRONT_STRINGS_PAR_PROBLEM_H

#include "front/strings/translate.h"
#include "solve/objective.h"
#include "solve/solve.h"

typedef struct ParProblem {
    Par par;
    Legend legend;
    Source source;
} ParProblem;

/* Fills a zeroed problem and returns its instance. The caller frees both whatever the result. */
Instance *par_problem_read(ParProblem *problem, const Source *source, Statements *statements,
                           Error *error);
/* Adds constraints and returns the instance anew, or NULL. */
Instance *par_problem_require(ParProblem *problem, const Source *source, Statements *statements,
                              Error *error);
/* Accepts NULL. */
void par_problem_free(ParProblem *problem);

/* As `solve`. The model of a `nonempty` has passed its checker too. */
void par_solve(const ParProblem *problem, const Instance *instance, const SolveOptions *options,
               Budget *budget, Answer *answer);

/* Makes a `nonempty` whose model does not pass that checker `unknown`. */
void par_confirm(const ParProblem *problem, Budget *budget, Answer *answer);

/* As par_solve, under only some of the formulas. The answer's witness is not of use. */
void par_solve_under(const ParProblem *problem, Ids formulas, const SolveOptions *options,
                     Budget *budget, Answer *answer);

/* Adds a sum of counters to a zero objective, or with NULL the length of all the words. Sets
 * *loose if it has a counter that nothing steps or constrains, which the instance holds at 0. */
bool par_objective(const ParProblem *problem, const Source *sum, Objective *objective, bool *loose,
                   Error *error);

/* Each run stands for all the words whose letters the automata treat alike. This makes the witness
 * the next of those, and returns false when they have come full circle. */
bool par_next_spelling(const ParProblem *problem, Witness *witness);

/* The model of a witness that is spelt out. The caller frees it. */
ParModel par_model_of(const ParProblem *problem, const Witness *witness);

#endif
