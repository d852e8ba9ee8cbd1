#include "transform/closure/difference.h"

#include "automata/copies.h"
#include "transform/curry/curry.h"
#include "transform/curry/uncurry.h"

uint32_t *matching_symbols(const Signature *from, const Signature *to) {
    uint32_t *symbols = NEW(uint32_t, signature_size(from));
    for (uint32_t symbol = 0; symbol < signature_size(from); symbol++)
        symbols[symbol] = signature_find(to, symbol_name(from, symbol), symbol_arity(from, symbol));
    return symbols;
}

typedef struct {
    const Instance *a;
    const uint32_t *symbols;
    Subsets *b;
    Table *pairs;
    Instance *made;
    uint64_t size;
    Copier copier;
    Ids subsets;
} Labeller;

static void copy_rule(Labeller *l, Rule rule) {
    l->subsets.len = 0;
    for (uint32_t i = 0; i < rule.arity; i++)
        VEC_PUSH(l->subsets, table_key(l->pairs, l->copier.children.at[i]).at[1]);
    uint32_t subset = subset_after(l->b, l->symbols[rule.symbol], ids_span(&l->subsets)),
             state = table_add(l->pairs, KEY(rule.target, subset));
    if (state == instance_states(l->made)) {
        instance_numbered_state(l->made);
        l->made->automaton.final.at[state] =
            l->a->automaton.final.at[rule.target] && !l->b->facts.at[subset].accepting;
    }
    rule.target = state;
    rule.children = l->copier.children.at;
    automaton_add_rule(&l->made->automaton, rule);
    l->size += rule.arity + 1;
}

static bool saturate(Labeller *l, SizeLimit *limit) {
    const Automaton *a = &l->a->automaton;

    for (uint32_t r = 0; r < a->rules.len; r++)
        if (a->rules.at[r].arity == 0)
            copy_rule(l, a->rules.at[r]);
    for (uint32_t copy = 0; copy < table_size(l->pairs) && size_allowed(limit, l->size); copy++) {
        copier_add(&l->copier, table_key(l->pairs, copy).at[0], copy);
        for (uint32_t r; size_allowed(limit, l->size) && (r = copier_next(&l->copier)) != NONE;)
            copy_rule(l, a->rules.at[r]);
    }
    return size_allowed(limit, l->size);
}

Instance *instance_difference(const Instance *a, const uint32_t *symbols, Subsets *b, Table *pairs,
                              SizeLimit *limit) {
    Labeller l = {
        a, symbols, b, pairs, .made = instance_new(a->name), .copier = copier_start(&a->automaton)};
    bool whole = saturate(&l, limit);
    copier_free(&l.copier);
    VEC_FREE(l.subsets);
    if (!whole) {
        instance_free(l.made);
        return NULL;
    }
    instance_inherit(l.made, a, pairs, &a->constraint, NULL);
    return l.made;
}

static Instance *ranked_complement(const Instance *ranked, SizeLimit *limit, Error *error) {
    Instance *all = instance_new(ranked->name);
    all->signature = signature_copy(&ranked->signature);
    all->theory = theory_copy(&ranked->theory);
    uint32_t any = instance_state(all, "any");
    all->automaton.final.at[any] = true;
    Ids children = {0};
    for (uint32_t symbol = 0; symbol < signature_size(&all->signature); symbol++) {
        VEC_RESIZE(children, symbol_arity(&all->signature, symbol));
        automaton_add_rule(&all->automaton,
                           (Rule){symbol, any, children.len, 0, children.at, NULL});
    }
    uint32_t *symbols = matching_symbols(&all->signature, &all->signature);
    Subsets subsets = subsets_of(&ranked->automaton, signature_size(&all->signature));
    Table pairs = {0};
    Instance *rest = instance_difference(all, symbols, &subsets, &pairs, limit);
    if (rest == NULL)
        size_error(limit, "the complement", error);
    table_free(&pairs);
    subsets_free(&subsets);
    free(symbols);
    VEC_FREE(children);
    instance_free(all);
    return rest;
}

Instance *instance_complement(const Instance *instance, SizeLimit *limit, Error *error) {
    if (instance_is_constrained(instance)) {
        error_set(error, ERROR_INPUT,
                  instance_has_constraint(instance)
                      ? "`complement` takes no constraints; automata with those are not closed "
                        "under complement (section 4.2 of the paper)"
                      : "`complement` takes no brother tests");
        return NULL;
    }
    if (!instance->unranked)
        return ranked_complement(instance, limit, error);
    Curried curried;
    bool fine = curry(&curried, instance, limit->budget) || budget_error(limit->budget, error);
    Instance *ranked = fine ? ranked_complement(curried.ranked, limit, error) : NULL,
             *rest = ranked ? instance_uncurried(ranked, curried.apply, limit, error) : NULL;
    instance_free(ranked);
    curried_free(&curried);
    return rest;
}
