#include "front/ground.h"

#include "front/mso/mso.h"
#include "front/strings/par_problem.h"
#include "runs/derive.h"

bool ground_of(Ground *ground, Problem *problem, Budget *budget, Error *error) {
    const Instance *automaton = problem_automaton(problem, budget, error);
    *ground = (Ground){problem, automaton, .ranked = automaton};
    if (automaton == NULL || !automaton->unranked)
        return automaton != NULL;
    bool curried = curry(&ground->curried, automaton, budget);
    ground->ranked = ground->curried.ranked;
    return curried || budget_error(budget, error);
}

bool ground_start(Ground *ground, Problem *problem, Budget *budget, Answer *answer) {
    Error error = {0};
    bool fine = ground_of(ground, problem, budget, &error);
    if (!fine)
        answer_unknown(answer, cause_of(budget), "%s", error.message);
    error_clear(&error);
    return fine;
}

void ground_free(Ground *ground) {
    curried_free(&ground->curried);
}

void ground_solve(const Ground *ground, const Instance *ranked, bool spelt,
                  const SolveOptions *options, Budget *budget, Answer *answer) {
    const Problem *problem = ground->problem;
    SolveOptions naming = *options;
    naming.named_states = instance_states(problem->instance);
    if (problem->strings)
        par_solve(problem->strings, ranked, options, budget, answer);
    else
        solve(ranked, &naming, budget, answer);
    if (answer->verdict == VERDICT_EMPTY && problem->formula)
        answer_empty(answer, "in the formula's automaton, %s", text_string(&answer->reason));
    if (answer->verdict == VERDICT_NONEMPTY && spelt && witness_is_counts(&answer->witness))
        answer_listed(answer, "witness", witness_spelt_out(ranked, &answer->witness, budget),
                      budget);
}

void ground_lift(const Ground *ground, Budget *budget, Answer *answer) {
    if (answer->verdict == VERDICT_NONEMPTY && ground->automaton->unranked)
        uncurry_witness(&ground->curried, budget, answer);
    if (ground->problem->strings)
        par_confirm(ground->problem->strings, budget, answer);
    Error error = {0};
    if (answer->verdict == VERDICT_NONEMPTY && ground->problem->formula &&
        !mso_adopt_run(ground->problem->compiled, &answer->witness, budget, &error))
        answer_unknown(answer, cause_of(budget), "%s", error.message);
    error_clear(&error);
}
