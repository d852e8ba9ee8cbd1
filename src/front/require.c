/* Adding constraints to a problem that has been read. */
#include "front/problem.h"

#include "front/mso/formula.h"
#include "front/strings/par_problem.h"
#include "model/conjuncts.h"
#include "syntax/slips.h"
#include "syntax/write_instance.h"

NameScope problem_scope(const Problem *problem) {
    if (problem->formula)
        return (NameScope){&problem->formula->leading, "leading set variable", {0}};
    return (NameScope){&problem->instance->states, "state", ids_span(&problem->statements.merged)};
}

Statements statements_of_instance(const Instance *instance) {
    Statements statements = {.conds = constraint_copy(&instance->constraint, NULL)};
    Ids conjuncts = constraint_conjuncts(&statements.conds);
    for (uint32_t i = 0; i < conjuncts.len; i++) {
        Text text = {0};
        write_condition(&text, &statements.conds, conjuncts.at[i], &instance->states);
        VEC_PUSH(statements.list, (Statement){text_take(&text), 0, conjuncts.at[i]});
    }
    VEC_FREE(conjuncts);
    return statements;
}

static bool require_of_strings(Problem *problem, const Source *source, Error *error) {
    Instance *instance = par_problem_require(problem->strings, source, &problem->statements, error);
    instance_free(problem->instance);
    problem->instance = instance;
    return instance != NULL;
}

static bool require_of_terms(Problem *problem, const Source *source, Error *error) {
    Statements *statements = &problem->statements;
    MsoFormula *formula = problem->formula;
    uint32_t known = statements->list.len;
    NameScope scope = problem_scope(problem);
    Parser parser;
    ConstraintReader reader = {&parser, formula ? &formula->constraint : &statements->conds,
                               resolve_in_scope, &scope};
    bool fine = parser_open(&parser, source, error) && refuse_percent_signs(&parser) &&
                read_statements(&reader, statements, NULL) != NONE &&
                (statements->list.len > known || parser_expected(&parser, "a constraint"));
    parser_close(&parser);
    for (uint32_t i = known; fine && formula && i < statements->list.len; i++) {
        statements->list.at[i].part = mso_add_condition(formula, statements->list.at[i].part);
        mso_conjoin(formula, KEY(formula->body, statements->list.at[i].part));
    }
    if (fine && formula == NULL) {
        constraint_free(&problem->instance->constraint);
        problem->instance->constraint = statements_constraint(statements, NULL);
    }
    return fine;
}

bool problem_require(Problem *problem, const char *name, const char *text, Error *error) {
    Source source;
    bool fine = source_from_bytes(&source, name, text, strlen(text), error) &&
                (problem->strings ? require_of_strings : require_of_terms)(problem, &source, error);
    source_free(&source);
    problem->expected = VERDICT_UNKNOWN;
    return fine;
}

bool problem_copy(Problem *copy, const Problem *problem, Error *error) {
    const Statements *statements = &problem->statements;
    if (problem->formula == NULL && problem->strings == NULL) {
        *copy = (Problem){.instance = instance_copy(problem->instance, NULL),
                          .statements = problem_lacks_statements(problem)
                                            ? statements_of_instance(problem->instance)
                                            : statements_copy(statements),
                          .expected = problem->expected};
        text_add(&copy->warnings, text_string(&problem->warnings));
        return true;
    }
    bool fine =
        problem_read(copy, problem->formula ? &problem->formula->source : &problem->strings->source,
                     NULL, error);
    for (uint32_t i = copy->statements.list.len; fine && i < statements->list.len; i++)
        fine = problem_require(copy, "<requirement>", statements->list.at[i].text, error);
    return fine;
}
