#include "solve/member/reach.h"

typedef struct {
    const Automaton *automaton;
    Reach reach;
    Table heads;  /* (symbol, first child or NONE) */
    Groups ranks; /* by head */
    Table shapes; /* (symbol, the children's sets...) */
    Ids fit_of_shape;
    VEC(bool) tested; /* by fit: whether one of its rules has a test */
    Ids key, found;
} Ascent;

static const Rule *ranked_rule(const Ascent *ascent, uint32_t rank) {
    return &ascent->automaton->rules.at[ascent->reach.into.members[rank]];
}

/* The fit of the ranks in `found`. */
static uint32_t found_fit(Ascent *ascent) {
    Reach *reach = &ascent->reach;
    uint32_t fit = table_add(&reach->fits, ids_span(&ascent->found));
    if (fit < reach->targets.len)
        return fit;
    bool tested = false;
    for (uint32_t i = 0; i < ascent->found.len; i++) {
        const Rule *rule = ranked_rule(ascent, ascent->found.at[i]);
        tested |= rule->test_count > 0;
        ascent->found.at[i] = rule->target;
    }
    ids_make_set(&ascent->found);
    VEC_PUSH(reach->targets, table_add(&reach->sets, ids_span(&ascent->found)));
    VEC_PUSH(ascent->tested, tested);
    return fit;
}

static void find_rules(Ascent *ascent, uint32_t symbol, uint32_t first, Span sets) {
    uint32_t head = table_find(&ascent->heads, KEY(symbol, first));
    if (head == NONE)
        return;
    Span ranks = groups_get(&ascent->ranks, head);
    for (uint32_t r = 0; r < ranks.len; r++) {
        const Rule *rule = ranked_rule(ascent, ranks.at[r]);
        bool fits = rule->arity == sets.len;
        for (uint32_t i = 1; fits && i < sets.len; i++)
            fits = span_contains(table_key(&ascent->reach.sets, sets.at[i]), rule->children[i]);
        if (fits)
            VEC_PUSH(ascent->found, ranks.at[r]);
    }
}

/* The rules whose children can be reached. */
static uint32_t fit_by_states(Ascent *ascent, uint32_t symbol, Span children) {
    const Reach *reach = &ascent->reach;
    VEC_RESIZE(ascent->key, children.len);
    for (uint32_t i = 0; i < children.len; i++)
        ascent->key.at[i] = reach->targets.at[reach->fit_of.at[children.at[i]]];
    uint32_t shape = table_add_joined(&ascent->shapes, KEY(symbol), ids_span(&ascent->key));
    if (shape < ascent->fit_of_shape.len)
        return ascent->fit_of_shape.at[shape];
    const uint32_t no_child = NONE;
    Span firsts = {&no_child, 1};
    if (children.len)
        firsts = reach_states(reach, children.at[0]);
    ascent->found.len = 0;
    for (uint32_t i = 0; i < firsts.len; i++)
        find_rules(ascent, symbol, firsts.at[i], ids_span(&ascent->key));
    ids_sort(&ascent->found);
    VEC_PUSH(ascent->fit_of_shape, found_fit(ascent));
    return VEC_LAST(ascent->fit_of_shape);
}

static uint32_t fit_by_tests(Ascent *ascent, uint32_t fit, Span children,
                             const uint32_t *class_of) {
    for (uint32_t i = 0; i < children.len; i++)
        ascent->key.at[i] = class_of[children.at[i]];
    Span ranks = table_key(&ascent->reach.fits, fit);
    ascent->found.len = 0;
    for (uint32_t r = 0; r < ranks.len; r++)
        if (rule_tests_pass(ranked_rule(ascent, ranks.at[r]), ascent->key.at))
            VEC_PUSH(ascent->found, ranks.at[r]);
    return found_fit(ascent);
}

Reach reach_of(const Query *query) {
    const Automaton *automaton = &query->instance->automaton;
    Ascent ascent = {.automaton = automaton, .reach.into = automaton_rules_into(automaton)};
    for (uint32_t rank = 0; rank < automaton->rules.len; rank++) {
        const Rule *rule = ranked_rule(&ascent, rank);
        Span head = KEY(rule->symbol, rule->arity ? rule->children[0] : NONE);
        groups_add(&ascent.ranks, table_add(&ascent.heads, head), rank);
    }
    groups_close(&ascent.ranks, table_size(&ascent.heads));
    for (uint32_t term = 0; term <= query->root && !budget_spent(query->budget); term++) {
        Span children = term_children(query->terms, term);
        uint32_t fit = fit_by_states(&ascent, term_symbol(query->terms, term), children);
        if (ascent.tested.at[fit])
            fit = fit_by_tests(&ascent, fit, children, query->class_of);
        VEC_PUSH(ascent.reach.fit_of, fit);
    }
    table_free(&ascent.heads);
    groups_free(&ascent.ranks);
    table_free(&ascent.shapes);
    VEC_FREE(ascent.fit_of_shape);
    VEC_FREE(ascent.tested);
    VEC_FREE(ascent.key);
    VEC_FREE(ascent.found);
    return ascent.reach;
}

void reach_rules(const Reach *reach, uint32_t term, uint32_t state, Ids *rules) {
    Span ranks = table_key(&reach->fits, reach->fit_of.at[term]);
    uint32_t low = 0, high = ranks.len;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (ranks.at[middle] < reach->into.start[state])
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < ranks.len && ranks.at[low] < reach->into.start[state + 1]; low++)
        VEC_PUSH(*rules, reach->into.members[ranks.at[low]]);
}

void reach_free(Reach *reach) {
    groups_free(&reach->into);
    table_free(&reach->fits);
    table_free(&reach->sets);
    VEC_FREE(reach->targets);
    VEC_FREE(reach->fit_of);
}
