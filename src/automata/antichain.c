#include "automata/antichain.h"

#include "automata/copies.h"
#include "base/heap.h"

typedef struct {
    uint32_t rule, subset;
    uint32_t children; /* where its pairs start in `parts` */
    uint64_t size;
} Pair;

typedef struct {
    const Automaton *a;
    const uint32_t *symbols;
    Subsets *b;
    VEC(Pair) pairs;
    Table met; /* (state, subset), numbered as the pairs */
    Ids parts;
    Copier copier; /* its copies of a state are that state's antichain */
    Heap waiting;
    Ids subsets;
    uint32_t found; /* a pair, or NONE */
} Antichains;

static bool is_covered(const Antichains *s, uint32_t state, uint32_t subset) {
    for (uint32_t i = s->copier.copies[state].len; i-- > 0;)
        if (subset_within(s->b, s->pairs.at[s->copier.copies[state].at[i]].subset, subset))
            return true;
    return false;
}

/* Applies a rule to the pairs that the copier has chosen. */
static void offer(Antichains *s, uint32_t r) {
    const Rule *rule = &s->a->rules.at[r];
    uint64_t size = 1;
    s->subsets.len = 0;
    for (uint32_t i = 0; i < rule->arity; i++) {
        VEC_PUSH(s->subsets, s->pairs.at[s->copier.children.at[i]].subset);
        size = saturated_sum(size, s->pairs.at[s->copier.children.at[i]].size);
    }
    uint32_t subset = subset_after(s->b, s->symbols[rule->symbol], ids_span(&s->subsets)),
             pair = table_add(&s->met, KEY(rule->target, subset));
    if (pair < s->pairs.len && s->pairs.at[pair].size <= size)
        return;
    /* One that has left the heap is no larger than any that comes later, so none changes after use.
     */
    VEC_RESIZE(s->pairs, table_size(&s->met));
    s->pairs.at[pair] = (Pair){r, subset, s->parts.len, size};
    ids_append(&s->parts, (Span){s->copier.children.at, rule->arity});
    heap_push(&s->waiting, size, pair);
    if (s->a->final.at[rule->target] && !s->b->facts.at[subset].accepting)
        s->found = pair;
}

static void keep(Antichains *s, uint32_t state, uint32_t pair) {
    Ids *kept = &s->copier.copies[state];
    uint32_t left = 0;
    for (uint32_t i = 0; i < kept->len; i++)
        if (!subset_within(s->b, s->pairs.at[pair].subset, s->pairs.at[kept->at[i]].subset))
            kept->at[left++] = kept->at[i];
    kept->len = left;
    copier_add(&s->copier, state, pair);
}

static Run run_of(const Antichains *s) {
    Run run = {0};
    uint32_t *node = mem_nones(s->pairs.len);
    Ids stack = {0}, children = {0};
    VEC_PUSH(stack, s->found);
    while (stack.len) {
        uint32_t top = VEC_LAST(stack), height = stack.len;
        const Rule *rule = &s->a->rules.at[s->pairs.at[top].rule];
        children.len = 0;
        for (uint32_t i = 0; node[top] == NONE && i < rule->arity; i++) {
            uint32_t part = s->parts.at[s->pairs.at[top].children + i];
            ids_append(node[part] == NONE ? &stack : &children,
                       KEY(node[part] == NONE ? part : node[part]));
        }
        if (stack.len == height && node[top] == NONE)
            node[top] = run_add(&run, rule->symbol, rule->target, ids_span(&children));
        stack.len -= stack.len == height;
    }
    free(node);
    VEC_FREE(stack);
    VEC_FREE(children);
    return run;
}

Run antichain_counterexample(const Automaton *a, const uint32_t *symbols, Subsets *b, Table *kept,
                             Budget *budget) {
    Antichains s = {a, symbols, b, .copier = copier_start(a), .found = NONE};

    for (uint32_t r = 0; r < a->rules.len && s.found == NONE; r++)
        if (a->rules.at[r].arity == 0)
            offer(&s, r);
    while (s.waiting.len && s.found == NONE && !budget_spent(budget)) {
        uint32_t pair = heap_pop(&s.waiting).id, state = table_key(&s.met, pair).at[0];
        if (is_covered(&s, state, s.pairs.at[pair].subset))
            continue;
        keep(&s, state, pair);
        for (uint32_t r;
             s.found == NONE && !budget_spent(budget) && (r = copier_next(&s.copier)) != NONE;)
            offer(&s, r);
    }
    Run run = s.found != NONE ? run_of(&s) : (Run){0};
    for (uint32_t q = 0; kept && q < automaton_states(a); q++)
        for (uint32_t i = 0; i < s.copier.copies[q].len; i++)
            table_add(kept, table_key(&s.met, s.copier.copies[q].at[i]));
    copier_free(&s.copier);
    VEC_FREE(s.pairs);
    table_free(&s.met);
    VEC_FREE(s.parts);

    VEC_FREE(s.waiting);

    VEC_FREE(s.subsets);
    return run;
}
