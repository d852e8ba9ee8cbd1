#include "solve/member/usage.h"

#include "solve/member/narrow.h"

typedef VEC(Uses) UsesList;

Expr usage_value(Usage *usage, Uses uses) {
    return uses.many == EXPR_FALSE ? expr_indicator(&usage->formula, uses.some) : uses.value;
}

/* The sum of some uses, without its value. */
static Uses thresholds(Formula *formula, const UsesList *parts) {
    Ids some = {0}, many = {0};
    for (uint32_t i = 0; i < parts->len; i++) {
        VEC_PUSH(some, parts->at[i].some);
        VEC_PUSH(many, parts->at[i].many);
    }
    ids_sort(&some);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < some.len; i++) {
        if (kept && some.at[kept - 1] == some.at[i])
            VEC_PUSH(many, some.at[i]);
        else
            some.at[kept++] = some.at[i];
    }
    some.len = kept;
    VEC_PUSH(many, expr_not(formula, expr_at_most(formula, ids_span(&some), 1)));
    ids_make_set(&many);
    Uses sum = {expr_or(formula, ids_span(&some)), expr_or(formula, ids_span(&many)), NONE};
    VEC_FREE(some);
    VEC_FREE(many);
    return sum;
}

Expr usage_some(Usage *usage, Span nodes) {
    Ids some = {0};
    for (uint32_t i = 0; i < nodes.len; i++)
        VEC_PUSH(some, usage->of_node[nodes.at[i]].some);
    Expr any = expr_or(&usage->formula, ids_span(&some));
    VEC_FREE(some);
    return any;
}

Expr usage_many(Usage *usage, Span nodes) {
    UsesList parts = {0};
    for (uint32_t i = 0; i < nodes.len; i++)
        VEC_PUSH(parts, usage->of_node[nodes.at[i]]);
    Expr many = thresholds(&usage->formula, &parts).many;
    VEC_FREE(parts);
    return many;
}

static Expr total_value(Usage *usage, const UsesList *parts) {
    Ids values = {0};
    long ones = 0;
    for (uint32_t i = 0; i < parts->len; i++) {
        Expr value = usage_value(usage, parts->at[i]);
        if (value == EXPR_ONE)
            ones++;
        else
            VEC_PUSH(values, value);
    }
    VEC_PUSH(values, expr_small(&usage->formula, ones));
    Expr total = expr_sum(&usage->formula, ids_span(&values));
    VEC_FREE(values);
    return total;
}

/* `once` says that the node's term stands at one position. */
static Uses gathered(Usage *usage, uint32_t node, bool once, bool sure) {
    UsesList parts = {0};
    Ids some = {0};
    for (uint32_t in = usage->first_inflow[node]; in != NONE; in = usage->inflows.at[in].next) {
        VEC_PUSH(parts, usage->inflows.at[in].uses);
        VEC_PUSH(some, VEC_LAST(parts).some);
    }
    Uses uses = {EXPR_TRUE, EXPR_FALSE, NONE};
    if (once) {
        usage->first_inflow[node] = NONE;
        uses.some = sure ? EXPR_TRUE : expr_or(&usage->formula, ids_span(&some));
    } else {
        uses = thresholds(&usage->formula, &parts);
        uses.value = uses.many == EXPR_FALSE ? NONE : total_value(usage, &parts);
    }
    VEC_FREE(parts);
    VEC_FREE(some);
    return uses;
}

static void flow_into_children(Usage *usage, uint32_t node, uint32_t option, Uses uses) {
    const uint32_t *children = chart_option(usage->chart, node, option);
    for (uint32_t i = 0; i < usage->chart->nodes.at[node].arity; i++) {
        VEC_PUSH(usage->inflows, (Inflow){uses, usage->first_inflow[children[i]]});
        usage->first_inflow[children[i]] = usage->inflows.len - 1;
    }
}

/* Shares the uses of a node among its options. */
static void choose(Usage *usage, uint32_t node) {
    Formula *formula = &usage->formula;
    Uses whole = usage->of_node[node];
    bool boolean = whole.many == EXPR_FALSE;
    uint32_t options = usage->chart->nodes.at[node].options;
    usage->first_choice[node] = usage->choices.len;
    for (uint32_t option = 0; option < options; option++) {
        Expr x = expr_variable(formula, boolean ? SORT_BOOL : SORT_NATURAL, "%u_%u", node, option);
        Uses uses = {x, EXPR_FALSE, NONE};
        if (!boolean)
            uses = (Uses){expr_positive(formula, x), expr_lt(formula, EXPR_ONE, x), x};
        VEC_PUSH(usage->choices, x);
        flow_into_children(usage, node, option, uses);
    }
    Span shares = {usage->choices.at + usage->first_choice[node], options};
    if (boolean) {
        formula_assert(formula, expr_eq(formula, whole.some, expr_or(formula, shares)));
        formula_assert(formula, options == 2 ? expr_not(formula, expr_and(formula, shares))
                                             : expr_at_most(formula, shares, 1));
    } else {
        formula_assert(formula, expr_eq(formula, whole.value, expr_sum(formula, shares)));
        usage->integers = true;
    }
}

/* By term: at how many positions it stands, up to 2. The caller frees the array. */
static uint8_t *term_positions(const Query *query) {
    uint8_t *positions = NEW(uint8_t, (size_t)query->root + 1);
    positions[query->root] = 1;
    for (uint32_t term = query->root + 1; term-- > 0;) {
        Span children = term_children(query->terms, term);
        for (uint32_t i = 0; i < children.len; i++)
            positions[children.at[i]] =
                (uint8_t)MIN(positions[children.at[i]] + positions[term], 2);
    }
    return positions;
}

Usage usage_of(const Chart *chart) {
    Usage usage = {.chart = chart,
                   .formula = formula_new(),
                   .of_node = NEW(Uses, chart->nodes.len),
                   .first_inflow = mem_nones(chart->nodes.len),
                   .first_choice = NEW(uint32_t, chart->nodes.len)};
    uint8_t *positions = term_positions(chart->query), *sure = chart_sure_uses(chart);
    for (uint32_t i = 0; i < chart->order.len && !budget_spent(chart->query->budget); i++) {
        uint32_t node = chart->order.at[i];
        bool once = node == CHART_TOP || positions[chart->nodes.at[node].term] == 1;
        usage.of_node[node] = gathered(&usage, node, once, sure[node]);
        if (chart->nodes.at[node].options > 1)
            choose(&usage, node);
        else
            flow_into_children(&usage, node, 0, usage.of_node[node]);
    }
    free(positions);
    free(sure);
    return usage;
}

void usage_free(Usage *usage) {
    formula_free(&usage->formula);
    free(usage->of_node);
    VEC_FREE(usage->inflows);
    free(usage->first_inflow);
    free(usage->first_choice);
    VEC_FREE(usage->choices);
}
