/* Why an answer is unknown, and where its time went. */
#include "api/objects.h"

tabg_cause tabg_answer_cause(const tabg_answer *answer) {
    static const tabg_cause CAUSES[] = {
        [CAUSE_GAVE_UP] = TABG_CAUSE_GAVE_UP,   [CAUSE_TIME] = TABG_CAUSE_TIME,
        [CAUSE_MEMORY] = TABG_CAUSE_MEMORY,     [CAUSE_CANCELLED] = TABG_CAUSE_CANCELLED,
        [CAUSE_CLASS_SIZE] = TABG_CAUSE_SIZE,   [CAUSE_INAPPLICABLE] = TABG_CAUSE_INAPPLICABLE,
        [CAUSE_WITNESS_SIZE] = TABG_CAUSE_SIZE, [CAUSE_FAULT] = TABG_CAUSE_FAULT};
    return answer->answer.verdict == VERDICT_UNKNOWN ? CAUSES[answer->answer.cause]
                                                     : TABG_CAUSE_NONE;
}

double tabg_answer_seconds(const tabg_answer *answer) {
    return answer->answer.seconds;
}

uint64_t tabg_answer_formula_size(const tabg_answer *answer) {
    return answer->answer.formula_size;
}

size_t tabg_answer_steps(const tabg_answer *answer) {
    return answer->answer.stages.len;
}

static Stage stage_at(const tabg_answer *answer, size_t step) {
    return step < tabg_answer_steps(answer) ? answer->answer.stages.at[step] : (Stage){0};
}

const char *tabg_answer_step_name(const tabg_answer *answer, size_t step) {
    return stage_at(answer, step).name;
}

const char *tabg_answer_step_outcome(const tabg_answer *answer, size_t step) {
    return stage_at(answer, step).outcome;
}

double tabg_answer_step_seconds(const tabg_answer *answer, size_t step) {
    return stage_at(answer, step).seconds;
}
