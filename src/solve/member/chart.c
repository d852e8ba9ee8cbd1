#include "solve/member/chart.h"

#include "automata/graph.h"
#include "model/conjuncts.h"

typedef struct {
    Chart chart;
    const Reach *reach;
    bool *visible;   /* by state: whether it or one that can occur below it is named */
    uint32_t *first; /* by term: one of its nodes, or NONE */
    Ids next;        /* by node: another of the same term */
    Table asked;     /* (fit, state) */
    Table offers;    /* lists of rules */
    Ids offer_of;    /* by what was asked */
} Descent;

static uint32_t node_for(Descent *descent, uint32_t term, uint32_t state) {
    Chart *chart = &descent->chart;
    for (uint32_t node = descent->first[term]; node != NONE; node = descent->next.at[node])
        if (chart->nodes.at[node].state == state)
            return node;
    VEC_PUSH(descent->next, descent->first[term]);
    VEC_PUSH(chart->nodes, (ChartNode){.term = term, .state = state});
    return descent->first[term] = chart->nodes.len - 1;
}

/* Rules that differ only in children where the constraint sees nothing are as good as each other.
 */
static Span offered_rules(Descent *descent, uint32_t term, uint32_t state) {
    uint32_t asked = table_add(&descent->asked, KEY(descent->reach->fit_of.at[term], state));
    if (asked == descent->offer_of.len) {
        Ids rules = {0}, kept = {0}, look = {0};
        Table looks = {0};
        reach_rules(descent->reach, term, state, &rules);
        for (uint32_t r = 0; r < rules.len; r++) {
            const Rule *rule = &descent->chart.query->instance->automaton.rules.at[rules.at[r]];
            look.len = 0;
            for (uint32_t i = 0; i < rule->arity; i++)
                VEC_PUSH(look, descent->visible[rule->children[i]] ? rule->children[i] : NONE);
            if (table_add(&looks, ids_span(&look)) == kept.len)
                VEC_PUSH(kept, rules.at[r]);
        }
        VEC_PUSH(descent->offer_of, table_add(&descent->offers, ids_span(&kept)));
        table_free(&looks);
        VEC_FREE(rules);
        VEC_FREE(kept);
        VEC_FREE(look);
    }
    return table_key(&descent->offers, descent->offer_of.at[asked]);
}

static void expand(Descent *descent, uint32_t node) {
    Chart *chart = &descent->chart;
    ChartNode *at = &chart->nodes.at[node];
    Span below = term_children(chart->query->terms, at->term);
    Span rules = offered_rules(descent, at->term, at->state);
    *at = (ChartNode){at->term, at->state, below.len, chart->children.len, rules.len};
    for (uint32_t r = 0; r < rules.len; r++) {
        const Rule *rule = &chart->query->instance->automaton.rules.at[rules.at[r]];
        for (uint32_t i = 0; i < below.len; i++)
            VEC_PUSH(chart->children, node_for(descent, below.at[i], rule->children[i]));
    }
    VEC_PUSH(chart->order, node);
}

static void add_top(Descent *descent) {
    Chart *chart = &descent->chart;
    const Query *query = chart->query;
    VEC_PUSH(chart->nodes, (ChartNode){.term = NONE, .state = NONE, .arity = 1});
    VEC_PUSH(descent->next, NONE);
    Span states = reach_states(descent->reach, query->root);
    bool have_invisible = false;
    for (uint32_t i = 0; i < states.len; i++) {
        bool invisible = !descent->visible[states.at[i]];
        if (!query->instance->automaton.final.at[states.at[i]] || (invisible && have_invisible))
            continue;
        have_invisible |= invisible;
        VEC_PUSH(chart->children, node_for(descent, query->root, states.at[i]));
    }
    chart->nodes.at[CHART_TOP].options = chart->children.len;
    if (chart->children.len)
        VEC_PUSH(chart->order, CHART_TOP);
}

Chart chart_of(const Query *query, const Reach *reach) {
    const Instance *instance = query->instance;
    bool *named = constraint_named_states(&instance->constraint, instance_states(instance));
    Descent descent = {.chart = {.query = query, .named = named},
                       .reach = reach,
                       .visible = mem_copy(named, instance_states(instance), sizeof(bool)),
                       .first = mem_nones((size_t)query->root + 1)};
    mark_above(&instance->automaton, NULL, descent.visible);
    add_top(&descent);
    for (uint32_t term = query->root + 1; term-- > 0;)
        for (uint32_t node = descent.first[term]; node != NONE && !budget_spent(query->budget);
             node = descent.next.at[node])
            expand(&descent, node);
    free(descent.visible);
    free(descent.first);
    VEC_FREE(descent.next);
    table_free(&descent.asked);
    table_free(&descent.offers);
    VEC_FREE(descent.offer_of);
    return descent.chart;
}

