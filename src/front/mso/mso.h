/* Deciding a formula of existential MSO through an automaton with global constraints. */
#ifndef TABG_FRONT_MSO_MSO_H
#define TABG_FRONT_MSO_MSO_H

#include "front/mso/formula.h"
#include "solve/solve.h"

/* A formula with an automaton that accepts its models. */
typedef struct MsoCompiled MsoCompiled;

/* The formula must outlive the result. The error is ERROR_BUDGET, or ERROR_INPUT for an automaton
 * past the size limit. */
MsoCompiled *mso_automaton(const MsoFormula *formula, Budget *budget, Error *error);

/* Ranked, or a hedge automaton. */
const Instance *mso_instance(const MsoCompiled *compiled);

/* Replaces an accepting run of that instance by a checked model. */
bool mso_adopt_run(const MsoCompiled *compiled, Witness *witness, Budget *budget, Error *error);

/* Accepts NULL. */
void mso_compiled_free(MsoCompiled *compiled);

/* These two fill a zeroed answer, as solve and member do. A witness is a checked model. */
void mso_solve(const MsoFormula *formula, const SolveOptions *options, Budget *budget,
               Answer *answer);
void mso_member(const MsoFormula *formula, const Terms *terms, uint32_t term, Budget *budget,
                Answer *answer);

/* Whether the witness is a model: with its sets if it has them, and else with any. If not, the
 * reason is appended to `why`. Where a limit on size leaves that open, the budget is left spent. */
bool mso_check(const MsoFormula *formula, const Witness *witness, Budget *budget, Text *why);

#endif
