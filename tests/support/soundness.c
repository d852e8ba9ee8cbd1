#include "tests/support/soundness.h"

#include "check/check.h"
#include "solve/prove/provers.h"
#include "tests/support/oracle.h"
#include "tests/support/test.h"

enum { ORACLE_RUNS = 1500, PROOF_WORK = 3000 };

typedef struct {
    const char *engine;
    uint64_t work;
    const Run *planted; /* or NULL, and then the oracle vouches for a witness */
} Trial;

static bool wrongly_empty(const Trial *trial, const Instance *instance) {
    if (trial->planted ? !check_run(instance, trial->planted, &(Budget){0}, NULL)
                       : oracle_verdict(instance, ORACLE_RUNS, NULL) != VERDICT_NONEMPTY)
        return false;
    Answer answer = solve_with(instance, trial->engine, trial->work);
    bool wrong = answer.verdict == VERDICT_EMPTY;
    answer_free(&answer);
    return wrong;
}

/* The instance's text without one line, if that still reads and still fails; else NULL. */
static char *without_line(const Trial *trial, const char *text, const char *line) {
    Text shorter = {0};
    text_add_bytes(&shorter, text, (size_t)(line - text));
    text_add(&shorter, strchr(line, '\n') + 1);
    Instance *instance = must_read(text_string(&shorter));
    if (!wrongly_empty(trial, instance))
        text_free(&shorter);
    instance_free(instance);
    return shorter.at;
}

/* Drops rules, equations and conjuncts, a line at a time, for as long as the failure stays. */
static void fail_shrunk(const Trial *trial, const Instance *instance, uint64_t seed) {
    char *text = instance_text(instance);
    for (size_t at = (size_t)(strstr(text, "Transitions\n") - text); text[at];) {
        char *shorter =
            text[at] >= 'A' && text[at] <= 'Z' ? NULL : without_line(trial, text, text + at);
        if (shorter) {
            free(text);
            text = shorter;
        } else {
            at += strcspn(text + at, "\n") + 1;
        }
    }
    (void)fputs(text, stderr);
    free(text);
    fail_msg("seed %llu: %s says empty on the nonempty instance above", (unsigned long long)seed,
             trial->engine ? trial->engine : "auto");
}

static Verdict tallied(const Trial *trial, const Instance *instance, Tally *tally) {
    Answer answer = solve_with(instance, trial->engine, trial->work);
    Verdict verdict = answer.verdict;
    bool trimmed_away = strcmp(answer.stages.at[0].outcome, "empty") == 0;
    tally->empty += verdict == VERDICT_EMPTY && !trimmed_away;
    tally->nonempty += verdict == VERDICT_NONEMPTY;
    tally->unknown += verdict == VERDICT_UNKNOWN;
    tally->gave_up += verdict == VERDICT_UNKNOWN && answer.cause == CAUSE_GAVE_UP;
    answer_free(&answer);
    return verdict;
}

static Tally reported(const char *engine, Tally tally, uint64_t cases, uint32_t percent) {
    print_message("%s: %llu empty, %llu nonempty, %llu unknown\n", engine ? engine : "auto",
                  (unsigned long long)tally.empty, (unsigned long long)tally.nonempty,
                  (unsigned long long)tally.unknown);
    assert_enough(tally.empty + tally.nonempty, cases, percent);
    return tally;
}

Tally agrees_with_oracle(const char *engine, unsigned features, uint64_t cases, uint64_t work,
                         uint32_t percent) {
    Trial trial = {engine, work, NULL};
    Tally tally = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(cases); seed++) {
        Rng rng = {seed};
        Instance *instance = random_instance(&rng, 4, features);
        /* A `nonempty` has passed the checker, so only `empty` is left to doubt. */
        if (tallied(&trial, instance, &tally) == VERDICT_EMPTY &&
            oracle_verdict(instance, ORACLE_RUNS, NULL) == VERDICT_NONEMPTY)
            fail_shrunk(&trial, instance, seed);
        instance_free(instance);
    }
    return reported(engine, tally, cases, percent);
}

Tally spares_planted(const char *engine, unsigned features, uint64_t cases, uint64_t work,
                     uint32_t percent) {
    Tally tally = {0};
    for (uint64_t seed = test_first_seed(); seed < test_first_seed() + test_cases(cases); seed++) {
        Rng rng = {seed};
        Run planted;
        Trial trial = {engine, work, &planted};
        Instance *instance = planted_instance(&rng, 3 + (uint32_t)seed % 4,
                                              6 + 4 * ((uint32_t)seed % 5), features, &planted);
        if (tallied(&trial, instance, &tally) == VERDICT_EMPTY)
            fail_shrunk(&trial, instance, seed);
        run_free(&planted);
        instance_free(instance);
    }
    return reported(engine, tally, cases, percent);
}

bool proof_spares(const Instance *instance, const Sketch *sketch, uint64_t seed) {
    Budget budget = {.work = PROOF_WORK};
    Writer writer = writer_start(instance, &budget);
    Answer answer = {0};
    if (sketch_starts(sketch, NOTE_PRECISION))
        prove_by_counting(&writer, sketch, &answer);
    else if (sketch_starts(sketch, NOTE_FACTOR))
        prove_by_ties(&writer, sketch, &answer);
    else
        prove_by_parikh(&writer, sketch, &answer);
    if (answer.verdict == VERDICT_EMPTY)
        fail_msg("seed %llu: a planted instance has a proof", (unsigned long long)seed);
    bool asked = answer.cause == CAUSE_GAVE_UP;
    answer_free(&answer);
    return asked;
}
