/* The proof checker. It verifies each step against the instance, and writes the arithmetic itself.
 * It does no search and shares no logic with an engine. docs/proofs.md has the rules. */
#ifndef TABG_CHECK_PROOF_PROOF_H
#define TABG_CHECK_PROOF_PROOF_H

#include "check/proof/argument.h"
#include "z3glue/smt.h"

/* Starts on the claim that a ranked instance is empty. It and the budget must outlive the result.
 */
Argument *argument_new(const Instance *instance, Budget *budget);
void argument_free(Argument *argument);

/* Checks the steps of a proof from *at in its text to the end, or to the first fault. */
bool argument_follow(Argument *argument, const Proof *proof, uint32_t *at);

/* Z3's solvers fail on different formulas, so they take turns that grow. Zeroed at the start. */
typedef struct {
    Smt *smt; /* made when it is first needed; its owner frees it */
    const Formula *loaded;
    uint32_t turn;
} Solver;

/* Asks about a formula, which may have grown since the last call. */
SmtResult solver_decide(Solver *solver, const Formula *formula, Budget *budget);

/* Whether a proof shows that `a` is empty, or, unless `b` is NULL, that it is included in `b`. Both
 * are ranked. If not, either the reason is appended to `why`, or the error is set: the budget
 * ended, or Z3 gave up.
 *
 * If `scripts` is not NULL, Z3 is not asked. An SMT-LIB script is added for each claim, and the
 * proof is valid only if they are all unsatisfiable too. The caller frees them. */
typedef VEC(Text) Scripts;
bool check_proof(const Instance *a, const Instance *b, const Proof *proof, Scripts *scripts,
                 Budget *budget, Text *why, Error *error);

#endif
