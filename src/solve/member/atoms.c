/* The constraint over the uses of a chart's nodes. The class of each node is known, so every atom
 * is a statement about which nodes are used, and how often. */
#include "solve/member/usage.h"

typedef struct {
    Usage *usage;
    Formula *formula;
    const Constraint *constraint;
    Groups by_state;
} Encoder;

/* Nodes filed by their classes, which are numbered from 0 as they are met. */
typedef struct {
    uint32_t count;
    Groups nodes;
} ByClass;

static ByClass by_class(const Encoder *encoder, const Ids *nodes) {
    ByClass filed = {0};
    Table classes = {0};
    for (uint32_t i = 0; i < nodes->len; i++)
        groups_add(&filed.nodes,
                   table_add(&classes, KEY(chart_class(encoder->usage->chart, nodes->at[i]))),
                   nodes->at[i]);
    filed.count = table_size(&classes);
    groups_close(&filed.nodes, filed.count);
    table_free(&classes);
    return filed;
}

static Ids nodes_in(const Encoder *encoder, uint32_t set) {
    return chart_nodes_in(encoder->usage->chart, &encoder->by_state, set);
}

/* Whether a run uses one of the nodes in a state of the set. */
static Expr some_in(Encoder *encoder, Span nodes, uint32_t set) {
    Ids inside = {0};
    for (uint32_t i = 0; i < nodes.len; i++)
        if (span_contains(constraint_states(encoder->constraint, set),
                          encoder->usage->chart->nodes.at[nodes.at[i]].state))
            VEC_PUSH(inside, nodes.at[i]);
    Expr some = usage_some(encoder->usage, ids_span(&inside));
    VEC_FREE(inside);
    return some;
}

static Expr on_both_sides(Encoder *encoder, Span nodes, const Cond *atom) {
    Expr left = some_in(encoder, nodes, atom->left), right = some_in(encoder, nodes, atom->right);
    return left == right ? left : expr_and(encoder->formula, KEY(left, right));
}

static bool has_repeats(Ids *exprs) {
    ids_sort(exprs);
    for (uint32_t i = 1; i < exprs->len; i++)
        if (exprs->at[i] == exprs->at[i - 1] && exprs->at[i] > EXPR_TRUE)
            return true;
    return false;
}

/* Makes the conditions all different, as cardinality constraints want them, by naming repeats. */
static void name_repeats(Formula *formula, Ids *conditions) {
    if (!has_repeats(conditions))
        return;
    for (uint32_t i = conditions->len; i-- > 1;) {
        Expr condition = conditions->at[i];
        if (condition != conditions->at[i - 1] || condition <= EXPR_TRUE)
            continue;
        conditions->at[i] = expr_bool(formula, "again");
        formula_assert(formula, expr_eq(formula, conditions->at[i], condition));
    }
}

/* S ~ T fails when both sides occur and there are two classes among them. S !~ T fails when some
 * class has both sides and two positions. */
static Expr comparison(Encoder *encoder, const Cond *atom) {
    Formula *formula = encoder->formula;
    Ids nodes = nodes_in(encoder, atom->left), right = nodes_in(encoder, atom->right), parts = {0};
    ids_append(&nodes, ids_span(&right));
    ids_make_set(&nodes);
    ByClass classes = by_class(encoder, &nodes);
    for (uint32_t c = 0; c < classes.count; c++) {
        Span members = groups_get(&classes.nodes, c);
        VEC_PUSH(parts, atom->kind == COND_EQUAL
                            ? usage_some(encoder->usage, members)
                            : expr_and(formula, KEY(usage_many(encoder->usage, members),
                                                    on_both_sides(encoder, members, atom))));
    }
    Expr holds;
    if (atom->kind == COND_EQUAL) {
        name_repeats(formula, &parts);
        holds = expr_implies(formula, on_both_sides(encoder, ids_span(&nodes), atom),
                             expr_at_most(formula, ids_span(&parts), 1));
    } else {
        holds = expr_not(formula, expr_or(formula, ids_span(&parts)));
    }
    groups_free(&classes.nodes);
    VEC_FREE(nodes);
    VEC_FREE(right);
    VEC_FREE(parts);
    return holds;
}

/* A number as how many of some conditions hold, plus some integers. */
typedef struct {
    Ids conditions, integers;
} Amount;

static void add_uses(Amount *amount, Uses uses) {
    if (uses.many == EXPR_FALSE)
        VEC_PUSH(amount->conditions, uses.some);
    else
        VEC_PUSH(amount->integers, uses.value);
}

