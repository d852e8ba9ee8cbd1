#include "transform/reduce/normalise.h"

#include "base/index.h"

/* Dropping the conjunctions that contain another takes quadratic time. */
enum { MOST_COMPARED = 2000 };

typedef struct {
    Constraint *literals;
    SizeLimit *limit;
    Index spellings; /* the first literal with each, so that equal ones get one number */
    Table *forms;    /* at [2 * condition + value] */
} Normaliser;

uint32_t cond_with_bound(Constraint *constraint, const Sum *summands, Relation relation,
                         mpz_srcptr bound) {
    Sum sum = {0};
    for (uint32_t i = 0; i < summands->len; i++)
        sum_add(&sum, summands->at[i].coefficient, summands->at[i].set, summands->at[i].distinct);
    return cond_linear(constraint, &sum, relation, bound);
}

static void spell_number(Ids *key, mpz_srcptr number) {
    ids_append(key, KEY((uint32_t)mpz_size(number), mpz_sgn(number) < 0));
    for (size_t i = 0; i < mpz_size(number); i++) {
        uint64_t limb = mpz_getlimbn(number, (mp_size_t)i);
        ids_append(key, KEY((uint32_t)limb, (uint32_t)(limb >> 32)));
    }
}

/* The first condition that was spelt like this literal. */
static uint32_t canonical(Normaliser *work, uint32_t literal) {
    const Cond *cond = &work->literals->conds.at[literal];
    Ids key = {0};
    ids_append(&key, KEY(cond->kind, MIN(cond->left, cond->right), MAX(cond->left, cond->right),
                         cond->relation));
    ids_append(&key, cond->parts);
    spell_number(&key, cond->bound);
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        ids_append(&key, KEY(cond->sum.at[i].set, cond->sum.at[i].distinct));
        spell_number(&key, cond->sum.at[i].coefficient);
    }
    uint32_t first = *index_slot(&work->spellings, ids_span(&key), literal);
    VEC_FREE(key);
    return first;
}

static void add_literal(Normaliser *work, Table *form, uint32_t literal) {
    CondKind kind = work->literals->conds.at[literal].kind;
    if (kind == COND_TRUE)
        table_add(form, (Span){0});
    else if (kind != COND_FALSE)
        table_add(form, KEY(canonical(work, literal)));
}

static Table inequality_form(Normaliser *work, uint32_t atom, bool value) {
    Cond cond = work->literals->conds.at[atom];
    bool below = relation_holds(cond.relation, -1) == value;
    bool at = relation_holds(cond.relation, 0) == value;
    bool above = relation_holds(cond.relation, 1) == value;
    Table form = {0};
    mpz_t bound;
    mpz_init(bound);
    if (below) {
        mpz_sub_ui(bound, cond.bound, !at);
        add_literal(work, &form, cond_with_bound(work->literals, &cond.sum, REL_LE, bound));
    }
    if (above) {
        mpz_add_ui(bound, cond.bound, !at);
        add_literal(work, &form, cond_with_bound(work->literals, &cond.sum, REL_GE, bound));
    }
    if (!below && !above)
        add_literal(work, &form, cond_with_bound(work->literals, &cond.sum, REL_EQ, cond.bound));
    mpz_clear(bound);
    return form;
}

static bool contradictory(const Constraint *literals, Span conjunction) {
    for (uint32_t i = 0; i < conjunction.len; i++) {
        const Cond *cond = &literals->conds.at[conjunction.at[i]];
        if (cond->kind == COND_NOT && span_contains(conjunction, cond->parts.at[0]))
            return true;
    }
    return false;
}

/* A conjunction that has all the literals of another adds nothing to their disjunction. */
static void absorb(Table *form) {
    uint32_t count = table_size(form);
    if (count < 2 || count > MOST_COMPARED)
        return;
    Table kept = {0};
    for (uint32_t i = 0; i < count; i++) {
        Span conjunction = table_key(form, i);
        bool needed = true;
        for (uint32_t j = 0; needed && j < count; j++)
            needed = table_key(form, j).len >= conjunction.len ||
                     !span_within(table_key(form, j), conjunction);
        if (needed)
            table_add(&kept, conjunction);
    }
    table_free(form);
    *form = kept;
}

/* Adds to `form` the conjunction of two forms. */
static void add_product(Normaliser *work, Table *form, const Table *a, const Table *b) {
    Ids both = {0};
    uint64_t size = 0;
    for (uint32_t i = 0; i < table_size(a); i++) {
        for (uint32_t j = 0; j < table_size(b) && size_allowed(work->limit, size); j++) {
            both.len = 0;
            ids_append(&both, table_key(a, i));
            ids_append(&both, table_key(b, j));
            ids_make_set(&both);
            size += both.len + 1;
            if (!contradictory(work->literals, ids_span(&both)))
                table_add(form, ids_span(&both));
        }
    }
    VEC_FREE(both);
    absorb(form);
}

