#include "runs/census.h"

#include <math.h>

static uint32_t extra_column(Census *census, const Cond *cond) {
    Span left = constraint_states(census->constraint, cond->left),
         right = constraint_states(census->constraint, cond->right);
    Ids states = {0};
    for (uint32_t i = 0; i < left.len; i++)
        if (cond->kind == COND_EQUAL || span_contains(right, left.at[i]))
            VEC_PUSH(states, left.at[i]);
    if (cond->kind == COND_EQUAL)
        ids_append(&states, right);
    ids_make_set(&states);
    uint32_t column = table_add(&census->columns, ids_span(&states));
    VEC_FREE(states);
    return column;
}

static void file_difference(Census *census, uint32_t c) {
    const Cond *cond = &census->constraint->conds.at[c];
    Span left = constraint_states(census->constraint, cond->left),
         right = constraint_states(census->constraint, cond->right);
    for (uint32_t i = 0; i < left.len; i++)
        groups_add(&census->differences_of, left.at[i], c);
    for (uint32_t i = 0; i < right.len; i++)
        if (!span_contains(left, right.at[i]))
            groups_add(&census->differences_of, right.at[i], c);
}

Census census_start(const Forest *forest) {
    const Constraint *constraint = &forest->instance->constraint;
    Census census = {.forest = forest,
                     .constraint = constraint,
                     .columns = table_copy(&constraint->sets),
                     .extra = mem_nones(constraint->conds.len),
                     .conflicts = NEW(uint32_t, constraint->conds.len)};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_EQUAL || cond->kind == COND_DIFFERENT)
            census.extra[c] = extra_column(&census, cond);
        if (cond->kind == COND_DIFFERENT)
            file_difference(&census, c);
    }
    for (uint32_t column = 0; column < table_size(&census.columns); column++)
        for (uint32_t i = 0; i < table_key(&census.columns, column).len; i++)
            groups_add(&census.columns_of, table_key(&census.columns, column).at[i], column);
    groups_close(&census.columns_of, instance_states(forest->instance));
    groups_close(&census.differences_of, instance_states(forest->instance));
    census.positions = NEW(uint32_t, table_size(&census.columns));
    census.distinct = NEW(uint32_t, table_size(&census.columns));
    return census;
}

void census_free(Census *census) {
    table_free(&census->columns);
    free(census->extra);
    groups_free(&census->columns_of);
    groups_free(&census->differences_of);
    free(census->positions);
    free(census->distinct);
    free(census->conflicts);
    VEC_FREE(census->row_of);
    VEC_FREE(census->rows);
    VEC_FREE(census->free_rows);
    VEC_FREE(census->weight);
    VEC_FREE(census->stack);
    VEC_FREE(census->pairs);
}

uint64_t census_weight(Census *census, uint32_t node) {
    while (census->weight.len <= node) {
        uint32_t next = census->weight.len;
        Span children = node_children(census->forest, next);
        uint64_t below = 0;
        for (uint32_t i = 0; i < children.len; i++)
            below = saturated_sum(below, census->weight.at[children.at[i]]);
        bool counted = census->forest->facts.at[next].broken ||
                       groups_get(&census->columns_of, node_state(census->forest, next)).len;
        VEC_PUSH(census->weight, saturated_sum(below, below > 0 || counted));
    }
    return census->weight.at[node];
}

static uint32_t row_width(const Census *census) {
    return table_size(&census->columns) + 1;
}

static const uint32_t *find_row(const Census *census, uint32_t class_id) {
    bool held = class_id < census->row_of.len && census->row_of.at[class_id];
    return held ? census->rows.at + (census->row_of.at[class_id] - 1) : NULL;
}

static uint32_t *make_row(Census *census, uint32_t class_id) {
    if (class_id >= census->row_of.len)
        VEC_RESIZE(census->row_of, classes_size(&census->forest->classes));
    if (census->row_of.at[class_id] == 0 && census->free_rows.len) {
        census->row_of.at[class_id] = VEC_POP(census->free_rows);
    } else if (census->row_of.at[class_id] == 0) {
        census->row_of.at[class_id] = census->rows.len + 1;
        VEC_RESIZE(census->rows, (size_t)census->rows.len + row_width(census));
    }
    return census->rows.at + (census->row_of.at[class_id] - 1);
}

static uint32_t conflict_in(const Census *census, uint32_t c, const uint32_t *row) {
    const Cond *cond = &census->constraint->conds.at[c];
    uint32_t left = row[cond->left], right = row[cond->right], both = row[census->extra[c]];
    return left && right ? left + right - both - 1 : 0;
}

