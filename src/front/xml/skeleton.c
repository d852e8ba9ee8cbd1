#include "front/xml/skeleton.h"

uint32_t cond_no_more(Constraint *to, Span fewer, bool distinct, Span more) {
    Sum sum = {0};
    mpz_t number;
    mpz_init_set_si(number, 1);
    sum_add(&sum, number, constraint_set(to, fewer), distinct);
    mpz_set_si(number, -1);
    sum_add(&sum, number, constraint_set(to, more), false);
    mpz_set_si(number, 0);
    uint32_t cond = cond_linear(to, &sum, REL_LE, number);
    mpz_clear(number);
    return cond;
}

static uint32_t at_most(Constraint *to, Span states, long most) {
    return cond_count(to, constraint_set(to, states), false, REL_LE, most);
}

uint32_t cond_needs(Constraint *to, Span needing, Span needed) {
    uint32_t some = cond_count(to, constraint_set(to, needed), false, REL_GE, 1);
    return cond_or(to, KEY(some, at_most(to, needing, 0)));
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

static uint32_t foreign_key_by_counts(Constraint *to, const Relevance *relevance, Span all,
                                      Span source) {
    Ids parts = {0};
    for (uint32_t i = 0; i < all.len; i++)
        if (!span_contains(source, all.at[i]))
            VEC_PUSH(parts, relevance->of[all.at[i]].keyed
                                ? cond_no_more(to, KEY(all.at[i]), false, source)
                                : cond_needs(to, KEY(all.at[i]), source));
    uint32_t cond = cond_and(to, ids_span(&parts));
    VEC_FREE(parts);
    return cond;
}

static uint32_t atom_by_counts(Constraint *to, const Relevance *relevance, const Cond *atom,
                               uint8_t polarity) {
    const Constraint *from = relevance->constraint;
    uint32_t all, source;
    if (atom->kind == COND_EQUAL && polarity == POLARITY_NEGATIVE)
        return equal_by_counts(to, constraint_states(from, atom->left),
                               constraint_states(from, atom->right));
    if (atom->kind != COND_LINEAR)
        return cond_constant(to, true);
    if (atom_is_foreign_key(relevance, atom, polarity, &all, &source))
        return foreign_key_by_counts(to, relevance, constraint_states(from, all),
                                     constraint_states(from, source));
    bool capped = atom_cap(relevance, atom, polarity) != NONE;
    if (capped && atom->relation == REL_LE)
        return cond_constant(to, true);
    Sum sum = {0};
    for (uint32_t i = 0; i < atom->sum.len; i++)
        sum_add(&sum, atom->sum.at[i].coefficient,
                constraint_set(to, constraint_states(from, atom->sum.at[i].set)), false);
    return cond_linear(to, &sum, capped ? REL_GE : atom->relation, atom->bound);
}

static uint32_t connective(Constraint *to, CondKind kind, Span parts) {
    return kind == COND_AND  ? cond_and(to, parts)
           : kind == COND_OR ? cond_or(to, parts)
           : parts.len == 2  ? cond_iff(to, parts.at[0], parts.at[1])
           : parts.len == 1  ? cond_not(to, parts.at[0])
                             : cond_constant(to, kind == COND_TRUE);
}

Constraint skeleton_constraint(const Relevance *relevance) {
    const Constraint *from = relevance->constraint;
    uint8_t *polarities = constraint_polarities(from);
    uint32_t *image = NEW(uint32_t, from->conds.len);
    Constraint to = {0};
    Ids parts = {0};
    for (uint32_t c = 0; c < from->conds.len; c++) {
        const Cond *cond = &from->conds.at[c];
        ids_mapped(&parts, cond->parts, image);
        image[c] = cond_is_atom(cond) ? atom_by_counts(&to, relevance, cond, polarities[c])
                                      : connective(&to, cond->kind, ids_span(&parts));
    }
    constraint_finish(&to, image[constraint_root(from)]);
    free(polarities);
    free(image);
    VEC_FREE(parts);
    return to;
}
