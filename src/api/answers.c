/* Checking an answer, and looking into one. */
#include "api/objects.h"
#include "front/languages.h"

tabg_answer *call_end_answer(Call *call, const tabg_instance *instance, Answer *made,
                             tabg_error **error) {
    made->seconds = wall_seconds() - call->start;
    if (!call_end(call, error)) {
        answer_free(made);
        return NULL;
    }
    tabg_answer *answer = NEW(tabg_answer, 1);
    *answer = (tabg_answer){.instance = instance_hold(instance), .answer = *made};
    for (uint32_t r = 0; r < made->witness.times.len; r++) {
        Text digits = {0};
        text_add_number(&digits, &made->witness.times.at[r]);
        VEC_PUSH(answer->times, text_take(&digits));
    }
    return answer;
}

void tabg_answer_free(tabg_answer *answer) {
    if (answer == NULL)
        return;
    for (uint32_t r = 0; r < answer->times.len; r++)
        free(answer->times.at[r]);
    VEC_FREE(answer->times);
    answer_free(&answer->answer);
    findings_free(&answer->findings);
    tabg_instance_free(answer->instance);
    solution_free(answer->solution);
    free(answer);
}

tabg_answer *tabg_check(const tabg_instance *instance, const char *json, size_t size,
                        const tabg_options *options, tabg_error **error) {
    Call call;
    call_start(&call, options, 0);
    Source source;
    Answer answer = {.verdict = VERDICT_NONEMPTY};
    Text why = {0};
    bool refused = source_from_bytes(&source, "<answer>", json, size, &call.error) &&
                   !problem_check(&instance->problem, &source, &answer.witness, &call.budget, &why,
                                  &call.error) &&
                   !error_is_set(&call.error);
    if (refused)
        error_set(&call.error, ERROR_INPUT, "%s", text_string(&why));
    text_free(&why);
    source_free(&source);
    tabg_answer *result = call_end_answer(&call, instance, &answer, error);
    if (refused)
        error_blame(error, TABG_ERROR_WITNESS);
    return result;
}

tabg_verdict tabg_answer_verdict(const tabg_answer *answer) {
    static const tabg_verdict VERDICTS[][3] = {
        [ASKED_EMPTINESS] = {TABG_UNKNOWN, TABG_EMPTY, TABG_NONEMPTY},
        [ASKED_MEMBERSHIP] = {TABG_UNKNOWN, TABG_REJECTED, TABG_ACCEPTED},
        [ASKED_INCLUSION] = {TABG_UNKNOWN, TABG_INCLUDED, TABG_NOT_INCLUDED},
        [ASKED_EQUIVALENCE] = {TABG_UNKNOWN, TABG_EQUIVALENT, TABG_NOT_EQUIVALENT}};
    return VERDICTS[answer->asked][answer->answer.verdict];
}

static const char *verdict_word(const tabg_answer *answer) {
    Verdict verdict = answer->answer.verdict;
    return answer->asked == ASKED_EMPTINESS ? verdict_name(verdict)
           : answer->asked == ASKED_MEMBERSHIP
               ? member_verdict_name(verdict)
               : comparison_verdict_name(verdict, answer->asked == ASKED_EQUIVALENCE);
}

const char *tabg_answer_reason(const tabg_answer *answer) {
    return answer->answer.verdict == VERDICT_NONEMPTY ? "" : text_string(&answer->answer.reason);
}

const char *tabg_answer_engine(const tabg_answer *answer) {
    return answer->answer.engine ? answer->answer.engine : "";
}

char *tabg_answer_write(const tabg_answer *answer, tabg_format format) {
    AnswerStyle style = {.form = format == TABG_FORMAT_JSON  ? FORM_JSON
                                 : format == TABG_FORMAT_DOT ? FORM_DOT
                                                             : FORM_TEXT,
                         .verdict = verdict_word(answer),
                         .accepted_by = answer->accepted_by,
                         .with_proof = answer->with_proof,
                         .findings = &answer->findings,
                         .file = answer->instance->file};
    Text text = {0};
    if (answer->solution && style.form != FORM_DOT)
        solution_write(&text, answer, style.form == FORM_JSON);
    else
        write_answer(&text, &answer->instance->problem, &answer->answer, style);
    return text_take(&text);
}
