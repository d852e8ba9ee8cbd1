/* Asking for a verdict, and for more: requirements, conflicts, lists of witnesses and optima. */
#include "api/objects.h"
#include "front/ask.h"
#include "front/findings_text.h"
#include "front/proofs.h"

tabg_instance *tabg_require(const tabg_instance *instance, const char *constraint,
                            tabg_error **error) {
    Error failure = {0};
    Problem problem;
    bool fine = problem_copy(&problem, &instance->problem, &failure) &&
                problem_require(&problem, "<requirement>", constraint, &failure);
    if (!fine)
        problem_free(&problem);
    error_hand_over(&failure, error);
    return fine ? instance_adopt(problem, instance->file) : NULL;
}

static tabg_answer *ask(const tabg_instance *instance, Asking asking, const char *sum,
                        const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Problem *problem = call_borrow(&call, instance);
    Statements unwritten = {0};
    if (asking.explain && problem_lacks_statements(problem))
        problem->statements = unwritten = statements_of_instance(problem->instance);
    Source source = {0};
    asking.sum = &source;
    Answer answer = {0};
    Findings findings = {0};
    if (asking.aim == AIM_LIST && asking.wanted == 0)
        error_set(&call.error, ERROR_INPUT, "at least one witness must be asked for");
    else if (budget_check(&call.budget))
        answer_stopped(&answer, call.budget.stop);
    else if (sum == NULL || source_from_bytes(&source, "<sum>", sum, strlen(sum), &call.error))
        problem_ask(problem, &asking, &call.solving, &call.budget, &answer, &findings, &call.error);
    if (call.proof)
        problem_prove(problem, NULL, &call.solving, &call.budget, &answer);
    source_free(&source);
    statements_free(&unwritten);
    tabg_answer *result = call_end_answer(&call, instance, &answer, error);
    if (result) {
        result->with_proof = call.proof;
        result->findings = findings;
    } else {
        findings_free(&findings);
    }
    return result;
}

tabg_answer *tabg_solve(const tabg_instance *instance, const tabg_options *options,
                        tabg_error **error) {
    return ask(instance, (Asking){.aim = AIM_ANY}, NULL, options, error);
}

tabg_answer *tabg_explain(const tabg_instance *instance, const tabg_options *options,
                          tabg_error **error) {
    return ask(instance, (Asking){.explain = true}, NULL, options, error);
}

size_t tabg_conflict_size(const tabg_answer *answer) {
    return answer->findings.conflict.list.len;
}

const char *tabg_conflict_text(const tabg_answer *answer, size_t index) {
    return index < tabg_conflict_size(answer) ? answer->findings.conflict.list.at[index].text
                                              : NULL;
}

size_t tabg_conflict_line(const tabg_answer *answer, size_t index) {
    return index < tabg_conflict_size(answer) ? answer->findings.conflict.list.at[index].line : 0;
}

bool tabg_conflict_is_minimal(const tabg_answer *answer) {
    return answer->findings.minimal;
}

const char *tabg_conflict_supplies(const tabg_answer *answer) {
    return text_string(&answer->findings.supplies);
}

tabg_answer *tabg_list(const tabg_instance *instance, size_t most, const tabg_options *options,
                       tabg_error **error) {
    return ask(instance, (Asking){.aim = AIM_LIST, .wanted = (uint32_t)MIN(most, INT32_MAX)}, NULL,
               options, error);
}

size_t tabg_list_size(const tabg_answer *answer) {
    return answer->findings.listed ? listed_count(&answer->findings, &answer->answer) : 0;
}

tabg_answer *tabg_list_item(const tabg_answer *answer, size_t index) {
    if (index >= tabg_list_size(answer))
        return NULL;
    Call call;
    call_start(&call, NULL, 0);
    const Witness *witness = listed_witness(&answer->findings, &answer->answer, (uint32_t)index);
    Answer item = {.verdict = VERDICT_NONEMPTY, .witness = witness_copy(witness)};
    return call_end_answer(&call, answer->instance, &item, NULL);
}

bool tabg_list_is_exhausted(const tabg_answer *answer) {
    return answer->findings.exhausted;
}

tabg_answer *tabg_optimise(const tabg_instance *instance, tabg_aim aim, const char *sum,
                           const tabg_options *options, tabg_error **error) {
    if (aim == TABG_AIM_SMALLEST)
        return ask(instance, (Asking){.aim = AIM_SMALLEST}, NULL, options, error);
    return ask(instance, (Asking){.aim = aim == TABG_AIM_LEAST ? AIM_LEAST : AIM_MOST},
               sum ? sum : "", options, error);
}

const char *tabg_optimum_value(const tabg_answer *answer) {
    return findings_value(&answer->findings);
}

const char *tabg_optimum_bound(const tabg_answer *answer) {
    return text_string(&answer->findings.bound);
}

bool tabg_optimum_is_proved(const tabg_answer *answer) {
    return answer->findings.optimal;
}

const char *tabg_answer_unfinished(const tabg_answer *answer) {
    return text_string(&answer->findings.unfinished);
}
