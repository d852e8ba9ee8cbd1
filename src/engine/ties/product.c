#include "engine/ties/product.h"

#include "automata/smallest.h"
#include "automata/trim.h"
#include "base/bits.h"

/* With the rules, these bound the memory of one product. */
enum { MOST_ORIGINS = 16000000, MOST_STATES = 1500000, MOST_PAIR_BITS = 1 << 26 };

/* A rule as one of its children sees it. */
typedef struct {
    uint64_t letters; /* the mask */
    uint32_t rule, child;
    uint32_t brother; /* the state of the next child, or of the first after the last */
} Use;

typedef struct {
    const TieProduct *product;
    Groups uses_of; /* by state; the constants come after the last state */
    VEC(Use) uses;
} Side;

static Side side_of(const TieSplit *split, const TieProduct *product) {
    Side side = {.product = product};
    uint32_t states = automaton_states(&product->automaton);
    for (uint32_t r = 0; r < product->automaton.rules.len; r++) {
        const Rule *rule = &product->automaton.rules.at[r];
        for (uint32_t i = 0; i < MAX(rule->arity, 1); i++) {
            groups_add(&side.uses_of, rule->arity ? rule->children[i] : states, side.uses.len);
            VEC_PUSH(side.uses, (Use){split->letters.masks.at[rule->symbol], r, i,
                                      rule->arity ? rule->children[(i + 1) % rule->arity] : 0});
        }
    }
    groups_close(&side.uses_of, states + 1);
    return side;
}

typedef struct {
    TieSplit *split;
    Side left, right;
    ProductLimits limits;
    Table pairs;
    uint32_t *expanded; /* a bit for each pair of states, or NULL if they are too many */
    TieProduct *product;
    Ids children;
    bool accepts;
} Multiplier;

static Span marks_of(const TieSplit *split, const TieProduct *product, uint32_t r, uint32_t m) {
    const TieFactor *factor = &split->factors.at[product->members.at[m]];
    return table_key(&split->lists, factor->edges.at[product_origins(product, r).at[m]].marks);
}

/* Factors stand at different positions and read equal terms. So the two sides of a forced !~
 * cannot hold one place of that term in two of them. */
static bool clash(const Multiplier *multiplier, uint32_t a, uint32_t b) {
    const TieProduct *left = multiplier->left.product, *right = multiplier->right.product;
    for (uint32_t n = 0; n < right->members.len; n++) {
        Span marks = marks_of(multiplier->split, right, b, n);
        for (uint32_t i = 0; i < marks.len; i++)
            for (uint32_t m = 0; m < left->members.len; m++)
                if (span_contains(marks_of(multiplier->split, left, a, m), marks.at[i] ^ 1))
                    return true;
    }
    return false;
}

/* Whether each pair of children is known, and `child` is the first place of the latest of them,
 * `pair`. That makes each pair of rules fire once. */
static bool find_children(Multiplier *multiplier, const Rule *a, const Rule *b, uint32_t child,
                          uint32_t pair) {
    VEC_RESIZE(multiplier->children, a->arity);
    for (uint32_t i = 0; i < a->arity; i++) {
        uint32_t found =
            i == child ? pair : table_find(&multiplier->pairs, KEY(a->children[i], b->children[i]));
        if (found > pair || (found == pair && i < child))
            return false;
        multiplier->children.at[i] = found;
    }
    return true;
}

static void fire(Multiplier *multiplier, const Use *left, const Use *right, uint32_t pair) {
    const Automaton *first = &multiplier->left.product->automaton,
                    *second = &multiplier->right.product->automaton;
    const Rule *a = &first->rules.at[left->rule], *b = &second->rules.at[right->rule];
    if (a->arity != b->arity || !find_children(multiplier, a, b, left->child, pair))
        return;
    uint32_t letters = letters_common(&multiplier->split->letters, a->symbol, b->symbol);
    if (letters == NONE || clash(multiplier, left->rule, right->rule))
        return;
    TieProduct *product = multiplier->product;
    uint32_t target = table_add(&multiplier->pairs, KEY(a->target, b->target));
    if (target == automaton_states(&product->automaton)) {
        VEC_PUSH(product->automaton.final,
                 first->final.at[a->target] && second->final.at[b->target]);
        multiplier->accepts |= VEC_LAST(product->automaton.final);
    } else if (multiplier->limits.one_run) {
        return;
    }
    automaton_add_rule(&product->automaton,
                       (Rule){letters, target, a->arity, 0, multiplier->children.at, NULL});
    ids_append(&product->origins, product_origins(multiplier->left.product, left->rule));
    ids_append(&product->origins, product_origins(multiplier->right.product, right->rule));
}

bool tie_product_full(const TieProduct *product, ProductLimits limits) {
    return product->automaton.rules.len > limits.rules || product->origins.len > MOST_ORIGINS ||
           automaton_states(&product->automaton) > MOST_STATES || budget_spent(limits.budget);
}

