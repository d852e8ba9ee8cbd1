#include "automata/subsets.h"

#include "base/bits.h"

/* The number of the set in `found`, which is sorted. */
static uint32_t found_subset(Subsets *subsets) {
    uint32_t subset = table_add(&subsets->sets, ids_span(&subsets->found));
    if (subset < subsets->facts.len)
        return subset;
    SubsetFacts facts = {0};
    for (uint32_t i = 0; i < subsets->found.len; i++) {
        facts.sketch |= UINT64_C(1) << subsets->found.at[i] % 64;
        facts.accepting |= subsets->automaton->final.at[subsets->found.at[i]];
    }
    VEC_PUSH(subsets->facts, facts);
    return subset;
}

Subsets subsets_of(const Automaton *automaton, uint32_t symbols) {
    uint32_t states = automaton_states(automaton);
    Subsets subsets = {automaton, .first = NEW(uint32_t, (size_t)states + 2),
                       .moves = NEW(SubsetMove, automaton->rules.len),
                       .reached = NEW(uint32_t, bits_words(states)),
                       .marks = NEW(uint32_t, bits_words(states))};
    Groups by_symbol = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        groups_add(rule->arity ? &by_symbol : &subsets.constants, rule->symbol,
                   rule->arity ? r : rule->target);
        if (rule->arity)
            subsets.first[rule->children[0] + 2]++;
    }
    groups_close(&by_symbol, symbols);
    groups_close(&subsets.constants, symbols);
    for (uint32_t q = 0; q < states; q++)
        subsets.first[q + 2] += subsets.first[q + 1];
    for (uint32_t i = 0; i < by_symbol.start[symbols]; i++) {
        const Rule *rule = &automaton->rules.at[by_symbol.members[i]];
        subsets.moves[subsets.first[rule->children[0] + 1]++] = (SubsetMove){
            rule->symbol, rule->target, rule->arity > 1 ? rule->children[1] : NONE, rule->children};
    }
    groups_free(&by_symbol);
    found_subset(&subsets);
    return subsets;
}

void subsets_free(Subsets *subsets) {
    table_free(&subsets->sets);
    VEC_FREE(subsets->facts);
    table_free(&subsets->asked);
    VEC_FREE(subsets->answers);
    groups_free(&subsets->constants);
    free(subsets->first);
    free(subsets->moves);
    free(subsets->reached);
    free(subsets->marks);
    VEC_FREE(subsets->found);
}

static void mark(Subsets *subsets, uint32_t subset) {
    if (subset == subsets->marked)
        return;
    Span before = table_key(&subsets->sets, subsets->marked),
         now = table_key(&subsets->sets, subset);
    for (uint32_t i = 0; i < before.len; i++)
        subsets->marks[before.at[i] / 32] = 0;
    for (uint32_t i = 0; i < now.len; i++)
        bits_add(subsets->marks, now.at[i]);
    subsets->marked = subset;
}

static void reach(Subsets *subsets, uint32_t state) {
    if (!bits_has(subsets->reached, state))
        VEC_PUSH(subsets->found, state);
    bits_add(subsets->reached, state);
}

static void follow_moves(Subsets *subsets, uint32_t symbol, uint32_t state, Span children) {
    const SubsetMove *move = subsets->moves + subsets->first[state],
                     *end = subsets->moves + subsets->first[state + 1];
    for (const SubsetMove *high = end; move < high;) {
        const SubsetMove *middle = move + (high - move) / 2;
        move = middle->symbol < symbol ? middle + 1 : move;
        high = middle->symbol < symbol ? high : middle;
    }
    for (; move < end && move->symbol == symbol; move++) {
        bool fits = move->second == NONE || bits_has(subsets->marks, move->second);
        for (uint32_t i = 2; fits && i < children.len; i++)
            fits = span_contains(table_key(&subsets->sets, children.at[i]), move->children[i]);
        if (fits)
            reach(subsets, move->target);
    }
}

/* Sorts `found`, from the bits where that is quicker, and clears those. */
static void gather(Subsets *subsets) {
    uint32_t words = bits_words(automaton_states(subsets->automaton));
    if (subsets->found.len < words / 16) {
        ids_sort(&subsets->found);
        for (uint32_t i = 0; i < subsets->found.len; i++)
            subsets->reached[subsets->found.at[i] / 32] = 0;
        return;
    }
    for (uint32_t w = 0, next = 0; next < subsets->found.len; w++)
        for (; subsets->reached[w]; subsets->reached[w] &= subsets->reached[w] - 1)
            subsets->found.at[next++] = 32 * w + (uint32_t)__builtin_ctz(subsets->reached[w]);
}

uint32_t subset_after(Subsets *subsets, uint32_t symbol, Span children) {
    if (symbol == NONE)
        return 0;
    uint32_t entry = table_add_joined(&subsets->asked, KEY(symbol), children);
    if (entry < subsets->answers.len)
        return subsets->answers.at[entry];
    subsets->found.len = 0;
    if (children.len > 1)
        mark(subsets, children.at[1]);
    Span from = children.len ? table_key(&subsets->sets, children.at[0])
                             : groups_get(&subsets->constants, symbol);
    for (uint32_t i = 0; i < from.len; i++) {
        if (children.len)
            follow_moves(subsets, symbol, from.at[i], children);
        else
            reach(subsets, from.at[i]);
    }
    gather(subsets);
    VEC_PUSH(subsets->answers, found_subset(subsets));
    return VEC_LAST(subsets->answers);
}

uint32_t subset_common(Subsets *subsets, uint32_t a, uint32_t b) {
    if (a == b)
        return a;
    Span left = table_key(&subsets->sets, a), right = table_key(&subsets->sets, b);
    subsets->found.len = 0;
    for (uint32_t i = 0, j = 0; i < left.len; i++) {
        while (j < right.len && right.at[j] < left.at[i])
            j++;
        if (j < right.len && right.at[j] == left.at[i])
            VEC_PUSH(subsets->found, left.at[i]);
    }
    return subsets->found.len == left.len ? a : found_subset(subsets);
}
