#include "front/xml/shape/skeleton.h"

uint64_t supply_of(const Setting *setting, Span items) {
    Table types = {0};
    uint64_t supply = 0;
    for (uint32_t i = 0; i < items.len && supply != UINT64_MAX; i++) {
        const Item *own = &setting->grammar->items.at[items.at[i]];
        uint32_t known = table_size(&types);
        if (setting->relevance.of[items.at[i]].lifted || setting->relevance.of[own->owner].lifted)
            supply = UINT64_MAX;
        else if (setting->outline->occurs[items.at[i]] &&
                 table_add(&types, KEY(own->values, own->mixed, own->pinned, own->excluded)) ==
                     known)
            supply = saturated_sum(supply, item_value_count(setting->grammar, items.at[i]));
    }
    table_free(&types);
    /* What predicates split is still no more than its whole type. */
    uint32_t type = items.len ? setting->grammar->items.at[items.at[0]].values : NONE;
    for (uint32_t i = 0; i < items.len; i++)
        type = setting->grammar->items.at[items.at[i]].values == type ? type : NONE;
    return type == NONE || supply == UINT64_MAX
               ? supply
               : MIN(supply, value_type_count(setting->grammar->schema->values, type));
}

typedef struct {
    const Setting *setting;
    const Constraint *from;
    bool sound;
    uint8_t *polarities;
    uint32_t *image; /* entry 2c + value */
    Constraint to;
} Rewriter;

static uint32_t at_most(Constraint *to, Span items, long most) {
    return cond_count(to, constraint_set(to, items), false, REL_LE, most);
}

/* S ~ T where all positions differ: one of the sets is unused, or there is one position in all. */
static uint32_t equal_by_counts(Constraint *to, Span left, Span right) {
    Ids both = {0};
    ids_append(&both, left);
    ids_append(&both, right);
    uint32_t cases[3];
    cases[0] = at_most(to, left, 0);
    cases[1] = at_most(to, right, 0);
    cases[2] = at_most(to, ids_span(&both), 1);
    VEC_FREE(both);
    return cond_or(to, (Span){cases, 3});
}

/* The supply of a set if it has only attributes, and else no bound. */
static uint64_t attribute_supply(const Setting *setting, Span items) {
    for (uint32_t i = 0; i < items.len; i++)
        if (item_is_element(setting->grammar, items.at[i]))
            return UINT64_MAX;
    return supply_of(setting, items);
}

/* Each ||S|| is taken at the end of its range that helps the inequality: 0, and either |S| or its
 * supply. */
static uint32_t at_its_best(Rewriter *r, const Cond *atom, Relation relation, long margin,
                            bool by_supply) {
    Sum sum = {0};
    mpz_t bound;
    mpz_init_set_si(bound, margin);
    mpz_add(bound, bound, atom->bound);
    for (const Summand *summand = atom->sum.at; summand < atom->sum.at + atom->sum.len; summand++) {
        Span items = constraint_states(r->from, summand->set);
        bool more_helps = (relation == REL_GE) == (mpz_sgn(summand->coefficient) > 0);
        uint64_t supply = summand->distinct && more_helps && by_supply
                              ? attribute_supply(r->setting, items)
                              : UINT64_MAX;
        if (supply != UINT64_MAX)
            mpz_submul_ui(bound, summand->coefficient, supply);
        else if (!summand->distinct || more_helps)
            sum_add(&sum, summand->coefficient, constraint_set(&r->to, items), false);
    }
    uint32_t cond = cond_linear(&r->to, &sum, relation, bound);
    mpz_clear(bound);
    return cond;
}

static uint32_t weakened_bound(Rewriter *r, const Cond *atom, Relation relation, long margin) {
    uint32_t by_positions = at_its_best(r, atom, relation, margin, false);
    return cond_and(&r->to, KEY(by_positions, at_its_best(r, atom, relation, margin, true)));
}

