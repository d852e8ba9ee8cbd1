#include "solve/member/extremes.h"

static int64_t added(int64_t a, int64_t b, bool *exact) {
    int64_t sum;
    if (!__builtin_add_overflow(a, b, &sum))
        return sum;
    *exact = false;
    return b > 0 ? INT64_MAX : INT64_MIN;
}

static void weigh(Extremes *extremes, const Cond *atom) {
    const Instance *instance = extremes->chart->query->instance;
    for (uint32_t q = 0; atom == NULL && q < instance_states(instance); q++)
        extremes->weight[q] = extremes->chart->named[q];
    for (uint32_t s = 0; atom && s < atom->sum.len; s++) {
        const Summand *summand = &atom->sum.at[s];
        Span states = constraint_states(&instance->constraint, summand->set);
        extremes->exact &= !summand->distinct && mpz_fits_slong_p(summand->coefficient);
        for (uint32_t i = 0; i < states.len; i++)
            extremes->weight[states.at[i]] = added(
                extremes->weight[states.at[i]], mpz_get_si(summand->coefficient), &extremes->exact);
    }
}

/* The count under one option of a node, given those of the nodes below. */
static int64_t count_with(const Extremes *extremes, const int64_t *counts, uint32_t node,
                          uint32_t option, bool *exact) {
    const ChartNode *at = &extremes->chart->nodes.at[node];
    const uint32_t *children = chart_option(extremes->chart, node, option);
    int64_t count = node == CHART_TOP ? 0 : extremes->weight[at->state];
    for (uint32_t c = 0; c < at->arity; c++)
        count = added(count, counts[children[c]], exact);
    return count;
}

static void lean(Extremes *extremes, bool most) {
    const Chart *chart = extremes->chart;
    uint32_t *plan = extremes->plans[most] = NEW(uint32_t, chart->nodes.len);
    int64_t *counts = NEW(int64_t, chart->nodes.len);
    for (uint32_t i = chart->order.len; i-- > 0;) {
        uint32_t node = chart->order.at[i];
        for (uint32_t option = 0; option < chart->nodes.at[node].options; option++) {
            int64_t count = count_with(extremes, counts, node, option, &extremes->exact);
            if (option == 0 || (most ? count > counts[node] : count < counts[node])) {
                plan[node] = option;
                counts[node] = count;
            }
        }
    }
    extremes->extreme[most] = counts[CHART_TOP];
    free(counts);
}

Extremes extremes_of(const Chart *chart, const Cond *atom) {
    Extremes extremes = {.chart = chart,
                         .weight = NEW(int64_t, instance_states(chart->query->instance)),
                         .exact = atom != NULL};
    weigh(&extremes, atom);
    lean(&extremes, false);
    lean(&extremes, true);
    return extremes;
}

static int order_to_bound(int64_t count, const Cond *atom) {
    int order = mpz_cmp_si(atom->bound, count);
    return (order < 0) - (order > 0);
}

bool extremes_refutes(const Extremes *extremes, const Cond *atom, bool value) {
    bool possible = !extremes->exact;
    for (int order = order_to_bound(extremes->extreme[0], atom);
         order <= order_to_bound(extremes->extreme[1], atom); order++)
        possible |= relation_holds(atom->relation, order) == value;
    return !possible;
}

uint32_t *extremes_plan(const Extremes *extremes, uint32_t turn) {
    const Chart *chart = extremes->chart;
    uint32_t *plan = mem_copy(extremes->plans[0], chart->nodes.len, sizeof *plan);
    for (uint32_t i = 0; i < turn; i++)
        plan[chart->order.at[i]] = extremes->plans[1][chart->order.at[i]];
    return plan;
}

uint32_t extremes_turn(const Extremes *extremes, const Cond *atom) {
    const Chart *chart = extremes->chart;
    int64_t *counts = NEW(int64_t, chart->nodes.len);
    uint32_t low = 0, high = chart->order.len;
    while (low < high) {
        uint32_t turn = low + (high - low) / 2;
        bool exact = true;
        for (uint32_t i = chart->order.len; i-- > 0;) {
            uint32_t node = chart->order.at[i];
            counts[node] =
                count_with(extremes, counts, node, extremes->plans[i < turn][node], &exact);
        }
        if (order_to_bound(counts[CHART_TOP], atom) < 0)
            low = turn + 1;
        else
            high = turn;
    }
    free(counts);
    return low;
}

void extremes_free(Extremes *extremes) {
    free(extremes->weight);
    free(extremes->plans[0]);
    free(extremes->plans[1]);
}
