/* The kinds of tokens, made as they are met. There are finitely many, since debts only shrink. */
#include "engine/pumping/goal.h"

static bool is_counted(const Goal *goal, const uint32_t *labels) {
    for (uint32_t l = 0; l < goal->limits.len; l++)
        for (uint32_t c = 0; c < goal->limits.at[l].classes.len; c++)
            if (bits_has(labels, goal->limits.at[l].classes.at[c].label))
                return true;
    return false;
}

static Kind describe(Goal *goal, Span key) {
    uint32_t *labels = arena_alloc(&goal->arena, sizeof(uint32_t) * goal->label_words);
    uint32_t *clashes = arena_alloc(&goal->arena, sizeof(uint32_t) * goal->label_words);
    uint32_t state = key.at[0];
    Span own = groups_get(&goal->labels, state);
    Kind kind = {.state = state,
                 .owes = key.at + 1,
                 .labels = labels,
                 .clashes = clashes,
                 .size = goal->smallest.size[state],
                 .compared = own.len > 0,
                 .repeatable = goal->repeatable[state]};
    for (uint32_t i = 0; i < own.len; i++)
        bits_add(labels, own.at[i]);
    for (uint32_t d = 0; d < goal->debts.len; d++) {
        if (kind.owes[d] & 1) {
            bits_add(labels, goal->debts.at[d].label);
            kind.compared = true;
        }
        kind.in_debt |= kind.owes[d] != 0;
        kind.repeatable &= kind.owes[d] == 0 || goal->debts.at[d].label == NONE;
        if (kind.owes[d] > 1)
            kind.size = saturated_sum(kind.size,
                                      debt_extra_size(&goal->debts.at[d], state, kind.owes[d] / 2));
    }
    for (uint32_t i = 0; i < goal->clashes.len; i += 2)
        if (bits_has(labels, goal->clashes.at[i]))
            bits_add(clashes, goal->clashes.at[i + 1]);
    kind.counted = is_counted(goal, labels);
    return kind;
}

static uint32_t kind_of_key(Goal *goal) {
    uint32_t id = table_add(&goal->kind_keys, ids_span(&goal->key));
    if (id == goal->kinds.len)
        VEC_PUSH(goal->kinds, describe(goal, table_key(&goal->kind_keys, id)));
    return id;
}

uint32_t kind_of(Goal *goal, uint32_t state, const uint32_t *owes) {
    goal->key.len = 0;
    VEC_PUSH(goal->key, state);
    for (uint32_t d = 0; d < goal->debts.len; d++)
        VEC_PUSH(goal->key, owes ? owes[d] : 0);
    return kind_of_key(goal);
}

uint32_t kind_relieved(Goal *goal, uint32_t kind, const bool *kept) {
    const Kind *from = &goal->kinds.at[kind];
    if (!from->in_debt)
        return kind;
    goal->key.len = 0;
    VEC_PUSH(goal->key, from->state);
    for (uint32_t d = 0; d < goal->debts.len; d++)
        VEC_PUSH(goal->key, kept[goal->debts.at[d].demand] ? from->owes[d] : 0);
    return kind_of_key(goal);
}

bool kind_covers(const Goal *goal, uint32_t hard, uint32_t easy) {
    const Kind *more = &goal->kinds.at[hard], *less = &goal->kinds.at[easy];
    if (more->state != less->state)
        return false;
    for (uint32_t d = 0; less->in_debt && d < goal->debts.len; d++)
        if (less->owes[d] / 2 > more->owes[d] / 2 || (less->owes[d] & ~more->owes[d] & 1))
            return false;
    return true;
}
