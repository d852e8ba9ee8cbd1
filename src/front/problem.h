/* Whatever a file can hold, behind one way to load it, solve it and check its answers. A file
 * with a Formula section holds a formula, whatever its name. Reading takes linear time, but for
 * string constraints, which are translated at once; a formula is compiled only under a budget. */
#ifndef TABG_FRONT_PROBLEM_H
#define TABG_FRONT_PROBLEM_H

#include "solve/member/member.h"
#include "solve/solve.h"
#include "syntax/read_instance.h"
#include "syntax/read_witness.h"

#include <jansson.h>

typedef struct {
    /* Its names are those of the witnesses. Of a formula it has the signature and no states, so
     * it is not the automaton to work on: problem_automaton gives that. */
    Instance *instance;
    struct MsoFormula *formula;   /* or NULL */
    struct MsoCompiled *compiled; /* kept by problem_automaton */
    struct ParProblem *strings;   /* or NULL; `instance` is then their translation */
    Statements statements;        /* of a formula a part is a node, and of strings a formula */
    Verdict expected;             /* from the status comment; no engine sees it */
    Text warnings;                /* whole lines */
} Problem;

/* `automaton` chooses among several in one file, and may be NULL. Call problem_free whatever the
 * result. */
bool problem_read(Problem *problem, const Source *source, const char *automaton, Error *error);
bool problem_load(Problem *problem, const char *path, const char *automaton, Error *error);
void problem_free(Problem *problem);

/* Call problem_free whatever the result. */
bool problem_copy(Problem *copy, const Problem *problem, Error *error);

/* Adds constraints, separated by `;`, in the syntax of the problem's own. An error calls the text
 * `name`, and leaves a problem that can only be freed. A formula must not have been compiled. */
bool problem_require(Problem *problem, const char *name, const char *text, Error *error);

/* The names that such a constraint may use, unless it is one of strings. */
NameScope problem_scope(const Problem *problem);

/* An automaton that was built and not read has no statements, but can be given its conjuncts. */
static inline bool problem_lacks_statements(const Problem *problem) {
    return problem->statements.list.len == 0 && problem->strings == NULL &&
           instance_has_constraint(problem->instance);
}
Statements statements_of_instance(const Instance *instance);

/* The automaton of the problem, ranked or a hedge automaton, with the symbols of `instance` under
 * the same numbers. The problem owns it. A formula is compiled by the first call, which fails
 * with ERROR_BUDGET if the budget ends. */
const Instance *problem_automaton(Problem *problem, Budget *budget, Error *error);

/* Fills a zeroed answer. A witness has been checked against the problem as it was read. Fails only
 * for a class of the theory that is past its limit. */
bool problem_solve(const Problem *problem, const SolveOptions *options, Budget *budget,
                   Answer *answer, Error *error);

/* As `member`, for a term over the signature of the problem's instance. A formula is compiled
 * first, and its witness has no states. */
void problem_member(const Problem *problem, const Terms *terms, uint32_t term, Budget *budget,
                    Answer *answer);

/* Reads the witness of a saved answer and checks it. If it is not valid, either the reason is
 * appended to `why`, or the error is set: the answer is malformed, or the budget ended. The caller
 * frees the witness whatever the result. */
bool problem_check(const Problem *problem, const Source *answer, Witness *witness, Budget *budget,
                   Text *why, Error *error);

/* As write_witness_within, write_witness_dot and write_json_line, and with the sets of a formula's
 * model, or the words and counters of string constraints. */
void problem_write_witness(Text *out, const Problem *problem, const Witness *witness,
                           uint32_t width);
void problem_write_dot(Text *out, const Problem *problem, const Witness *witness);
void problem_write_json(Text *out, const json_t *fields, const Problem *problem,
                        const Witness *witness);

/* The value of the field `witness` alone. */
void problem_write_witness_json(Text *out, const Problem *problem, const Witness *witness);

#endif
