/* A smallest run of the product so far is offered to the other automata in turn, and only one that
 * refuses it is multiplied in. Automata that accept nearly everything, which are the ones that
 * make a product large, so stay out of it. */
#include "engine/ties/intersect.h"

#include "automata/smallest.h"
#include "engine/ties/product.h"

enum {
    MOST_RULES = 1500000,
    LARGE_RULES = 20000,     /* a product worth avoiding */
    MOST_PAIR_WORK = 4000000 /* pairs of rules, to try all pairs of automata */
};

typedef struct {
    TieSplit *split;
    const TieProduct *automata;
    uint32_t count;
    Budget *budget;
    Ids taken;
    bool *is_taken;
    TieProduct product; /* of those taken */
} Intersection;

/* Returns false at a limit. */
static bool multiply_by(const Intersection *all, TieProduct *product, uint32_t i, bool one_run) {
    return tie_product_multiply(all->split, product, &all->automata[i],
                                (ProductLimits){MOST_RULES, one_run, all->budget});
}

/* How many automata of `order` it takes to make the product empty, or NONE. */
static uint32_t empty_prefix(const Intersection *all, Span order) {
    TieProduct product = tie_product_copy(&all->automata[order.at[0]]);
    uint32_t taken = 1;
    bool fits = true;
    for (; fits && taken < order.len && !tie_product_is_empty(&product); taken++)
        fits = multiply_by(all, &product, order.at[taken], taken + 1 == order.len);
    bool empty = fits && tie_product_is_empty(&product);
    tie_product_free(&product);
    return empty ? taken : NONE;
}

/* Narrows the automata taken, whose product is empty, to a list that needs them all. The one that
 * makes the product empty is needed, and moves to the front. */
static void minimise(Intersection *all) {
    Ids *taken = &all->taken;
    for (uint32_t needed = 0; needed < taken->len; needed++) {
        uint32_t last = VEC_LAST(*taken);
        memmove(taken->at + 1, taken->at, (taken->len - 1) * sizeof(uint32_t));
        taken->at[0] = last;
        uint32_t prefix = empty_prefix(all, ids_span(taken));
        if (prefix == NONE)
            return;
        taken->len = prefix;
    }
}

/* Looks for two automata that share no term, and makes them the ones taken. */
static bool find_disjoint_pair(Intersection *all) {
    uint64_t work = 0;
    for (uint32_t i = 0; i < all->count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            work += (uint64_t)all->automata[i].automaton.rules.len *
                    all->automata[j].automaton.rules.len;
            if (work > MOST_PAIR_WORK)
                return false;
            if (empty_prefix(all, KEY(i, j)) != NONE) {
                all->taken.len = 0;
                ids_append(&all->taken, KEY(i, j));
                return true;
            }
        }
    }
    return false;
}

/* Returns the first automaton that refuses a smallest run of the product, or NONE when all have
 * joined that run and it is in the assembly. Its rules keep their sets of letters to the end. */
static uint32_t offer_run(const Intersection *all, TieAssembly *assembly) {
    TieProduct offer = tie_product_smallest(&all->product);
    uint32_t refuser = NONE;
    for (uint32_t i = 0; refuser == NONE && i < all->count; i++)
        if (!all->is_taken[i] &&
            (!multiply_by(all, &offer, i, true) || tie_product_is_empty(&offer)))
            refuser = i;
    if (refuser == NONE) {
        Derivation derivation = smallest_derivation(&offer.automaton);
        tie_assembly_add(assembly, &offer, &derivation);
        derivation_free(&derivation);
    }
    tie_product_free(&offer);
    return refuser;
}

static void take(Intersection *all, uint32_t i) {
    VEC_PUSH(all->taken, i);
    all->is_taken[i] = true;
}

static TermSearch search(Intersection *all, TieAssembly *assembly) {
    all->product = tie_product_copy(&all->automata[0]);
    take(all, 0);
    bool pairs_tried = all->count <= 2;
    while (!tie_product_is_empty(&all->product)) {
        if (!pairs_tried && all->product.automaton.rules.len > LARGE_RULES) {
            pairs_tried = true;
            if (find_disjoint_pair(all))
                break;
        }
        uint32_t refuser = offer_run(all, assembly);
        if (refuser == NONE)
            return TERM_FOUND;
        take(all, refuser);
        if (!multiply_by(all, &all->product, refuser, all->taken.len == all->count))
            return TERM_TOO_COSTLY;
    }
    return TERM_IMPOSSIBLE;
}

TermSearch tie_intersect(TieSplit *split, const TieProduct *automata, uint32_t count,
                         Budget *budget, TieAssembly *assembly, bool minimal, Ids *conflict) {
    Intersection all = {split, automata, count, budget, .is_taken = NEW(bool, count)};
    TermSearch outcome = search(&all, assembly);
    tie_product_free(&all.product);
    if (outcome == TERM_IMPOSSIBLE) {
        if (minimal)
            minimise(&all);
        for (uint32_t i = 0; i < all.taken.len; i++)
            VEC_PUSH(*conflict, automata[all.taken.at[i]].members.at[0]);
        if (minimal)
            ids_sort(conflict);
    }
    VEC_FREE(all.taken);
    free(all.is_taken);
    return outcome;
}
