#include "model/answer.h"

const char *verdict_name(Verdict verdict) {
    return verdict == VERDICT_EMPTY      ? "empty"
           : verdict == VERDICT_NONEMPTY ? "nonempty"
                                         : "unknown";
}

void witness_count(Witness *witness, uint32_t symbol, uint32_t target, Span children,
                   mpz_srcptr times) {
    uint32_t rule = table_add_joined(&witness->rules, KEY(symbol, target), children);
    if (rule == witness->times.len) {
        VEC_RESIZE(witness->times, (size_t)rule + 1);
        mpz_init(&witness->times.at[rule]);
    }
    mpz_add(&witness->times.at[rule], &witness->times.at[rule], times);
}

Witness witness_copy(const Witness *witness) {
    Witness copy = {.run = run_copy(&witness->run),
                    .root_state = witness->root_state,
                    .marked = run_copy(&witness->marked),
                    .marks = table_copy(&witness->marks)};
    for (uint32_t r = 0; r < witness->times.len; r++) {
        Span rule = table_key(&witness->rules, r);
        witness_count(&copy, rule.at[0], rule.at[1], table_tail(&witness->rules, r, 2),
                      &witness->times.at[r]);
    }
    ids_append(&copy.letters, ids_span(&witness->letters));
    return copy;
}

void witness_free(Witness *witness) {
    run_free(&witness->run);
    table_free(&witness->rules);
    run_free(&witness->marked);
    table_free(&witness->marks);
    VEC_FREE(witness->letters);
    numbers_free(witness->times.at, witness->times.len);
    *witness = (Witness){0};
}

void answer_conclude(Answer *answer, Verdict verdict, Cause cause, const char *format, ...) {
    Text reason = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&reason, format, arguments);
    va_end(arguments);
    text_free(&answer->reason);
    witness_free(&answer->witness);
    answer->reason = reason;
    answer->verdict = verdict;
    answer->cause = cause;
}

void answer_stopped(Answer *answer, Stop why) {
    INVARIANT(why != STOP_NONE);
    answer_unknown(answer, (Cause)why, "%s", stop_reason(why));
}

void answer_run(Answer *answer, Run *run) {
    Run taken = *run;
    *run = (Run){0};
    text_clear(&answer->reason);
    witness_free(&answer->witness);
    answer->witness.run = taken;
    answer->verdict = VERDICT_NONEMPTY;
}

void answer_rename(Answer *answer, const uint32_t *states) {
    if (answer->verdict != VERDICT_NONEMPTY)
        return;
    Run run = run_extract(&answer->witness.run, run_root(&answer->witness.run), states);
    answer_run(answer, &run);
}

void answer_free(Answer *answer) {
    text_free(&answer->reason);
    witness_free(&answer->witness);
    sketch_free(&answer->sketch);
    proof_free(&answer->proof);
    text_free(&answer->unproved);
    VEC_FREE(answer->stages);
    *answer = (Answer){0};
}
