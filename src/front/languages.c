#include "front/languages.h"

#include "solve/inclusion.h"
#include "transform/closure/difference.h"

const char *comparison_verdict_name(Verdict verdict, bool both_ways) {
    if (verdict == VERDICT_UNKNOWN)
        return verdict_name(verdict);
    if (verdict == VERDICT_EMPTY)
        return both_ways ? "equivalent" : "included";
    return both_ways ? "not equivalent" : "not included";
}

/* The witness of a formula is a model, which is checked against the formula as it was read. */
static void make_model(const Problem *problem, const Instance *automaton, Budget *budget,
                       Answer *answer) {
    Terms terms = {0};
    Answer model = {0};
    problem_member(problem, &terms,
                   run_term_over(&answer->witness.run, &automaton->signature,
                                 &problem->instance->signature, &terms),
                   budget, &model);
    if (model.verdict == VERDICT_EMPTY)
        answer_unknown(&model, CAUSE_FAULT, "the counterexample that was found fails its check");
    model.engine = answer->engine;
    answer_free(answer);
    *answer = model;
    terms_free(&terms);
}

bool problems_compare(Problem *sides, bool both_ways, const SolveOptions *options, Budget *budget,
                      Answer *answer, uint32_t *side, Error *error) {
    double start = wall_seconds();
    *side = 0;
    if (sides[0].strings || sides[1].strings)
        return error_set(error, ERROR_INPUT,
                         "string constraints have models and no terms, so they cannot be compared");
    const Instance *automata[2] = {problem_automaton(&sides[0], budget, error)};
    automata[1] = automata[0] ? problem_automaton(&sides[1], budget, error) : NULL;
    if (automata[1] == NULL && error->kind == ERROR_BUDGET && budget->stop != STOP_NONE) {
        error_clear(error);
        answer_stopped(answer, budget->stop);
        return true;
    }
    if (automata[1] == NULL)
        return false;
    if (automata[0]->unranked != automata[1]->unranked)
        return error_set(error, ERROR_INPUT,
                         "%s is unranked and %s is not; `curry` makes a hedge automaton ranked",
                         automata[0]->unranked ? "A" : "B", automata[0]->unranked ? "B" : "A");
    /* If B has constraints and A has none, the way back is the one that can be decided. */
    uint32_t first = both_ways && instance_is_constrained(automata[1]);
    for (uint32_t turn = 0; turn < (both_ways ? 2 : 1) && answer->verdict != VERDICT_NONEMPTY;
         turn++) {
        Answer own = {0};
        include(automata[first ^ turn], automata[1 - (first ^ turn)], options, budget, &own);
        if (turn == 0 || own.verdict != VERDICT_EMPTY) {
            Answer before = *answer;
            *answer = own;
            own = before;
            *side = first ^ turn;
        }
        answer_free(&own);
    }
    if (both_ways && answer->verdict == VERDICT_EMPTY)
        answer_empty(answer, "each is included in the other");
    if (answer->verdict == VERDICT_NONEMPTY && automata[*side] != sides[*side].instance)
        make_model(&sides[*side], automata[*side], budget, answer);
    answer->seconds = wall_seconds() - start;
    return true;
}
