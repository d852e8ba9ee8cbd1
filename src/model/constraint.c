/* Building and copying constraints. */
#include "model/constraint.h"

uint32_t constraint_set(Constraint *constraint, Span states) {
    Ids sorted = {0};
    ids_append(&sorted, states);
    ids_make_set(&sorted);
    uint32_t set = table_add(&constraint->sets, ids_span(&sorted));
    VEC_FREE(sorted);
    return set;
}

static uint32_t add(Constraint *constraint, Cond cond) {
    cond.parts.at =
        arena_copy(&constraint->arena, cond.parts.at, cond.parts.len * sizeof(uint32_t));
    VEC_PUSH(constraint->conds, cond);
    mpz_init(VEC_LAST(constraint->conds).bound);
    return constraint->conds.len - 1;
}

static CondKind kind_of(const Constraint *constraint, uint32_t cond) {
    return constraint->conds.at[cond].kind;
}

uint32_t cond_constant(Constraint *constraint, bool value) {
    return add(constraint, (Cond){.kind = value ? COND_TRUE : COND_FALSE});
}

uint32_t cond_not(Constraint *constraint, uint32_t part) {
    CondKind kind = kind_of(constraint, part);
    if (kind == COND_TRUE || kind == COND_FALSE)
        return cond_constant(constraint, kind == COND_FALSE);
    if (kind == COND_NOT)
        return constraint->conds.at[part].parts.at[0];
    return add(constraint, (Cond){.kind = COND_NOT, .parts = KEY(part)});
}

static uint32_t junction(Constraint *constraint, CondKind kind, Span parts) {
    CondKind neutral = kind == COND_AND ? COND_TRUE : COND_FALSE;
    CondKind deciding = kind == COND_AND ? COND_FALSE : COND_TRUE;
    for (uint32_t i = 0; i < parts.len; i++)
        if (kind_of(constraint, parts.at[i]) == deciding)
            return parts.at[i];
    Ids kept = {0};
    for (uint32_t i = 0; i < parts.len; i++)
        if (kind_of(constraint, parts.at[i]) != neutral)
            VEC_PUSH(kept, parts.at[i]);
    uint32_t result = kept.len == 0 ? cond_constant(constraint, kind == COND_AND)
                      : kept.len == 1
                          ? kept.at[0]
                          : add(constraint, (Cond){.kind = kind, .parts = ids_span(&kept)});
    VEC_FREE(kept);
    return result;
}

uint32_t cond_and(Constraint *constraint, Span parts) {
    return junction(constraint, COND_AND, parts);
}

uint32_t cond_or(Constraint *constraint, Span parts) {
    return junction(constraint, COND_OR, parts);
}

uint32_t cond_iff(Constraint *constraint, uint32_t a, uint32_t b) {
    const uint32_t sides[] = {a, b};
    for (int i = 0; i < 2; i++) {
        if (kind_of(constraint, sides[i]) == COND_TRUE)
            return sides[1 - i];
        if (kind_of(constraint, sides[i]) == COND_FALSE)
            return cond_not(constraint, sides[1 - i]);
    }
    return add(constraint, (Cond){.kind = COND_IFF, .parts = {sides, 2}});
}

uint32_t cond_connective(Constraint *constraint, CondKind kind, Span parts) {
    switch (kind) {
    case COND_NOT:
        return cond_not(constraint, parts.at[0]);
    case COND_IFF:
        return cond_iff(constraint, parts.at[0], parts.at[1]);
    case COND_AND:
    case COND_OR:
        return junction(constraint, kind, parts);
    default:
        return cond_constant(constraint, kind == COND_TRUE);
    }
}

uint32_t cond_compare(Constraint *constraint, CondKind kind, uint32_t left, uint32_t right) {
    if (constraint_states(constraint, left).len == 0 ||
        constraint_states(constraint, right).len == 0)
        return cond_constant(constraint, true);
    return add(constraint, (Cond){.kind = kind, .left = left, .right = right});
}

void sum_add(Sum *sum, mpz_srcptr coefficient, uint32_t set, bool distinct) {
    VEC_PUSH(*sum, (Summand){.set = set, .distinct = distinct});
    mpz_init_set(VEC_LAST(*sum).coefficient, coefficient);
}

void sum_free(Sum *sum) {
    for (uint32_t i = 0; i < sum->len; i++)
        mpz_clear(sum->at[i].coefficient);
    VEC_FREE(*sum);
}

/* The sum with like summands added up and without those that are always zero. */
static Sum collected(const Constraint *constraint, const Sum *sum) {
    Table seen = {0};
    Sum merged = {0}, kept = {0};
    for (uint32_t i = 0; i < sum->len; i++) {
        const Summand *summand = &sum->at[i];
        uint32_t at = table_add(&seen, KEY(summand->set, summand->distinct));
        if (at < merged.len)
            mpz_add(merged.at[at].coefficient, merged.at[at].coefficient, summand->coefficient);
        else
            sum_add(&merged, summand->coefficient, summand->set, summand->distinct);
    }
    for (uint32_t i = 0; i < merged.len; i++) {
        const Summand *summand = &merged.at[i];
        if (mpz_sgn(summand->coefficient) != 0 && constraint_states(constraint, summand->set).len)
            sum_add(&kept, summand->coefficient, summand->set, summand->distinct);
    }
    sum_free(&merged);
    table_free(&seen);
    return kept;
}

bool relation_holds(Relation relation, int order) {
    return relation == REL_LE   ? order <= 0
           : relation == REL_GE ? order >= 0
                                : (order == 0) == (relation == REL_EQ);
}