static void drop_dead_options(Chart *chart, uint32_t node) {
    ChartNode *at = &chart->nodes.at[node];
    uint32_t kept = 0;
    for (uint32_t option = 0; option < at->options; option++) {
        const uint32_t *children = chart_option(chart, node, option);
        bool alive = true;
        for (uint32_t i = 0; alive && i < at->arity; i++)
            alive = chart->nodes.at[children[i]].options > 0;
        if (alive)
            memmove(chart_option(chart, node, kept++), children, at->arity * sizeof *children);
    }
    at->options = kept;
}

void chart_sweep(Chart *chart) {
    for (uint32_t i = chart->order.len; i-- > 0;)
        drop_dead_options(chart, chart->order.at[i]);
    bool *used = NEW(bool, chart->nodes.len);
    used[CHART_TOP] = true;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < chart->order.len; i++) {
        uint32_t node = chart->order.at[i];
        ChartNode *at = &chart->nodes.at[node];
        at->options = used[node] ? at->options : 0;
        for (uint32_t c = 0; c < at->options * at->arity; c++)
            used[chart->children.at[at->first + c]] = true;
        if (at->options)
            chart->order.at[kept++] = node;
    }
    chart->order.len = kept;
    free(used);
}

uint32_t chart_choices(const Chart *chart) {
    uint32_t choices = 0;
    for (uint32_t i = 0; i < chart->order.len; i++)
        choices += chart->nodes.at[chart->order.at[i]].options > 1;
    return choices;
}

Groups chart_named_nodes(const Chart *chart) {
    Groups by_state = {0};
    for (uint32_t i = 1; i < chart->order.len; i++) {
        uint32_t node = chart->order.at[i], state = chart->nodes.at[node].state;
        if (chart->named[state])
            groups_add(&by_state, state, node);
    }
    groups_close(&by_state, instance_states(chart->query->instance));
    return by_state;
}

Ids chart_nodes_in(const Chart *chart, const Groups *by_state, uint32_t set) {
    return groups_gather(by_state, constraint_states(&chart->query->instance->constraint, set));
}

Run chart_run(const Chart *chart, const uint32_t *plan) {
    uint32_t *image = mem_nones(chart->nodes.len);
    image[CHART_TOP] = 0;
    for (uint32_t i = 0; i < chart->order.len; i++) {
        uint32_t node = chart->order.at[i];
        for (uint32_t c = 0; image[node] != NONE && c < chart->nodes.at[node].arity; c++)
            image[chart_option(chart, node, plan[node])[c]] = 0;
    }
    Run run = {0};
    Ids children = {0};
    for (uint32_t i = chart->order.len; i-- > 1;) {
        uint32_t node = chart->order.at[i];
        const ChartNode *at = &chart->nodes.at[node];
        if (image[node] == NONE)
            continue;
        VEC_RESIZE(children, at->arity);
        for (uint32_t c = 0; c < at->arity; c++)
            children.at[c] = image[chart_option(chart, node, plan[node])[c]];
        image[node] = run_add(&run, term_symbol(chart->query->terms, at->term), at->state,
                              ids_span(&children));
    }
    VEC_FREE(children);
    free(image);
    return run;
}

Chart chart_restricted(const Chart *chart, const uint32_t *plan) {
    uint32_t states = instance_states(chart->query->instance);
    Chart part = {.query = chart->query, .named = mem_copy(chart->named, states, sizeof(bool))};
    ids_append(&part.children, ids_span(&chart->children));
    ids_append(&part.order, ids_span(&chart->order));
    for (uint32_t node = 0; node < chart->nodes.len; node++) {
        ChartNode at = chart->nodes.at[node];
        if (at.options > 1 && plan[node] != NONE) {
            at.first += plan[node] * at.arity;
            at.options = 1;
        }
        VEC_PUSH(part.nodes, at);
    }
    chart_sweep(&part);
    return part;
}

void chart_free(Chart *chart) {
    VEC_FREE(chart->nodes);
    VEC_FREE(chart->children);
    VEC_FREE(chart->order);
    free(chart->named);
}
