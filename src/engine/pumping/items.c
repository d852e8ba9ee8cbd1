#include "engine/pumping/items.h"

static void load_tokens(Items *items) {
    FrontierBundle before = {NONE, {0}};
    items->tokens.len = 0;
    for (uint32_t at = items->packer.goal->limits.len; at < items->frontier.len;) {
        FrontierBundle bundle = frontier_next(items->frontier, &at);
        Span kinds = bundle.kinds;
        bool twin =
            kinds.len == 1 && bundle.level == before.level && span_equal(kinds, before.kinds);
        for (uint32_t i = 0; i < kinds.len; i++)
            VEC_PUSH(items->tokens, (TokenItem){kinds.at[i], bundle.level, i + 1 == kinds.len,
                                                i ? kinds.at[i - 1] == kinds.at[i] : twin, true});
        before = bundle;
    }
}

/* Lists the demands that the kept tokens owe to. */
static void list_demands(Items *items) {
    const Goal *goal = items->packer.goal;
    for (uint32_t d = 0; d < goal->debts.len; d++)
        items->owed.at[d] = false;
    for (uint32_t t = 0; t < items->tokens.len; t++) {
        const Kind *kind = &goal->kinds.at[items->tokens.at[t].kind];
        for (uint32_t d = 0; items->tokens.at[t].kept && kind->in_debt && d < goal->debts.len; d++)
            items->owed.at[goal->debts.at[d].demand] |= kind->owes[d] != 0;
    }
}

uint32_t items_load(Items *items, Span frontier) {
    const Goal *goal = items->packer.goal;
    items->frontier = frontier;
    items->limits.len = items->demands.len = 0;
    VEC_RESIZE(items->spent, goal->limits.len);
    VEC_RESIZE(items->owed, goal->debts.len);
    load_tokens(items);
    list_demands(items);
    for (uint32_t l = 0; l < goal->limits.len; l++) {
        items->spent.at[l] = frontier.at[l];
        if (frontier.at[l] > 0)
            VEC_PUSH(items->limits, l);
    }
    for (uint32_t d = 0; d < goal->debts.len; d++)
        if (items->owed.at[d])
            VEC_PUSH(items->demands, d);
    return items->tokens.len + items->limits.len + items->demands.len;
}

Span items_whole(Items *items) {
    Packer *packer = &items->packer;
    packer_begin(packer);
    for (uint32_t t = 0; t < items->tokens.len; t++) {
        const TokenItem *token = &items->tokens.at[t];
        if (token->kept)
            packer_add(packer, kind_relieved(packer->goal, token->kind, items->owed.at), t);
        if (token->ends_bundle)
            packer_close_bundle(packer, token->level, t);
    }
    return packer_finish(packer, items->spent.at);
}

/* A choice of `wanted` out of the `left` items that are still to come. */
typedef struct {
    Choices *choices;
    uint32_t wanted, left;
    bool failed;
} Picking;

static bool picks(Picking *picking, bool allowed) {
    if (picking->failed || picking->wanted == 0)
        return false;
    uint32_t picked = choose_whether(picking->choices, allowed, picking->wanted < picking->left--);
    picking->failed = picked == NONE;
    picking->wanted -= picked == 1;
    return picked == 1;
}

bool items_view(Items *items, uint32_t count, Choices *choices, Span *view) {
    Picking picking = {choices, count, items->tokens.len + items->limits.len + items->demands.len,
                       false};
    bool any = false;
    items->packer.goal->work += 1 + picking.left / 16;
    for (uint32_t t = 0; t < items->tokens.len; t++) {
        TokenItem *token = &items->tokens.at[t];
        token->kept = picks(&picking, !token->repeat || token[-1].kept);
        any |= token->kept;
    }
    if (!any || picking.failed)
        return false;
    for (uint32_t i = 0; i < items->limits.len; i++) {
        uint32_t l = items->limits.at[i];
        items->spent.at[l] = picks(&picking, true) ? items->frontier.at[l] : 0;
    }
    list_demands(items);
    for (uint32_t i = 0; i < items->demands.len; i++) {
        bool *owed = &items->owed.at[items->demands.at[i]];
        *owed = picks(&picking, *owed);
    }
    if (!picking.failed)
        *view = items_whole(items);
    return !picking.failed;
}

void items_free(Items *items) {
    packer_free(&items->packer);
    VEC_FREE(items->tokens);
    VEC_FREE(items->limits);
    VEC_FREE(items->demands);
    VEC_FREE(items->spent);
    VEC_FREE(items->owed);
}