static const Table *form_of(const Normaliser *work, uint32_t cond, bool value) {
    return &work->forms[2 * (size_t)cond + value];
}

/* The parts with one conjunction are joined at once, which keeps a long list of them linear. */
static Table all_of(Normaliser *work, Span parts, bool value) {
    Ids common = {0};
    for (uint32_t i = 0; i < parts.len; i++)
        if (table_size(form_of(work, parts.at[i], value)) == 1)
            ids_append(&common, table_key(form_of(work, parts.at[i], value), 0));
    ids_make_set(&common);
    Table form = {0};
    if (!contradictory(work->literals, ids_span(&common)))
        table_add(&form, ids_span(&common));
    VEC_FREE(common);
    for (uint32_t i = 0; i < parts.len; i++) {
        if (table_size(form_of(work, parts.at[i], value)) == 1)
            continue;
        Table wider = {0};
        add_product(work, &wider, &form, form_of(work, parts.at[i], value));
        table_free(&form);
        form = wider;
    }
    return form;
}

static Table any_of(Normaliser *work, Span parts, bool value) {
    Table form = {0};
    uint64_t size = 0;
    for (uint32_t i = 0; i < parts.len; i++) {
        const Table *part = form_of(work, parts.at[i], value);
        for (uint32_t j = 0; j < table_size(part) && size_allowed(work->limit, size); j++) {
            table_add(&form, table_key(part, j));
            size += table_key(part, j).len + 1;
        }
    }
    absorb(&form);
    return form;
}

/* The normal form of "the condition has this value". */
static Table form_for(Normaliser *work, uint32_t id, bool value) {
    CondKind kind = work->literals->conds.at[id].kind;
    Span parts = work->literals->conds.at[id].parts;
    Table form = {0};
    switch (kind) {
    case COND_LINEAR:
        return inequality_form(work, id, value);
    case COND_EQUAL:
    case COND_DIFFERENT:
        id = canonical(work, id);
        add_literal(work, &form, value ? id : cond_not(work->literals, id));
        return form;
    case COND_NOT:
        return any_of(work, parts, !value);
    case COND_IFF:
        for (int first = 1; first >= 0; first--)
            add_product(work, &form, form_of(work, parts.at[0], first),
                        form_of(work, parts.at[1], (bool)first == value));
        return form;
    default:
        return (kind == COND_AND || kind == COND_TRUE) == value ? all_of(work, parts, value)
                                                                : any_of(work, parts, value);
    }
}

bool normal_form(NormalForm *form, const Constraint *constraint, SizeLimit *limit) {
    *form = (NormalForm){.literals = constraint_copy(constraint, NULL)};
    size_t count = form->literals.conds.len;
    uint8_t *polarity = constraint_polarities(&form->literals);
    Normaliser work = {.literals = &form->literals, .limit = limit, .forms = NEW(Table, 2 * count)};
    for (uint32_t c = 0; c < count && size_allowed(limit, 0); c++) {
        if (polarity[c] & POLARITY_POSITIVE)
            work.forms[2 * (size_t)c + 1] = form_for(&work, c, true);
        if (polarity[c] & POLARITY_NEGATIVE)
            work.forms[2 * (size_t)c] = form_for(&work, c, false);
    }
    form->conjunctions = work.forms[2 * count - 1];
    for (size_t i = 0; i + 1 < 2 * count; i++)
        table_free(&work.forms[i]);
    free(work.forms);
    free(polarity);
    index_free(&work.spellings);
    return size_allowed(limit, 0);
}

Constraint normal_form_constraint(NormalForm *form, uint32_t conjunction) {
    uint32_t first = conjunction == NONE ? 0 : conjunction;
    uint32_t end = conjunction == NONE ? table_size(&form->conjunctions) : conjunction + 1;
    Ids choices = {0};
    for (uint32_t c = first; c < end; c++)
        VEC_PUSH(choices, cond_and(&form->literals, table_key(&form->conjunctions, c)));
    uint32_t root = cond_or(&form->literals, ids_span(&choices));
    VEC_FREE(choices);
    Constraint constraint = {0};
    constraint_finish(&constraint, constraint_import(&constraint, &form->literals, root, NULL));
    return constraint;
}

void normal_form_free(NormalForm *form) {
    constraint_free(&form->literals);
    table_free(&form->conjunctions);
}
