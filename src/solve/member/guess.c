#include "solve/member/guess.h"

#include "check/check.h"
#include "solve/member/extremes.h"
#include "solve/member/search.h"
#include "syntax/write_instance.h"

/* Each inequality that is aimed at costs a few passes over the chart, and each repair a query. */
enum { MOST_AIMS = 8, MOST_REPAIRS = 3 };
static const double REPAIR_SECONDS = 0.5, REPAIR_SECONDS_PER_NODE = 3e-6;

typedef struct {
    const Chart *chart;
    Answer *answer;
    int repairs;
} Guess;

/* Takes the run. */
static bool accepts(const Guess *guess, Run run, Text *why) {
    const Query *query = guess->chart->query;
    bool accepted = check_run(query->instance, &run, query->budget, why);
    if (accepted)
        answer_run(guess->answer, &run);
    run_free(&run);
    return accepted;
}

/* Lets Z3 change a plan at the few choices nearest to an index of the chart's order. */
static bool repairs(Guess *guess, const uint32_t *plan, uint32_t centre) {
    const Chart *chart = guess->chart;
    if (chart_choices(chart) <= FEW_CHOICES || guess->repairs++ >= MOST_REPAIRS)
        return false;
    uint32_t *fixed = mem_copy(plan, chart->nodes.len, sizeof *fixed);
    for (uint32_t freed = 0, low = centre, high = centre; freed < FEW_CHOICES;) {
        bool down = low > 0 && (high == chart->order.len || centre - low < high - centre);
        uint32_t node = chart->order.at[down ? --low : high++];
        freed += chart->nodes.at[node].options > 1;
        fixed[node] = NONE;
    }
    Chart part = chart_restricted(chart, fixed);
    Budget slice = budget_slice(chart->query->budget,
                                REPAIR_SECONDS + REPAIR_SECONDS_PER_NODE * chart->order.len);
    Query hurried = *chart->query;
    hurried.budget = &slice;
    part.query = &hurried;
    Answer found = {0};
    chart_search(&part, &found);
    Run run = found.witness.run;
    found.witness.run = (Run){0};
    answer_free(&found);
    chart_free(&part);
    free(fixed);
    return accepts(guess, run, NULL);
}

/* Tries a run whose count is at the bound of an inequality that must have a value. */
static bool aims_at(Guess *guess, Literal literal) {
    const Instance *instance = guess->chart->query->instance;
    const Cond *atom = &instance->constraint.conds.at[literal.cond];
    Extremes extremes = extremes_of(guess->chart, atom);
    bool settled = extremes_refutes(&extremes, atom, literal.value);
    if (settled) {
        Text text = {0};
        write_condition(&text, &instance->constraint, literal.cond, &instance->states);
        answer_empty(guess->answer, "`%s%s` fails: its left side can only be from %lld to %lld",
                     literal.value ? "" : "not ", text_string(&text),
                     (long long)extremes.extreme[0], (long long)extremes.extreme[1]);
        text_free(&text);
    } else {
        uint32_t turn = extremes_turn(&extremes, atom), *plan = extremes_plan(&extremes, turn);
        settled = accepts(guess, chart_run(guess->chart, plan), NULL) || repairs(guess, plan, turn);
        free(plan);
    }
    extremes_free(&extremes);
    return settled;
}

static bool aims_at_inequalities(Guess *guess) {
    const Query *query = guess->chart->query;
    const Constraint *constraint = &query->instance->constraint;
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    bool settled = false;
    for (uint32_t i = 0, aims = 0; !settled && i < forced.len && aims < MOST_AIMS; i++) {
        if (constraint->conds.at[forced.at[i].cond].kind != COND_LINEAR ||
            budget_check(query->budget))
            continue;
        settled = aims_at(guess, forced.at[i]);
        aims++;
    }
    VEC_FREE(forced);
    return settled;
}

static void judge_only_run(const Guess *guess) {
    Text why = {0};
    uint32_t *plan = NEW(uint32_t, guess->chart->nodes.len);
    if (!accepts(guess, chart_run(guess->chart, plan), &why))
        answer_empty(guess->answer, "%s", text_string(&why));
    free(plan);
    text_free(&why);
}

bool chart_guess(const Chart *chart, Answer *answer) {
    Guess guess = {chart, answer, 0};
    if (chart_choices(chart) == 0) {
        judge_only_run(&guess);
        return true;
    }
    /* A run with few named positions tends to meet comparisons and upper bounds, and one with many
     * to meet negations and lower bounds. */
    Extremes extremes = extremes_of(chart, NULL);
    bool settled = accepts(&guess, chart_run(chart, extremes.plans[0]), NULL) ||
                   aims_at_inequalities(&guess) ||
                   accepts(&guess, chart_run(chart, extremes.plans[1]), NULL) ||
                   repairs(&guess, extremes.plans[0], 0);
    extremes_free(&extremes);
    return settled;
}