uint32_t cond_linear(Constraint *constraint, Sum *sum, Relation relation, mpz_srcptr bound) {
    Cond cond = {.kind = COND_LINEAR, .sum = collected(constraint, sum), .relation = relation};
    sum_free(sum);
    if (cond.sum.len == 0)
        return cond_constant(constraint, relation_holds(relation, -mpz_sgn(bound)));
    mpz_t limit;
    mpz_init_set(limit, bound);
    if (mpz_sgn(cond.sum.at[0].coefficient) < 0) {
        for (uint32_t i = 0; i < cond.sum.len; i++)
            mpz_neg(cond.sum.at[i].coefficient, cond.sum.at[i].coefficient);
        mpz_neg(limit, limit);
        cond.relation = relation == REL_LE ? REL_GE : relation == REL_GE ? REL_LE : relation;
    }
    uint32_t result;
    if (cond_is_natural(&cond) && mpz_sgn(limit) < (cond.relation == REL_GE ? 1 : 0)) {
        result = cond_constant(constraint, relation_holds(cond.relation, 1));
        sum_free(&cond.sum);
    } else {
        result = add(constraint, cond);
        mpz_swap(constraint->conds.at[result].bound, limit);
    }
    mpz_clear(limit);
    return result;
}

uint32_t cond_count(Constraint *constraint, uint32_t set, bool distinct, Relation relation,
                    long bound) {
    Sum sum = {0};
    mpz_t number;
    mpz_init_set_ui(number, 1);
    sum_add(&sum, number, set, distinct);
    mpz_set_si(number, bound);
    uint32_t result = cond_linear(constraint, &sum, relation, number);
    mpz_clear(number);
    return result;
}

typedef struct {
    Constraint *to;
    const Constraint *from;
    const Groups *images;
    uint32_t *sets, *conds; /* what each has become, or NONE */
    Ids scratch;
} Import;

static uint32_t import_set(Import *import, uint32_t set) {
    if (import->sets[set] == NONE) {
        Span states = constraint_states(import->from, set);
        import->scratch.len = 0;
        for (uint32_t i = 0; import->images && i < states.len; i++)
            ids_append(&import->scratch, groups_get(import->images, states.at[i]));
        import->sets[set] =
            constraint_set(import->to, import->images ? ids_span(&import->scratch) : states);
    }
    return import->sets[set];
}

static uint32_t import_cond(Import *import, const Cond *cond) {
    if (cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT) {
        uint32_t left = import_set(import, cond->left);
        return cond_compare(import->to, cond->kind, left, import_set(import, cond->right));
    }
    if (cond->kind == COND_LINEAR) {
        Sum sum = {0};
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            const Summand *summand = &cond->sum.at[i];
            sum_add(&sum, summand->coefficient, import_set(import, summand->set),
                    summand->distinct);
        }
        return cond_linear(import->to, &sum, cond->relation, cond->bound);
    }
    return cond_connective(import->to, cond->kind,
                           ids_mapped(&import->scratch, cond->parts, import->conds));
}

uint32_t constraint_import(Constraint *to, const Constraint *from, uint32_t root,
                           const Groups *images) {
    Import import = {.to = to,
                     .from = from,
                     .images = images,
                     .sets = mem_nones(table_size(&from->sets)),
                     .conds = mem_nones((size_t)root + 1)};
    bool *used = NEW(bool, (size_t)root + 1);
    used[root] = true;
    for (uint32_t c = root + 1; c-- > 0;)
        for (uint32_t i = 0; used[c] && i < from->conds.at[c].parts.len; i++)
            used[from->conds.at[c].parts.at[i]] = true;
    for (uint32_t c = 0; c <= root; c++)
        if (used[c])
            import.conds[c] = import_cond(&import, &from->conds.at[c]);
    uint32_t result = import.conds[root];
    free(used);
    free(import.sets);
    free(import.conds);
    VEC_FREE(import.scratch);
    return result;
}

/* Each condition is after its parts, each set is sorted, and each inequality is as Cond says. */
static bool is_in_form(const Constraint *constraint) {
    bool fine = constraint->conds.len > 0;
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        fine = fine && span_is_set(constraint_states(constraint, set));
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        for (uint32_t i = 0; i < cond->parts.len; i++)
            fine = fine && cond->parts.at[i] < c;
        if (cond->kind == COND_LINEAR)
            fine = fine && cond->sum.len > 0 && mpz_sgn(cond->sum.at[0].coefficient) > 0 &&
                   (!cond_is_natural(cond) || mpz_sgn(cond->bound) >= 0);
    }
    return fine;
}

void constraint_finish(Constraint *constraint, uint32_t root) {
    /* What was built is folded already, so importing it makes each used condition once. */
    Constraint compact = {0};
    constraint_import(&compact, constraint, root, NULL);
    constraint_free(constraint);
    *constraint = compact;
    COSTLY_INVARIANT(is_in_form(constraint));
}

Constraint constraint_copy(const Constraint *constraint, const Groups *images) {
    Constraint copy = {0};
    constraint_finish(&copy,
                      constraint_import(&copy, constraint, constraint_root(constraint), images));
    return copy;
}

void constraint_free(Constraint *constraint) {
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        sum_free(&constraint->conds.at[c].sum);
        mpz_clear(constraint->conds.at[c].bound);
    }
    VEC_FREE(constraint->conds);
    table_free(&constraint->sets);
    arena_free(&constraint->arena);
}
