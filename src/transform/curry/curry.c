#include "transform/curry/curry.h"

static void copy_names(Curried *curried) {
    const Instance *hedge = curried->hedge;
    Instance *ranked = curried->ranked;
    for (uint32_t symbol = 0; symbol < signature_size(&hedge->signature); symbol++)
        signature_add(&ranked->signature, symbol_name(&hedge->signature, symbol), 0);
    curried->apply = signature_add(&ranked->signature, "@", 2);
    for (uint32_t q = 0; q < instance_states(hedge); q++) {
        instance_state(ranked, state_name(hedge, q));
        ranked->automaton.final.at[q] = hedge->automaton.final.at[q];
    }
    constraint_free(&ranked->constraint);
    ranked->constraint = constraint_copy(&hedge->constraint, NULL);
}

/* Those on the way to the state q are called q'1, q'2, ... */
static void add_unfinished_states(Curried *curried) {
    const HedgeWords *words = &curried->words;
    uint32_t *made = NEW(uint32_t, instance_states(curried->hedge));
    Text name = {0};
    curried->unfinished = mem_nones(words->states.len);
    for (uint32_t w = 0; w < words->states.len; w++) {
        uint32_t target = words->states.at[w].target;
        if (words->states.at[w].moves.len == 0)
            continue;
        text_clear(&name);
        text_format(&name, "%s'%u", state_name(curried->hedge, target), ++made[target]);
        curried->unfinished[w] = instance_fresh_state(curried->ranked, text_string(&name));
    }
    text_free(&name);
    free(made);
}

static void add_rule_once(Curried *curried, Table *added, uint32_t symbol, Span children,
                          uint32_t target) {
    uint32_t known = table_size(added);
    if (table_add_joined(added, KEY(symbol, target), children) == known)
        automaton_add_rule(&curried->ranked->automaton,
                           (Rule){symbol, target, children.len, 0, children.at, NULL});
}

/* A node that has come to the word state w may end there, or go on. */
static void add_rules_into(Curried *curried, Table *added, uint32_t symbol, Span children,
                           uint32_t w) {
    if (curried->words.states.at[w].accepting)
        add_rule_once(curried, added, symbol, children, curried->words.states.at[w].target);
    if (curried->unfinished[w] != NONE)
        add_rule_once(curried, added, symbol, children, curried->unfinished[w]);
}

bool curry(Curried *curried, const Instance *hedge, Budget *budget) {
    INVARIANT(hedge->unranked);
    *curried = (Curried){.hedge = hedge, .ranked = instance_new(hedge->name)};
    const HedgeWords *words = &curried->words;
    if (!hedge_words_build(&curried->words, &hedge->hedge, budget))
        return false;
    copy_names(curried);
    add_unfinished_states(curried);
    Table added = {0};
    for (uint32_t r = 0; r < hedge->hedge.rules.len; r++)
        add_rules_into(curried, &added, hedge->hedge.rules.at[r].symbol, (Span){0},
                       words->start.at[r]);
    for (uint32_t w = 0; w < words->states.len; w++) {
        const WordMove *moves = words->states.at[w].moves.at;
        for (uint32_t m = 0; m < words->states.at[w].moves.len && !budget_spent(budget); m++)
            add_rules_into(curried, &added, curried->apply,
                           KEY(curried->unfinished[w], moves[m].letter), moves[m].to);
    }
    table_free(&added);
    return budget->stop == STOP_NONE;
}

void curried_free(Curried *curried) {
    instance_free(curried->ranked);
    hedge_words_free(&curried->words);
    free(curried->unfinished);
    *curried = (Curried){0};
}

uint32_t curry_term(const Curried *curried, const Terms *unranked, uint32_t term, Terms *ranked) {
    uint32_t *image = NEW(uint32_t, (size_t)term + 1);
    for (uint32_t t = 0; t <= term; t++) {
        Span children = term_children(unranked, t);
        image[t] = term_make(ranked, term_symbol(unranked, t), (Span){0});
        for (uint32_t i = 0; i < children.len; i++)
            image[t] = term_make(ranked, curried->apply, KEY(image[t], image[children.at[i]]));
    }
    uint32_t result = image[term];

    free(image);
    return result;
}

/* Sets `children` to the images of the right children, and returns the symbol at the far left. */
static uint32_t unwind(const Run *run, uint32_t node, const uint32_t *image, Ids *children) {
    children->len = 0;
    for (Span pair; (pair = run_children(run, node)).len == 2; node = pair.at[0])
        VEC_PUSH(*children, image[pair.at[1]]);
    for (uint32_t i = 0, j = children->len; i + 1 < j; i++, j--) {
        uint32_t first = children->at[i];
        children->at[i] = children->at[j - 1];
        children->at[j - 1] = first;
    }
    return run_symbol(run, node);
}

Run uncurry_run(const Curried *curried, const Run *ranked, Budget *budget) {
    uint32_t *image = NEW(uint32_t, run_size(ranked));
    uint64_t listed = 0;
    Run unranked = {0};
    Ids children = {0};
    for (uint32_t node = 0; node < run_size(ranked); node++) {
        uint32_t state = run_state(ranked, node);
        if (!curried_is_finished(curried, state))
            continue;
        uint32_t symbol = unwind(ranked, node, image, &children);
        listed += children.len;
        if (listed > UNCURRIED_CHILDREN_LIMIT || budget_spent(budget)) {
            run_free(&unranked);
            break;
        }
        image[node] = run_add(&unranked, symbol, state, ids_span(&children));
    }
    VEC_FREE(children);
    free(image);
    return unranked;
}

Instance *instance_curried(const Instance *hedge, Budget *budget, Error *error) {
    if (!hedge->unranked) {
        error_set(error, ERROR_INPUT, "this is ranked already; `curry` takes a Hedge");
        return NULL;
    }
    Curried curried;
    bool fine = curry(&curried, hedge, budget) || budget_error(budget, error);
    Instance *ranked = fine ? instance_copy(curried.ranked, NULL) : NULL;
    curried_free(&curried);
    return ranked;
}
