#include "front/xml/shape/attempt.h"

#include "front/xml/shape/products.h"
#include "runs/derive.h"
#include "transform/curry/curry.h"

enum { MOST_REFINEMENTS = 200 };

void attempt_start(Attempt *attempt, const Setting *setting, Approach approach,
                   const bool *left_out) {
    View view = view_at(setting, approach.kind, approach.level);
    *attempt = (Attempt){.whole = view.whole, .rooms = mem_nones(setting->keys.len)};
    attempt->translation = translate(setting, &view, approach.skeleton);
    while (view.kind != VIEW_LOOSE &&
           view_serve_keys(&view, setting, attempt->translation.state_of)) {
        translation_free(&attempt->translation);
        attempt->translation = translate(setting, &view, approach.skeleton);
    }
    attempt->lemmas = constrain_translation(&attempt->translation, left_out);
    view_free(&view);
}

static void solve_scoped(const Attempt *attempt, const Locally *locally,
                         const SolveOptions *options, Budget *budget, Answer *answer) {
    const Translation *translation = &attempt->translation;
    Curried curried;
    Ids origin = {0};
    Instance *scoped =
        curry(&curried, translation->instance, budget)
            ? scoped_instance(translation, curried.ranked, locally, attempt->rooms, &origin, budget)
            : NULL;
    if (scoped)
        solve(scoped, options, budget, answer);
    else
        answer_unknown(answer, cause_of(budget),
                       "the keys of the inner scopes make the automaton too large");
    if (answer->verdict == VERDICT_NONEMPTY && witness_is_counts(&answer->witness))
        answer_listed(answer, "witness", witness_spelt_out(scoped, &answer->witness, budget),
                      budget);
    answer_rename(answer, origin.at);
    if (answer->verdict == VERDICT_NONEMPTY)
        answer_listed(answer, "witness", uncurry_run(&curried, &answer->witness.run, budget),
                      budget);
    instance_free(scoped);
    VEC_FREE(origin);
    curried_free(&curried);
}

static uint64_t *positions_in(const Attempt *attempt, const Run *run) {
    uint64_t *positions = NEW(uint64_t, attempt->translation.item_of.len);
    mpz_ptr times = run_occurrences(run);
    for (uint32_t node = 0; node < run_size(run); node++)
        positions[run_state(run, node)] =
            saturated_sum(positions[run_state(run, node)], number_clamped(times + node));
    numbers_free(times, run_size(run));
    return positions;
}

void attempt_solve(Attempt *attempt, const Locally *locally, const SolveOptions *options,
                   Budget *budget, Answer *answer) {
    for (uint32_t round = 0; round < MOST_REFINEMENTS; round++) {
        answer_free(answer);
        if (locally)
            solve_scoped(attempt, locally, options, budget, answer);
        else
            solve(attempt->translation.instance, options, budget, answer);
        if (answer->verdict != VERDICT_NONEMPTY)
            return;
        free(attempt->positions);
        attempt->positions = positions_in(attempt, &answer->witness.run);
        if (!lemmas_refine(&attempt->lemmas, attempt->positions))
            return;
    }
    answer_unknown(answer, CAUSE_GAVE_UP, "the products of the supplies of a key were not settled");
}

void attempt_end(Attempt *attempt) {
    free(attempt->positions);
    free(attempt->rooms);
    lemmas_free(&attempt->lemmas);
    translation_free(&attempt->translation);
}
