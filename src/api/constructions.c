/* The constructions, pumping and the bound. */
#include "api/objects.h"
#include "front/mso/to_mso.h"
#include "transform/closure/intersect.h"
#include "transform/closure/union.h"
#include "transform/curry/curry.h"
#include "transform/pump/bound.h"
#include "transform/pump/pump.h"
#include "transform/reduce/reduce.h"

tabg_instance *tabg_union(const tabg_instance *a, const tabg_instance *b,
                          const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    const Instance *left = call_automaton(&call, a), *right = call_automaton(&call, b);
    Instance *made = right ? instance_union(left, right, &call.budget, &call.error) : NULL;
    return call_end_instance(&call, made, error);
}

tabg_instance *tabg_intersect(const tabg_instance *a, const tabg_instance *b,
                              const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, USUAL_PRODUCT_LIMIT);
    const Instance *left = call_automaton(&call, a), *right = call_automaton(&call, b);
    Instance *made = right ? instance_intersection(left, right, &call.limit, &call.error) : NULL;
    return call_end_instance(&call, made, error);
}

tabg_instance *tabg_reduce(const tabg_instance *instance, tabg_stage until,
                           const tabg_options *options, tabg_error **error) {
    static const ReduceStage STAGES[] = {
        [TABG_STAGE_NORMALISE] = REDUCE_NORMALISE,
        [TABG_STAGE_NEGATIONS] = REDUCE_NEGATIONS,
        [TABG_STAGE_CLASSES] = REDUCE_CLASSES,
        [TABG_STAGE_COUNTS] = REDUCE_COUNTS,
    };
    Call call;
    call_start(&call, options, USUAL_SIZE_LIMIT);
    Instance *made = NULL;
    const Instance *automaton = call_automaton(&call, instance);
    if ((size_t)until >= COUNT_OF(STAGES))
        error_set(&call.error, ERROR_INPUT, "there is no stage %d", (int)until);
    else if (automaton)
        made = instance_reduced(automaton, STAGES[until], &call.limit, &call.error);
    return call_end_instance(&call, made, error);
}

tabg_instance *tabg_curry(const tabg_instance *hedge, const tabg_options *options,
                          tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    const Instance *automaton = call_automaton(&call, hedge);
    Instance *made = automaton ? instance_curried(automaton, &call.budget, &call.error) : NULL;
    return call_end_instance(&call, made, error);
}

tabg_instance *tabg_compile(const tabg_instance *formula, const tabg_options *options,
                            tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    const Instance *automaton = call_automaton(&call, formula);
    return call_end_instance(&call, automaton ? instance_copy(automaton, NULL) : NULL, error);
}

char *tabg_to_mso(const tabg_instance *automaton, const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Text text = {0};
    const Instance *instance = call_automaton(&call, automaton);
    if (instance)
        write_as_formula(&text, instance, &call.budget, &call.error);
    return call_end_text(&call, &text, error);
}

/* The pumped run, or a copy of the run if there is none. */
static Run pumped_run(Call *call, const Instance *instance, const Run *run, bool *pumped) {
    Levels levels;
    Pumping pumping =
        pump_run(instance, run, (PumpRequest){0}, &levels, &call->limit, &call->error);
    *pumped = pumping.outcome == PUMP_CHECKED;
    Run result = {table_copy(*pumped ? &pumping.run.nodes : &run->nodes)};
    pumping_free(&pumping);
    levels_free(&levels);
    return result;
}

tabg_answer *tabg_pump(const tabg_answer *answer, bool *pumped, const tabg_options *options,
                       tabg_error **error) {
    Call call;
    call_start(&call, options, USUAL_POSITION_LIMIT);
    const Problem *problem = &answer->instance->problem;
    Answer result = {.verdict = VERDICT_NONEMPTY, .engine = "pump"};
    *pumped = false;
    if (problem->formula || tabg_witness_form_of(answer) != TABG_WITNESS_NODES)
        error_set(&call.error, ERROR_INPUT, "pumping needs the run of an automaton, node by node");
    else
        result.witness.run =
            pumped_run(&call, problem->instance, &answer->answer.witness.run, pumped);
    return call_end_answer(&call, answer->instance, &result, error);
}

bool tabg_bound(size_t arity, size_t states, uint64_t *bound, bool *exact,
                const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, USUAL_PAIR_LIMIT);
    if (arity > ARITY_LIMIT || states == 0 || states > MOST_BOUND_STATES) {
        error_set(&call.error, ERROR_INPUT, "the arity must be at most %d, and the states 1 to %d",
                  ARITY_LIMIT, MOST_BOUND_STATES);
    } else {
        Bound found = bound_of((uint32_t)arity, (uint32_t)states, &call.limit);
        *bound = found.sequence.len;
        *exact = found.exact;
        bound_free(&found);
    }
    return call_end(&call, error);
}
