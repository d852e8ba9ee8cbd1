#include "automata/words/word_automaton.h"

#include "base/groups.h"

/* Merging only saves room, so it is given up where it would take quadratic time. */
enum { FREE_ROUNDS = 64, MOST_REFINING_STEPS = 5000000 };

static int compare_moves(const void *a, const void *b) {
    const WordMove *x = a, *y = b;
    if (x->letter != y->letter)
        return x->letter < y->letter ? -1 : 1;
    return (x->to > y->to) - (x->to < y->to);
}

void word_moves_tidy(WordMoves *moves) {
    if (moves->len < 2)
        return;
    qsort(moves->at, moves->len, sizeof *moves->at, compare_moves);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < moves->len; i++)
        if (compare_moves(&moves->at[i], &moves->at[kept - 1]) != 0)
            moves->at[kept++] = moves->at[i];
    moves->len = kept;
}

static WordState subset_node(const WordAutomaton *words, Table *subsets, uint32_t subset) {
    WordState node = {0};
    WordMoves all = {0};
    Span members = table_key(subsets, subset);
    for (uint32_t i = 0; i < members.len; i++) {
        const WordState *member = &words->at[members.at[i]];
        node.accepting |= member->accepting;
        for (uint32_t a = 0; a < member->moves.len; a++)
            VEC_PUSH(all, member->moves.at[a]);
    }
    word_moves_tidy(&all);
    Ids ends = {0};
    for (uint32_t a = 0; a < all.len; a++) {
        VEC_PUSH(ends, all.at[a].to);
        if (a + 1 == all.len || all.at[a + 1].letter != all.at[a].letter) {
            VEC_PUSH(node.moves, (WordMove){all.at[a].letter, table_add(subsets, ids_span(&ends))});
            ends.len = 0;
        }
    }
    VEC_FREE(ends);
    VEC_FREE(all);
    return node;
}

WordAutomaton word_automaton_determinised(const WordAutomaton *words, uint32_t most_states,
                                          Budget *budget) {
    WordAutomaton made = {0};
    Table subsets = {0};
    table_add(&subsets, KEY(0));
    while (made.len < table_size(&subsets) && table_size(&subsets) <= most_states &&
           !budget_spent(budget))
        VEC_PUSH(made, subset_node(words, &subsets, made.len));
    if (made.len < table_size(&subsets))
        word_automaton_free(&made);
    table_free(&subsets);
    return made;
}

static void moves_into_blocks(const WordState *node, const uint32_t *block, WordMoves *moves) {
    moves->len = 0;
    for (uint32_t a = 0; a < node->moves.len; a++)
        VEC_PUSH(*moves, (WordMove){node->moves.at[a].letter, block[node->moves.at[a].to]});
    word_moves_tidy(moves);
}

/* The length of a shortest accepted word from each state. The caller frees the array. */
static uint32_t *distances(const WordAutomaton *words) {
    uint32_t *distance = mem_nones(words->len);
    Groups before = {0};
    Ids queue = {0};
    for (uint32_t state = 0; state < words->len; state++) {
        for (uint32_t m = 0; m < words->at[state].moves.len; m++)
            groups_add(&before, words->at[state].moves.at[m].to, state);
        if (words->at[state].accepting) {
            distance[state] = 0;
            VEC_PUSH(queue, state);
        }
    }
    groups_close(&before, words->len);
    for (uint32_t at = 0; at < queue.len; at++) {
        Span sources = groups_get(&before, queue.at[at]);
        for (uint32_t i = 0; i < sources.len; i++) {
            if (distance[sources.at[i]] == NONE) {
                distance[sources.at[i]] = distance[queue.at[at]] + 1;
                VEC_PUSH(queue, sources.at[i]);
            }
        }
    }
    groups_free(&before);
    VEC_FREE(queue);
    return distance;
}

/* Splits the blocks once, numbers them by their first states, and returns how many there are. */
static uint32_t refine(const WordAutomaton *words, uint32_t *block, uint64_t *steps) {
    Table signatures = {0};
    WordMoves moves = {0};
    Ids key = {0};
    uint32_t *next = NEW(uint32_t, words->len);
    for (uint32_t state = 0; state < words->len; state++) {
        moves_into_blocks(&words->at[state], block, &moves);
        key.len = 0;
        ids_append(&key, KEY(block[state]));
        for (uint32_t a = 0; a < moves.len; a++)
            ids_append(&key, KEY(moves.at[a].letter, moves.at[a].to));
        next[state] = table_add(&signatures, ids_span(&key));
        *steps += key.len;
    }
    memcpy(block, next, words->len * sizeof *block);
    uint32_t blocks = table_size(&signatures);
    free(next);
    VEC_FREE(key);
    VEC_FREE(moves);
    table_free(&signatures);
    return blocks;
}

void word_automaton_minimise(WordAutomaton *words, Ids *starts, Budget *budget) {
    /* Starting from the distances splits a long sequence at once. */
    uint32_t *block = distances(words);
    Table kinds = {0};
    for (uint32_t state = 0; state < words->len; state++)
        block[state] = table_add(&kinds, KEY(words->at[state].target, block[state]));
    uint32_t before = NONE, blocks = table_size(&kinds);
    table_free(&kinds);
    uint64_t steps = 0;
    for (uint32_t round = 0; blocks != before && !budget_check(budget) &&
                             (round < FREE_ROUNDS || steps < MOST_REFINING_STEPS);
         round++) {
        before = blocks;
        blocks = refine(words, block, &steps);
    }
    if (blocks == before) {
        WordAutomaton merged = {0};
        for (uint32_t state = 0; state < words->len; state++) {
            if (block[state] < merged.len)
                continue;
            VEC_PUSH(merged, (WordState){{0}, words->at[state].target, words->at[state].accepting});
            moves_into_blocks(&words->at[state], block, &VEC_LAST(merged).moves);
        }
        word_automaton_free(words);
        *words = merged;
        for (uint32_t i = 0; starts && i < starts->len; i++)
            starts->at[i] = block[starts->at[i]];
    }
    free(block);
}

void word_automaton_free(WordAutomaton *words) {
    for (uint32_t state = 0; state < words->len; state++)
        VEC_FREE(words->at[state].moves);
    VEC_FREE(*words);
}