void census_count_position(Census *census, uint32_t node, int change) {
    uint32_t state = node_state(census->forest, node), step = (uint32_t)change;
    Span columns = groups_get(&census->columns_of, state),
         differences = groups_get(&census->differences_of, state);
    census->broken += census->forest->facts.at[node].broken ? step : 0;
    if (columns.len == 0)
        return;
    uint32_t class_id = node_class(census->forest, node), *row = make_row(census, class_id);
    for (uint32_t i = 0; i < differences.len; i++)
        census->conflicts[differences.at[i]] -= conflict_in(census, differences.at[i], row);
    for (uint32_t i = 0; i < columns.len; i++) {
        uint32_t column = columns.at[i];
        census->distinct[column] -= row[column] > 0;
        row[column] += step;
        census->distinct[column] += row[column] > 0;
        census->positions[column] += step;
    }
    for (uint32_t i = 0; i < differences.len; i++)
        census->conflicts[differences.at[i]] += conflict_in(census, differences.at[i], row);
    row[row_width(census) - 1] += step;
    if (row[row_width(census) - 1] == 0) {
        VEC_PUSH(census->free_rows, census->row_of.at[class_id]);
        census->row_of.at[class_id] = 0;
    }
}

void census_count_subrun(Census *census, uint32_t node, int change) {
    if (census_weight(census, node))
        VEC_PUSH(census->stack, node);
    while (census->stack.len) {
        uint32_t next = VEC_POP(census->stack);
        Span children = node_children(census->forest, next);
        census_count_position(census, next, change);
        for (uint32_t i = 0; i < children.len; i++)
            if (census->weight.at[children.at[i]])
                VEC_PUSH(census->stack, children.at[i]);
    }
}

void census_replace(Census *census, uint32_t old, uint32_t fresh) {
    ids_append(&census->pairs, KEY(old, fresh));
    while (census->pairs.len) {
        uint32_t in = VEC_POP(census->pairs), out = VEC_POP(census->pairs);
        if (in == out || (!census_weight(census, in) && !census_weight(census, out)))
            continue;
        census_count_position(census, out, -1);
        census_count_position(census, in, 1);
        Span before = node_children(census->forest, out), after = node_children(census->forest, in);
        for (uint32_t i = 0; i < MAX(before.len, after.len); i++) {
            if (i < before.len && i < after.len)
                ids_append(&census->pairs, KEY(before.at[i], after.at[i]));
            else
                census_count_subrun(census, i < before.len ? before.at[i] : after.at[i],
                                    i < before.len ? -1 : 1);
        }
    }
}

uint32_t census_of_class(const Census *census, uint32_t column, uint32_t class_id) {
    const uint32_t *row = find_row(census, class_id);
    return row ? row[column] : 0;
}

bool census_in_conflict(const Census *census, uint32_t cond, uint32_t class_id) {
    const uint32_t *row = find_row(census, class_id);
    return row && conflict_in(census, cond, row) > 0;
}

double census_excess(const Census *census, uint32_t cond) {
    const Cond *atom = &census->constraint->conds.at[cond];
    double excess = -mpz_get_d(atom->bound);
    for (uint32_t i = 0; i < atom->sum.len; i++) {
        const Summand *summand = &atom->sum.at[i];
        excess += mpz_get_d(summand->coefficient) *
                  (summand->distinct ? census->distinct : census->positions)[summand->set];
    }
    return excess / mpz_get_d(atom->sum.at[0].coefficient);
}

static double inequality_distance(Relation relation, double excess, bool value) {
    if (relation_holds(relation, (excess > 0) - (excess < 0)) == value)
        return 0;
    bool strict = value ? relation == REL_NE : relation != REL_NE;
    return MAX(fabs(excess) + strict, 0.5);
}

double census_distance(const Census *census, uint32_t cond, bool value) {
    const Cond *atom = &census->constraint->conds.at[cond];
    if (atom->kind == COND_LINEAR)
        return inequality_distance(atom->relation, census_excess(census, cond), value);
    uint32_t left = census->positions[atom->left], right = census->positions[atom->right];
    uint32_t faults = atom->kind == COND_DIFFERENT ? census->conflicts[cond]
                      : left && right              ? census->distinct[census->extra[cond]] - 1
                                                   : 0;
    if (value || faults > 0)
        return value ? faults : 0;
    return 1 + (left == 0) + (right < (atom->left == atom->right ? 2U : 1U));
}

void census_distances(const Census *census, double *distances) {
    for (size_t c = 0; c < census->constraint->conds.len; c++) {
        const Cond *cond = &census->constraint->conds.at[c];
        double *own = distances + 2 * c;
        if (cond_is_atom(cond)) {
            own[1] = census_distance(census, (uint32_t)c, true);
            own[0] = own[1] > 0 ? 0 : census_distance(census, (uint32_t)c, false);
        } else if (cond->kind == COND_IFF) {
            const double *a = distances + 2 * (size_t)cond->parts.at[0],
                         *b = distances + 2 * (size_t)cond->parts.at[1];
            own[0] = MIN(a[0] + b[1], a[1] + b[0]);
            own[1] = MIN(a[0] + b[0], a[1] + b[1]);
        } else {
            /* One value needs all the parts, and the other needs any one. `true` is an empty `and`.
             */
            bool all = cond->kind == COND_AND || cond->kind == COND_TRUE,
                 flip = cond->kind == COND_NOT;
            own[all] = 0;
            own[!all] = HUGE_VAL;
            for (uint32_t i = 0; i < cond->parts.len; i++) {
                const double *part = distances + 2 * (size_t)cond->parts.at[i];
                own[all] += part[all != flip];
                own[!all] = MIN(own[!all], part[all == flip]);
            }
        }
    }
}
