#include "front/ask.h"

#include "front/explain.h"
#include "front/ground.h"
#include "front/optimise.h"
#include "solve/witnesses.h"

typedef struct {
    const Inquest *inquest;
    Ground ground;
    VEC(uint64_t) sizes; /* of the witnesses */
} Collector;

static void report(void *context) {
    inquest_report(((const Collector *)context)->inquest);
}

/* Takes the witness. */
static void file_by_size(Collector *it, Witness *witness, uint64_t size) {
    Findings *findings = it->inquest->findings;
    uint32_t at = it->sizes.len;
    VEC_PUSH(findings->witnesses, *witness);
    VEC_PUSH(it->sizes, size);
    for (; at > 0 && it->sizes.at[at - 1] > size; at--) {
        findings->witnesses.at[at] = findings->witnesses.at[at - 1];
        it->sizes.at[at] = it->sizes.at[at - 1];
    }
    findings->witnesses.at[at] = *witness;
    it->sizes.at[at] = size;
    if (at == 0) {
        witness_free(&it->inquest->answer->witness);
        it->inquest->answer->witness = witness_copy(witness);
    }
    *witness = (Witness){0};
    if ((it->sizes.len & (it->sizes.len - 1)) == 0)
        report(it);
}

static bool collect(void *context, const Run *run, Text *why) {
    Collector *it = context;
    Answer one = {.verdict = VERDICT_NONEMPTY, .witness.run = {table_copy(&run->nodes)}};
    ground_lift(&it->ground, it->inquest->budget, &one);
    bool fine = one.verdict == VERDICT_NONEMPTY;
    if (fine)
        file_by_size(it, &one.witness, run_positions_clamped(run));
    else
        text_add(why, text_string(&one.reason));
    answer_free(&one);
    return fine;
}

static void list(const Inquest *inquest) {
    Collector it = {.inquest = inquest};
    Answer *answer = inquest->answer;
    Findings *findings = inquest->findings;
    if (ground_start(&it.ground, inquest->problem, inquest->budget, answer))
        ground_solve(&it.ground, it.ground.ranked, false, inquest->options, inquest->budget,
                     answer);
    Witness first = witness_copy(&answer->witness);
    if (answer->verdict == VERDICT_NONEMPTY)
        ground_lift(&it.ground, inquest->budget, answer);
    findings->listed = true;
    findings->exhausted = answer->verdict == VERDICT_EMPTY;
    if (answer->verdict == VERDICT_NONEMPTY) {
        report(&it);
        findings->exhausted = list_witnesses(
            it.ground.ranked, &first, (WitnessTaker){inquest->asking->wanted, collect, report, &it},
            inquest->options, inquest->budget, &findings->unfinished);
    }
    witness_free(&first);
    VEC_FREE(it.sizes);
    ground_free(&it.ground);
}

bool problem_ask(Problem *problem, const Asking *asking, const SolveOptions *options,
                 Budget *budget, Answer *answer, Findings *findings, Error *error) {
    Inquest inquest = {problem, asking, options, budget, answer, findings};
    if (asking->aim == AIM_LIST && problem->strings)
        return error_set(error, ERROR_INPUT,
                         "the witnesses of string constraints cannot be listed, since one letter "
                         "stands for all that the automata treat alike");
    if (asking->aim == AIM_LIST)
        list(&inquest);
    else if (asking->aim == AIM_ANY ? !problem_solve(problem, options, budget, answer, error)
                                    : !find_best(&inquest, error))
        return false;
    if (asking->explain && answer->verdict == VERDICT_EMPTY)
        explain_emptiness(&inquest);
    return answer->verdict != VERDICT_UNKNOWN || budget->stop != STOP_CLASS_SIZE ||
           budget_error(budget, error);
}
