#include "solve/member/member.h"

#include "check/check.h"
#include "model/profile.h"
#include "solve/member/explain.h"
#include "solve/member/guess.h"
#include "solve/member/narrow.h"
#include "solve/member/search.h"
#include "transform/reduce/counters.h"

/* How many times larger counters may make the automaton, and how large its chart. */
enum { MOST_GROWTH = 2000, MOST_COUNTED_OPTIONS = 50000000 };

const char *member_verdict_name(Verdict verdict) {
    return verdict == VERDICT_NONEMPTY ? "accepted"
           : verdict == VERDICT_EMPTY  ? "rejected"
                                       : "unknown";
}

/* Withdraws an acceptance whose run the checker refuses. */
static void confirm(const Instance *instance, Budget *budget, Answer *answer) {
    Text why = {0};
    if (answer->verdict == VERDICT_NONEMPTY &&
        !check_run(instance, &answer->witness.run, budget, &why))
        answer_unknown(answer, CAUSE_FAULT, "the checker refused the run that was found: %s",
                       text_string(&why));
    text_free(&why);
}

static void decide(const Query *query, Answer *answer);

/* Small counters in the states leave the bounds on |S| to the bottom-up pass, which is linear in
 * the term. Returns whether that was possible. */
static bool decides_with_counters(const Chart *chart, Answer *answer) {
    const Query *query = chart->query;
    const Instance *instance = query->instance;
    uint64_t growth = MIN((uint64_t)MOST_GROWTH, MOST_COUNTED_OPTIONS / (chart->children.len + 1));
    SizeLimit limit = {
        MIN(automaton_size(&instance->automaton) * growth, (uint64_t)USUAL_SIZE_LIMIT),
        query->budget, false};
    Counted counted = {0};
    bool simpler = counters_into_states(instance, &limit, &counted) &&
                   profile_of(counted.instance).atoms < profile_of(instance).atoms;
    if (simpler) {
        decide(&(Query){counted.instance, NULL, query->terms, query->root, query->class_of,
                        query->budget},
               answer);
        answer_rename(answer, counted.origin.at);
        if (answer->verdict == VERDICT_EMPTY)
            answer_empty(answer, "no run on the term meets the constraint");
    }
    counted_free(&counted);
    return simpler;
}

static void choose_run(const Chart *chart, Answer *answer) {
    if (chart_guess(chart, answer))
        return;
    if (chart_choices(chart) <= FEW_CHOICES || !decides_with_counters(chart, answer))
        chart_search(chart, answer);
    confirm(chart->query->instance, chart->query->budget, answer);
}

static void decide(const Query *query, Answer *answer) {
    Reach reach = reach_of(query);
    Chart chart = {0};
    if (query->budget->stop == STOP_NONE)
        chart = chart_of(query, &reach);
    Text why = {0};
    if (query->budget->stop == STOP_NONE) {
        if (chart.order.len == 0)
            explain_no_run(query, &reach, &why);
        if (chart.order.len && chart_narrow(&chart, &why))
            choose_run(&chart, answer);
        else
            answer_empty(answer, "%s", text_string(&why));
    }
    text_free(&why);
    chart_free(&chart);
    reach_free(&reach);
}

/* With no equations each term is a class of its own. The caller frees the array. */
static uint32_t *term_classes(const Theory *theory, const Terms *terms, Budget *budget) {
    if (theory->equations.len) {
        Classes classes = classes_start(theory, budget);
        uint32_t *numbers = classes_of_terms(&classes, terms);
        /* The theory may have classes of its own, so each is renamed to one of its terms. */
        uint32_t *first = mem_nones(classes_size(&classes));
        for (uint32_t term = 0; term < terms_size(terms) && budget->stop == STOP_NONE; term++)
            numbers[term] = first[numbers[term]] = MIN(first[numbers[term]], term);
        free(first);
        classes_free(&classes);
        return numbers;
    }
    uint32_t *class_of = NEW(uint32_t, terms_size(terms));
    for (uint32_t term = 0; term < terms_size(terms); term++)
        class_of[term] = term;
    return class_of;
}

static void ranked_member(Query query, Answer *answer) {
    uint32_t *class_of = term_classes(&query.instance->theory, query.terms, query.budget);
    query.class_of = class_of;
    decide(&query, answer);
    free(class_of);
}

static void hedge_member(const Instance *hedge, const Terms *terms, uint32_t term, Budget *budget,
                         Answer *answer) {
    Curried curried;
    if (curry(&curried, hedge, budget)) {
        Terms ranked = {0};
        uint32_t root = curry_term(&curried, terms, term, &ranked);
        ranked_member((Query){curried.ranked, &curried, &ranked, root, NULL, budget}, answer);
        terms_free(&ranked);
    }
    if (answer->verdict == VERDICT_NONEMPTY) {
        Run run = uncurry_run(&curried, &answer->witness.run, budget);
        answer_run(answer, &run);
        confirm(hedge, budget, answer);
    }
    curried_free(&curried);
}

void member(const Instance *instance, const Terms *terms, uint32_t term, Budget *budget,
            Answer *answer) {
    double start = wall_seconds();
    if (instance->unranked)
        hedge_member(instance, terms, term, budget, answer);
    else
        ranked_member((Query){instance, NULL, terms, term, NULL, budget}, answer);
    if (budget->stop != STOP_NONE && answer->verdict != VERDICT_NONEMPTY)
        answer_stopped(answer, budget->stop);
    answer->engine = "member";
    answer->seconds = wall_seconds() - start;
}