static uint32_t weakened(Rewriter *r, const Cond *atom, bool value) {
    if (atom->kind != COND_LINEAR) {
        /* Two positions that break a comparison are at least there. */
        return value ? cond_constant(&r->to, true)
                     : cond_not(&r->to,
                                equal_by_counts(&r->to, constraint_states(r->from, atom->left),
                                                constraint_states(r->from, atom->right)));
    }
    if (atom->relation == REL_LE || atom->relation == REL_GE) {
        bool lower = (atom->relation == REL_GE) == value;
        return weakened_bound(r, atom, lower ? REL_GE : REL_LE, value ? 0 : lower ? 1 : -1);
    }
    bool equal = (atom->relation == REL_EQ) == value;
    uint32_t above = weakened_bound(r, atom, REL_GE, !equal),
             below = weakened_bound(r, atom, REL_LE, -(long)!equal);
    return (equal ? cond_and : cond_or)(&r->to, KEY(above, below));
}

static uint32_t guessed(Rewriter *r, const Cond *atom, uint8_t polarity) {
    Span all, source;
    if (atom->kind == COND_EQUAL && polarity == POLARITY_NEGATIVE)
        return equal_by_counts(&r->to, constraint_states(r->from, atom->left),
                               constraint_states(r->from, atom->right));
    bool capped = atom_cap(atom, polarity) != NONE;
    if (atom->kind != COND_LINEAR || (capped && atom->relation == REL_LE) ||
        atom_is_foreign_key(r->setting->grammar, r->from, atom, polarity, &all, &source))
        return cond_constant(&r->to, true);
    Sum sum = {0};
    for (uint32_t i = 0; i < atom->sum.len; i++)
        sum_add(&sum, atom->sum.at[i].coefficient,
                constraint_set(&r->to, constraint_states(r->from, atom->sum.at[i].set)), false);
    return cond_linear(&r->to, &sum, capped ? REL_GE : atom->relation, atom->bound);
}

/* What stands for a condition having a value, once its parts have their images. */
static uint32_t rewritten(Rewriter *r, uint32_t c, bool value) {
    const Cond *cond = &r->from->conds.at[c];
    const uint32_t *parts = cond->parts.at;
    if (cond_is_atom(cond) && r->sound && cond_compares_terms(cond))
        return weakened(r, cond, value);
    if (cond_is_atom(cond)) {
        uint32_t atom = guessed(r, cond, r->polarities[c]);
        return value ? atom : cond_not(&r->to, atom);
    }
    if (cond->kind == COND_NOT)
        return r->image[2 * parts[0] + !value];
    if (cond->kind == COND_IFF) {
        uint32_t first =
            cond_and(&r->to, KEY(r->image[2 * parts[0] + 1], r->image[2 * parts[1] + value]));
        return cond_or(&r->to, KEY(first, cond_and(&r->to, KEY(r->image[2 * (size_t)parts[0]],
                                                               r->image[2 * parts[1] + !value]))));
    }
    Ids images = {0};
    for (uint32_t i = 0; i < cond->parts.len; i++)
        VEC_PUSH(images, r->image[2 * parts[i] + value]);
    bool all = (cond->kind == COND_AND || cond->kind == COND_TRUE) == value;
    uint32_t whole = (all ? cond_and : cond_or)(&r->to, ids_span(&images));
    VEC_FREE(images);
    return whole;
}

Constraint skeleton_constraint(const Setting *setting, bool sound) {
    const Constraint *from = &setting->constraint;
    Rewriter r = {setting, from, sound, constraint_polarities(from),
                  .image = NEW(uint32_t, 2 * (size_t)from->conds.len)};
    for (uint32_t entry = 0; entry < 2 * from->conds.len; entry++)
        r.image[entry] = rewritten(&r, entry / 2, entry % 2);
    constraint_finish(&r.to, r.image[2 * constraint_root(from) + 1]);
    free(r.polarities);
    free(r.image);
    return r.to;
}
