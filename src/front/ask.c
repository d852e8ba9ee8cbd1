#include "front/ask.h"

#include "front/explain.h"
#include "front/ground.h"
#include "front/optimise.h"
#include "front/strings/par_problem.h"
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
static void file_by_size(Collector *it, Witness witness, uint64_t size) {
    Findings *findings = it->inquest->findings;
    uint32_t at = it->sizes.len;
    VEC_PUSH(findings->witnesses, witness);
    VEC_PUSH(it->sizes, size);
    for (; at > 0 && it->sizes.at[at - 1] > size; at--) {
        findings->witnesses.at[at] = findings->witnesses.at[at - 1];
        it->sizes.at[at] = it->sizes.at[at - 1];
    }
    findings->witnesses.at[at] = witness;
    it->sizes.at[at] = size;
    if (at == 0) {
        witness_free(&it->inquest->answer->witness);
        it->inquest->answer->witness = witness_copy(&witness);
    }
    if ((it->sizes.len & (it->sizes.len - 1)) == 0)
        report(it);
}

static bool collect(void *context, const Run *run, Text *why) {
    Collector *it = context;
    const Inquest *inquest = it->inquest;
    const ParProblem *strings = inquest->problem->strings;
    Answer one = {.verdict = VERDICT_NONEMPTY, .witness.run = run_copy(run)};
    bool more = true;
    while (more && it->sizes.len < inquest->asking->wanted) {
        ground_lift(&it->ground, inquest->budget, &one);
        if (one.verdict != VERDICT_NONEMPTY)
            break;
        file_by_size(it, witness_copy(&one.witness), run_positions_clamped(run));
        more = strings && par_next_spelling(strings, &one.witness);
        if (more && budget_spent(inquest->budget))
            break;
    }
    text_add(why, text_string(&one.reason));
    answer_free(&one);
    return !more;
}

/* The children of the root that hold one copy of each word. Returns whether each word has one. */
static bool find_words(const Par *par, Ids *children) {
    for (uint32_t b = 0; b < par->blocks.len; b++)
        if (par->blocks.at[b].first < par->blocks.at[b].end)
            VEC_PUSH(*children, par->blocks.at[b].first);
    return children->len == par->blocks.len;
}

static void list_others(Collector *it, const Witness *known) {
    const Inquest *inquest = it->inquest;
    const ParProblem *strings = inquest->problem->strings;
    Findings *findings = inquest->findings;
    Ids words = {0};
    bool all_read = strings == NULL || find_words(&strings->par, &words);
    WitnessTaker taker = {inquest->asking->wanted, collect, report, it, strings ? &words : NULL};
    report(it);
    bool exhausted = list_witnesses(it->ground.ranked, known, taker, inquest->options,
                                    inquest->budget, &findings->unfinished);
    findings->exhausted = exhausted && all_read;
    if (findings->witnesses.len == inquest->asking->wanted)
        text_clear(&findings->unfinished);
    else if (exhausted && !all_read)
        text_add(&findings->unfinished, "the others differ only in a word that no automaton reads");
    VEC_FREE(words);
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
    if (answer->verdict == VERDICT_NONEMPTY)
        list_others(&it, &first);
    witness_free(&first);
    VEC_FREE(it.sizes);
    ground_free(&it.ground);
}

bool problem_ask(Problem *problem, const Asking *asking, const SolveOptions *options,
                 Budget *budget, Answer *answer, Findings *findings, Error *error) {
    Inquest inquest = {problem, asking, options, budget, answer, findings};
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
