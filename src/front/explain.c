#include "front/explain.h"

#include "front/mso/mso.h"
#include "front/strings/par_problem.h"
#include "solve/conflict.h"
#include "solve/scarcity.h"
#include "transform/curry/curry.h"

typedef struct {
    const Inquest *inquest;
    const Statements *statements;
    const Instance *ranked; /* of an automaton; its statements name the same states */
    double seconds;
} Explainer;

static void record(const Explainer *it, const Ids *chosen) {
    Statements *conflict = &it->inquest->findings->conflict;
    statements_free(conflict);
    for (uint32_t i = 0; i < chosen->len; i++) {
        const Statement *own = &it->statements->list.at[chosen->at[i]];
        VEC_PUSH(conflict->list, (Statement){mem_string(own->text), own->line, NONE});
    }
    inquest_report(it->inquest);
}

/* It owns only its constraint. */
static Instance instance_under(const Explainer *it, const Ids *chosen) {
    Instance part = *it->ranked;
    part.constraint = statements_constraint(it->statements, chosen);
    return part;
}

static Verdict try_statements(void *context, const Ids *chosen) {
    const Explainer *it = context;
    const Problem *problem = it->inquest->problem;
    const SolveOptions *options = it->inquest->options;
    Budget turn = budget_turn(it->inquest->budget, it->seconds);
    Ids parts = statements_parts(it->statements, chosen);
    Answer answer = {0};
    if (problem->strings) {
        par_solve_under(problem->strings, parts, options, &turn, &answer);
    } else if (problem->formula) {
        MsoFormula *part = mso_copy(problem->formula);
        mso_conjoin(part, ids_span(&parts));
        mso_solve(part, options, &turn, &answer);
        mso_free(part);
    } else {
        Instance part = instance_under(it, chosen);
        solve(&part, options, &turn, &answer);
        constraint_free(&part.constraint);
    }
    Verdict verdict = conflict_verdict(&answer);
    if (verdict == VERDICT_EMPTY)
        record(it, chosen);
    answer_free(&answer);
    VEC_FREE(parts);
    return verdict;
}

void explain_emptiness(const Inquest *inquest) {
    const Problem *problem = inquest->problem;
    SolveOptions any = options_for_any_engine(inquest->options);
    Inquest trials = *inquest;
    trials.options = &any;
    Explainer it = {&trials, &problem->statements, problem->instance,
                    conflict_trial_seconds(inquest->answer->seconds)};
    Findings *findings = inquest->findings;
    Ids chosen = {0};
    for (uint32_t i = 0; i < problem->statements.list.len; i++)
        VEC_PUSH(chosen, i);
    findings->explained = true;
    record(&it, &chosen);
    bool automaton = problem->formula == NULL && problem->strings == NULL;
    Curried curried = {0};
    if (automaton && problem->instance->unranked &&
        curry(&curried, problem->instance, inquest->budget))
        it.ranked = curried.ranked;
    findings->minimal = conflict_narrow(&chosen, try_statements, &it, inquest->budget);
    if (!findings->minimal && inquest->budget->stop != STOP_NONE)
        text_add(&findings->unfinished, stop_reason(inquest->budget->stop));
    inquest_report(inquest);
    if (automaton && !it.ranked->unranked) {
        Instance core = instance_under(&it, &chosen);
        describe_scarcity(&core, &any, inquest->budget, it.seconds, &findings->supplies);
        constraint_free(&core.constraint);
        inquest_report(inquest);
    }
    curried_free(&curried);
    VEC_FREE(chosen);
}