static void add_measure(Encoder *encoder, const Summand *summand, Amount *amount) {
    Usage *usage = encoder->usage;
    Ids nodes = nodes_in(encoder, summand->set);
    if (summand->distinct) {
        ByClass classes = by_class(encoder, &nodes);
        for (uint32_t c = 0; c < classes.count; c++)
            VEC_PUSH(amount->conditions, usage_some(usage, groups_get(&classes.nodes, c)));
        groups_free(&classes.nodes);
    }
    /* What flows into a shared node is often Boolean although its sum is not. */
    for (uint32_t i = 0; !summand->distinct && i < nodes.len; i++) {
        uint32_t in = usage->first_inflow[nodes.at[i]];
        if (in == NONE)
            add_uses(amount, usage->of_node[nodes.at[i]]);
        for (; in != NONE; in = usage->inflows.at[in].next)
            add_uses(amount, usage->inflows.at[in].uses);
    }
    VEC_FREE(nodes);
}

static Expr related(Formula *formula, Relation relation, Expr at_most, Expr at_least) {
    if (relation == REL_LE || relation == REL_GE)
        return relation == REL_LE ? at_most : at_least;
    Expr equal = expr_and(formula, KEY(at_most, at_least));
    return relation == REL_EQ ? equal : expr_not(formula, equal);
}

static Expr cardinality(Formula *formula, const Cond *atom, Ids *conditions) {
    name_repeats(formula, conditions);
    uint32_t bound = (uint32_t)MIN(number_clamped(atom->bound), (uint64_t)conditions->len + 1);
    Expr fewer = bound == 0 ? EXPR_FALSE : expr_at_most(formula, ids_span(conditions), bound - 1);
    return related(formula, atom->relation, expr_at_most(formula, ids_span(conditions), bound),
                   expr_not(formula, fewer));
}

static Expr arithmetic(Encoder *encoder, const Cond *atom, Amount *amounts) {
    Formula *formula = encoder->formula;
    Ids terms = {0};
    for (uint32_t s = 0; s < atom->sum.len; s++) {
        Amount *amount = &amounts[s];
        long certain = 0;
        for (uint32_t i = 0; i < amount->conditions.len; i++) {
            if (amount->conditions.at[i] == EXPR_TRUE)
                certain++;
            else
                VEC_PUSH(amount->integers, expr_indicator(formula, amount->conditions.at[i]));
        }
        VEC_PUSH(amount->integers, expr_small(formula, certain));
        VEC_PUSH(terms, expr_scaled(formula, atom->sum.at[s].coefficient,
                                    expr_sum(formula, ids_span(&amount->integers))));
    }
    Expr sum = expr_sum(formula, ids_span(&terms)), bound = expr_number(formula, atom->bound);
    VEC_FREE(terms);
    encoder->usage->integers = true;
    return related(formula, atom->relation, expr_le(formula, sum, bound),
                   expr_le(formula, bound, sum));
}

static Expr inequality(Encoder *encoder, const Cond *atom) {
    Amount *amounts = NEW(Amount, atom->sum.len);
    Ids conditions = {0};
    bool plain = true;
    for (uint32_t s = 0; s < atom->sum.len; s++) {
        add_measure(encoder, &atom->sum.at[s], &amounts[s]);
        ids_append(&conditions, ids_span(&amounts[s].conditions));
        plain &= amounts[s].integers.len == 0 && mpz_cmp_ui(atom->sum.at[s].coefficient, 1) == 0;
    }
    Expr holds = plain ? cardinality(encoder->formula, atom, &conditions)
                       : arithmetic(encoder, atom, amounts);
    for (uint32_t s = 0; s < atom->sum.len; s++) {
        VEC_FREE(amounts[s].conditions);
        VEC_FREE(amounts[s].integers);
    }
    free(amounts);
    VEC_FREE(conditions);
    return holds;
}

static Expr translated(Encoder *encoder, const Cond *cond, Span parts) {
    switch (cond->kind) {
    case COND_LINEAR:
        return inequality(encoder, cond);
    case COND_EQUAL:
    case COND_DIFFERENT:
        return comparison(encoder, cond);
    case COND_NOT:
        return expr_not(encoder->formula, parts.at[0]);
    case COND_IFF:
        return expr_eq(encoder->formula, parts.at[0], parts.at[1]);
    case COND_AND:
    case COND_TRUE:
        return expr_and(encoder->formula, parts);
    default:
        return expr_or(encoder->formula, parts);
    }
}

void usage_constrain(Usage *usage) {
    const Query *query = usage->chart->query;
    const Constraint *constraint = &query->instance->constraint;
    Encoder encoder = {usage, &usage->formula, constraint, chart_named_nodes(usage->chart)};
    Expr *exprs = NEW(Expr, constraint->conds.len);
    Ids parts = {0};
    VEC_RESERVE(parts, 2);
    for (uint32_t c = 0; c < constraint->conds.len && !budget_check(query->budget); c++) {
        const Cond *cond = &constraint->conds.at[c];
        VEC_RESIZE(parts, cond->parts.len);
        for (uint32_t i = 0; i < parts.len; i++)
            parts.at[i] = exprs[cond->parts.at[i]];
        exprs[c] = translated(&encoder, cond, ids_span(&parts));
    }
    formula_assert(&usage->formula, exprs[constraint_root(constraint)]);
    VEC_FREE(parts);
    free(exprs);
    groups_free(&encoder.by_state);
}