/* Fires the rules above the states p and q, which make `pair`. Returns false at a limit. */
static bool expand(Multiplier *multiplier, uint32_t p, uint32_t q, uint32_t pair) {
    Span left = groups_get(&multiplier->left.uses_of, p),
         right = groups_get(&multiplier->right.uses_of, q);
    /* Most pairs of rules fail on a brother, and the bits tell that without a look in the table. */
    uint32_t *expanded = pair == NONE ? NULL : multiplier->expanded;
    uint32_t width = automaton_states(&multiplier->right.product->automaton);
    if (expanded)
        bits_add(expanded, p * width + q);
    for (uint32_t i = 0; i < left.len; i++) {
        const Use *a = &multiplier->left.uses.at[left.at[i]];
        for (uint32_t j = 0; j < right.len; j++) {
            const Use *b = &multiplier->right.uses.at[right.at[j]];
            if ((a->letters & b->letters) && a->child == b->child &&
                (!expanded || bits_has(expanded, a->brother * width + b->brother)))
                fire(multiplier, a, b, pair);
        }
        if (tie_product_full(multiplier->product, multiplier->limits))
            return false;
    }
    return true;
}

bool tie_product_of(TieSplit *split, const TieProduct *left, const TieProduct *right,
                    ProductLimits limits, TieProduct *product) {
    Multiplier multiplier = {.split = split,
                             .left = side_of(split, left),
                             .right = side_of(split, right),
                             .limits = limits,
                             .product = product};
    uint64_t pairs =
        (uint64_t)automaton_states(&left->automaton) * automaton_states(&right->automaton);
    if (pairs <= MOST_PAIR_BITS)
        multiplier.expanded = NEW(uint32_t, bits_words((uint32_t)pairs));
    ids_append(&product->members, ids_span(&left->members));
    ids_append(&product->members, ids_span(&right->members));
    bool fits = expand(&multiplier, automaton_states(&left->automaton),
                       automaton_states(&right->automaton), NONE);
    for (uint32_t pair = 0; fits && pair < table_size(&multiplier.pairs); pair++) {
        if (limits.one_run && multiplier.accepts)
            break;
        Span states = table_key(&multiplier.pairs, pair);
        fits = expand(&multiplier, states.at[0], states.at[1], pair);
    }
    groups_free(&multiplier.left.uses_of);
    groups_free(&multiplier.right.uses_of);
    VEC_FREE(multiplier.left.uses);
    VEC_FREE(multiplier.right.uses);
    VEC_FREE(multiplier.children);
    table_free(&multiplier.pairs);
    free(multiplier.expanded);
    if (fits)
        tie_product_trim(product);
    else
        tie_product_free(product);
    return fits;
}

bool tie_product_multiply(TieSplit *split, TieProduct *product, const TieProduct *by,
                          ProductLimits limits) {
    TieProduct next = {0};
    bool fits = tie_product_of(split, product, by, limits, &next);
    tie_product_free(product);
    *product = next;
    return fits;
}

static uint32_t renumbered(const Automaton *from, Automaton *to, uint32_t *number, uint32_t q) {
    if (number[q] == NONE) {
        number[q] = automaton_states(to);
        VEC_PUSH(to->final, from->final.at[q]);
    }
    return number[q];
}

TieProduct tie_product_part(const TieProduct *product, bool *keep) {
    const Automaton *from = &product->automaton;
    trim_rules(from, keep);
    TieProduct kept = {0};
    ids_append(&kept.members, ids_span(&product->members));
    uint32_t *number = mem_nones(automaton_states(from));
    Ids children = {0};
    for (uint32_t r = 0; r < from->rules.len; r++) {
        if (!keep[r])
            continue;
        Rule rule = from->rules.at[r];
        VEC_RESIZE(children, rule.arity);
        for (uint32_t i = 0; i < rule.arity; i++)
            children.at[i] = renumbered(from, &kept.automaton, number, rule.children[i]);
        rule.children = children.at;
        rule.target = renumbered(from, &kept.automaton, number, rule.target);
        automaton_add_rule(&kept.automaton, rule);
        ids_append(&kept.origins, product_origins(product, r));
    }
    VEC_FREE(children);
    free(number);
    return kept;
}

void tie_product_trim(TieProduct *product) {
    bool *keep = NEW(bool, product->automaton.rules.len);
    for (uint32_t r = 0; r < product->automaton.rules.len; r++)
        keep[r] = true;
    TieProduct kept = tie_product_part(product, keep);
    free(keep);
    tie_product_free(product);
    *product = kept;
}

TieProduct tie_product_smallest(const TieProduct *product) {
    INVARIANT(!tie_product_is_empty(product));
    Smallest smallest = smallest_runs(&product->automaton, NULL);
    bool *keep = NEW(bool, product->automaton.rules.len), accepted = false;
    for (uint32_t i = 0; !accepted && i < smallest.order.len; i++) {
        keep[smallest.rule[smallest.order.at[i]]] = true;
        accepted = product->automaton.final.at[smallest.order.at[i]];
    }
    TieProduct run = tie_product_part(product, keep);
    free(keep);
    smallest_free(&smallest);
    return run;
}

TieProduct tie_product_copy(const TieProduct *product) {
    TieProduct copy = {.automaton = automaton_copy(&product->automaton, NULL)};
    ids_append(&copy.members, ids_span(&product->members));
    ids_append(&copy.origins, ids_span(&product->origins));
    return copy;
}

void tie_product_free(TieProduct *product) {
    automaton_free(&product->automaton);
    VEC_FREE(product->members);
    VEC_FREE(product->origins);
    *product = (TieProduct){0};
}
