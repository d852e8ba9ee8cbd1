/* Inclusion, equivalence, complement and minimisation. */
#include "front/languages.h"
#include "api/objects.h"
#include "front/proofs.h"
#include "transform/closure/difference.h"
#include "transform/closure/minimise.h"

static tabg_answer *compare(const tabg_instance *a, const tabg_instance *b, Asked asked,
                            const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    call_borrow(&call, a);
    call_borrow(&call, b);
    Answer made = {0};
    uint32_t side = 0;
    problems_compare(call.borrowed, asked == ASKED_EQUIVALENCE, &call.solving, &call.budget, &made,
                     &side, &call.error);
    bool with_proof = call.proof && asked == ASKED_INCLUSION;
    if (with_proof)
        problem_prove(&call.borrowed[0], &call.borrowed[1], &call.solving, &call.budget, &made);
    tabg_answer *answer = call_end_answer(&call, side ? b : a, &made, error);
    if (answer) {
        answer->asked = asked;
        answer->with_proof = with_proof;
    }
    if (answer && tabg_answer_verdict(answer) == TABG_NOT_EQUIVALENT)
        answer->accepted_by = side ? "B" : "A";
    return answer;
}

tabg_answer *tabg_include(const tabg_instance *a, const tabg_instance *b,
                          const tabg_options *options, tabg_error **error) {
    return compare(a, b, ASKED_INCLUSION, options, error);
}

tabg_answer *tabg_equivalent(const tabg_instance *a, const tabg_instance *b,
                             const tabg_options *options, tabg_error **error) {
    return compare(a, b, ASKED_EQUIVALENCE, options, error);
}

const char *tabg_answer_accepted_by(const tabg_answer *answer) {
    return answer->accepted_by ? answer->accepted_by : "";
}

tabg_instance *tabg_complement(const tabg_instance *instance, const tabg_options *options,
                               tabg_error **error) {
    Call call;
    call_start(&call, options, USUAL_SIZE_LIMIT);
    const Instance *automaton = call_automaton(&call, instance);
    return call_end_instance(
        &call, automaton ? instance_complement(automaton, &call.limit, &call.error) : NULL, error);
}

tabg_instance *tabg_minimise(const tabg_instance *instance, bool nondeterministic,
                             const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, USUAL_SIZE_LIMIT);
    const Instance *automaton = call_automaton(&call, instance);
    return call_end_instance(
        &call,
        automaton ? instance_minimised(automaton, nondeterministic, &call.limit, &call.error)
                  : NULL,
        error);
}
