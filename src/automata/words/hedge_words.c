/* Antimirov's partial derivatives. A state is a `rest`: what is still to be read, as a hash-consed
 * list of expressions that ends in the target. Bisimilar states are then merged. */
#include "automata/words/hedge_words.h"

typedef enum {
    REST_END,  /* (target) */
    REST_READ, /* (a state, a choice or an option; the next rest) */
    REST_LOOP, /* (an expression to read any number of times; the next rest) */
} RestKind;

typedef struct {
    const Hedge *hedge;
    HedgeWords *words;
    Table rests;   /* (kind, value, next) */
    Table numbers; /* the rests that are states */
    Ids seen;      /* by rest: one more than the last state whose closure met it */
    Ids todo;
} Deriver;

static uint32_t rest_before(Deriver *deriver, uint32_t regex, uint32_t next) {
    RegexKind kind = regex_kind(deriver->hedge, regex);
    Span parts = regex_parts(deriver->hedge, regex);
    if (kind == REGEX_SEQUENCE) {
        for (uint32_t i = parts.len; i-- > 0;)
            next = rest_before(deriver, parts.at[i], next);
        return next;
    }
    if (kind != REGEX_STAR && kind != REGEX_PLUS)
        return table_add(&deriver->rests, KEY(REST_READ, regex, next));
    uint32_t loop = table_add(&deriver->rests, KEY(REST_LOOP, parts.at[0], next));
    return kind == REGEX_STAR ? loop : rest_before(deriver, parts.at[0], loop);
}

static uint32_t state_of_rest(Deriver *deriver, uint32_t rest, uint32_t target) {
    uint32_t state = table_add(&deriver->numbers, KEY(rest));
    if (state == deriver->words->states.len)
        VEC_PUSH(deriver->words->states, (WordState){.target = target});
    return state;
}

/* Takes the first step of a rest that `state` reaches without reading. */
static void unfold(Deriver *deriver, uint32_t state, uint32_t rest) {
    const uint32_t *key = table_key(&deriver->rests, rest).at;
    uint32_t value = key[1], next = key[2];
    HedgeWords *words = deriver->words;
    if (key[0] == REST_END) {
        words->states.at[state].accepting = true;
        return;
    }
    if (key[0] == REST_LOOP) {
        VEC_PUSH(deriver->todo, next);
        VEC_PUSH(deriver->todo, rest_before(deriver, value, rest));
        return;
    }
    RegexKind kind = regex_kind(deriver->hedge, value);
    Span parts = regex_parts(deriver->hedge, value);
    if (kind == REGEX_STATE) {
        uint32_t to = state_of_rest(deriver, next, words->states.at[state].target);
        VEC_PUSH(words->states.at[state].moves, (WordMove){parts.at[0], to});
        return;
    }
    if (kind == REGEX_OPTION)
        VEC_PUSH(deriver->todo, next);
    for (uint32_t i = parts.len; i-- > 0;)
        VEC_PUSH(deriver->todo, rest_before(deriver, parts.at[i], next));
}

static void derive_state(Deriver *deriver, uint32_t state, Budget *budget) {

    VEC_PUSH(deriver->todo, table_key(&deriver->numbers, state).at[0]);
    while (deriver->todo.len && !budget_spent(budget)) {
        uint32_t rest = VEC_POP(deriver->todo);
        VEC_RESIZE(deriver->seen, table_size(&deriver->rests));
        if (deriver->seen.at[rest] != state + 1)
            unfold(deriver, state, rest);
        deriver->seen.at[rest] = state + 1;
    }
    word_moves_tidy(&deriver->words->states.at[state].moves);
}

bool hedge_words_build(HedgeWords *words, const Hedge *hedge, Budget *budget) {
    *words = (HedgeWords){0};
    Deriver deriver = {.hedge = hedge, .words = words};

    for (uint32_t r = 0; r < hedge->rules.len && !budget_spent(budget); r++) {
        HedgeRule rule = hedge->rules.at[r];
        uint32_t end = table_add(&deriver.rests, KEY(REST_END, rule.target, NONE));
        VEC_PUSH(words->start,
                 state_of_rest(&deriver, rest_before(&deriver, rule.regex, end), rule.target));
    }
    for (uint32_t state = 0; state < words->states.len && !budget_spent(budget); state++)
        derive_state(&deriver, state, budget);
    table_free(&deriver.rests);
    table_free(&deriver.numbers);
    VEC_FREE(deriver.seen);
    VEC_FREE(deriver.todo);
    word_automaton_minimise(&words->states, &words->start, budget);
    return budget->stop == STOP_NONE;
}

void hedge_words_free(HedgeWords *words) {
    word_automaton_free(&words->states);
    VEC_FREE(words->start);
}
