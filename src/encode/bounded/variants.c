#include "encode/bounded/variants.h"

enum { MOST_REWRITTEN_VARIANTS = 50000 };

/* A variant while it is unified with one side of an equation. */
typedef struct {
    const Variants *variants;
    uint32_t arity;
    Ids values; /* the condition, the arguments, then a value or NONE for each variable */
    uint32_t variables_at;
} Unifier;

static uint32_t value_of(const Unifier *unifier, FlatArgument argument) {
    return argument.variable ? unifier->values.at[unifier->variables_at + argument.id]
                             : unifier->arity + unifier->variants->head[argument.id];
}

/* A group of equal values is named by its constant, or else by its first child. */
static bool unify(Unifier *unifier, uint32_t a, uint32_t b) {
    uint32_t low = MIN(a, b), high = MAX(a, b);
    if (low >= unifier->arity)
        return a == b;
    uint32_t kept = high >= unifier->arity ? high : low, dropped = kept == low ? high : low;
    for (uint32_t i = 0; i < unifier->values.len; i++)
        if (unifier->values.at[i] == dropped)
            unifier->values.at[i] = kept;
    return true;
}

static bool unify_side(Unifier *unifier, const FlatTerm *side) {
    for (uint32_t i = 0; i < side->arity; i++) {
        uint32_t actual = unifier->values.at[unifier->arity + i];
        uint32_t wanted = value_of(unifier, side->arguments[i]);
        if (wanted == NONE)
            unifier->values.at[unifier->variables_at + side->arguments[i].id] = actual;
        else if (!unify(unifier, actual, wanted))
            return false;
    }
    return true;
}

static void rewrite(Variants *variants, const Theory *theory, uint32_t id, const FlatTerm *from,
                    const FlatTerm *to) {
    Variant variant = variant_at(variants, id);
    if (variant.head != from->symbol)
        return;
    Unifier unifier = {.variants = variants, .arity = variant.condition.len};
    ids_append(&unifier.values, table_tail(&variants->table, id, 2));
    unifier.variables_at = unifier.values.len;
    for (uint32_t v = 0; v < names_size(&theory->variables); v++)
        VEC_PUSH(unifier.values, NONE);
    if (unify_side(&unifier, from)) {
        Ids key = {0};
        ids_append(&key, KEY(table_key(&variants->table, id).at[0], to->symbol));
        ids_append(&key, (Span){unifier.values.at, unifier.arity});
        for (uint32_t i = 0; i < to->arity; i++)
            VEC_PUSH(key, value_of(&unifier, to->arguments[i]));
        table_add(&variants->table, ids_span(&key));
        VEC_FREE(key);
    }
    VEC_FREE(unifier.values);
}

static bool close_symbol(Variants *variants, const Theory *theory, uint32_t symbol,
                         Budget *budget) {
    uint32_t arity = symbol_arity(variants->signature, symbol);
    Ids same = {0};
    for (uint32_t i = 0; i < 2 * arity; i++)
        VEC_PUSH(same, i % arity);
    uint32_t id =
        table_add_joined(&variants->table, KEY(symbol, variants->head[symbol]), ids_span(&same));
    VEC_FREE(same);
    for (; arity > 0 && id < table_size(&variants->table); id++) {
        if (id > symbol + MOST_REWRITTEN_VARIANTS || budget_spent(budget))
            return false;
        for (uint32_t e = 0; e < theory->equations.len; e++) {
            const FlatTerm *side = theory->equations.at[e].side;
            rewrite(variants, theory, id, side, side + 1);
            rewrite(variants, theory, id, side + 1, side);
        }
    }
    return true;
}

static void find_heads(Variants *variants, const Theory *theory, Budget *budget) {
    Classes classes = classes_start(theory, budget);
    for (uint32_t f = 0; f < signature_size(variants->signature); f++) {
        variants->head[f] = f;
        if (symbol_arity(variants->signature, f) == 0) {
            uint32_t member = class_begin(&classes, classes_of(&classes, f, (Span){0}));
            variants->head[f] = term_symbol(&classes.members, member);
        }
    }
    classes_free(&classes);
}

bool variants_find(Variants *variants, const Instance *instance, Budget *budget) {
    uint32_t symbols = signature_size(&instance->signature);
    *variants = (Variants){.signature = &instance->signature,
                           .head = NEW(uint32_t, symbols),
                           .first = NEW(uint32_t, symbols + 1)};
    find_heads(variants, &instance->theory, budget);
    for (uint32_t f = 0; f < symbols; f++) {
        if (!close_symbol(variants, &instance->theory, f, budget))
            return false;
        variants->first[f + 1] = table_size(&variants->table);
    }
    return budget->stop == STOP_NONE;
}

void variants_free(Variants *variants) {
    free(variants->head);
    free(variants->first);
    table_free(&variants->table);
}
