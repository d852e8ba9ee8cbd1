/* The order of classes. Number the classes of a run so that each is above its children, and give
 * each visible state the least and the greatest number at its positions. This refutes a term that
 * must equal a part of itself, and makes equality transitive. */
#include "encode/counting/relaxation.h"

enum { LARGEST_COMPARED_SETS = 8 };

typedef struct {
    Relaxation *relaxation;
    Formula *formula;
    Expr *least, *greatest; /* by state of the instance */
    Expr *occurs;
    Expr *applies; /* by rule of the instance */
} Order;

static void bound_by_rules(const Order *order, uint32_t q, Span into, Span using) {
    const Refinement *refinement = order->relaxation->refinement;
    const Automaton *automaton = &refinement->instance->automaton;
    Formula *formula = order->formula;
    Ids ways = {0}, parts = {0};
    for (uint32_t i = 0; i < into.len; i++) {
        const Rule *rule = &automaton->rules.at[into.at[i]];
        parts.len = 0;
        VEC_PUSH(parts, order->applies[into.at[i]]);
        for (uint32_t c = 0; c < rule->arity; c++) {
            formula_imply(formula, parts.at[0],
                          expr_lt(formula, order->least[rule->children[c]], order->greatest[q]));
            VEC_PUSH(parts, expr_lt(formula, order->least[rule->children[c]], order->least[q]));
        }
        VEC_PUSH(ways, expr_and(formula, ids_span(&parts)));
    }
    /* The least class is made by some rule, from children that are less still. */
    formula_imply(formula, order->occurs[q], expr_or(formula, ids_span(&ways)));
    ways.len = 0;
    VEC_PUSH(ways, order->relaxation->flow.root[q]);
    for (uint32_t i = 0; i < using.len; i++) {
        uint32_t parent = automaton->rules.at[using.at[i]].target;
        Expr above = refinement->visible[parent]
                         ? expr_lt(formula, order->greatest[q], order->greatest[parent])
                         : EXPR_TRUE;
        VEC_PUSH(ways, expr_and(formula, KEY(order->applies[using.at[i]], above)));
    }
    /* The greatest class is the root, or has a parent that is greater still. */
    formula_imply(formula, order->occurs[q], expr_or(formula, ids_span(&ways)));
    VEC_FREE(ways);
    VEC_FREE(parts);
}

static Expr same(Formula *formula, Expr a, Expr b) {
    return expr_and(formula, KEY(expr_le(formula, a, b), expr_le(formula, b, a)));
}

/* The states of a set with one class all have the same number, and for two states the converse is
 * said too. */
static void tie_set(const Order *order, Span states) {
    Formula *formula = order->formula;
    if (states.len < 2)
        return;
    Expr one = expr_le(formula, classes_of_states(order->relaxation, states), EXPR_ONE);
    Expr number = expr_int(formula, "number of the one class");
    for (uint32_t i = 0; i < states.len; i++)
        formula_imply(formula, expr_and(formula, KEY(one, order->occurs[states.at[i]])),
                      same(formula, order->least[states.at[i]], number));
    if (states.len > 2)
        return;
    uint32_t p = states.at[0], q = states.at[1];
    formula_imply(formula,
                  expr_and(formula, KEY(expr_le(formula, order->greatest[p], order->least[q]),
                                        expr_le(formula, order->greatest[q], order->least[p]),
                                        order->occurs[p], order->occurs[q])),
                  one);
}

/* Where two states are apart, their extreme classes differ. */
static void keep_apart(const Order *order, Expr holds, Span left, Span right) {
    Formula *formula = order->formula;
    for (uint32_t i = 0; i < left.len && left.len + right.len <= LARGEST_COMPARED_SETS; i++) {
        for (uint32_t j = 0; j < right.len; j++) {
            uint32_t p = left.at[i], q = right.at[j];
            Expr shared =
                expr_or(formula, KEY(same(formula, order->least[p], order->least[q]),
                                     same(formula, order->greatest[p], order->greatest[q])));
            if (p != q)
                formula_assert(formula,
                               expr_not(formula, expr_and(formula, KEY(holds, order->occurs[p],
                                                                       order->occurs[q], shared))));
        }
    }
}

static void relate_compared_sets(const Order *order) {
    const Constraint *constraint = &order->relaxation->refinement->instance->constraint;
    Ids both = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind != COND_EQUAL && cond->kind != COND_DIFFERENT)
            continue;
        Span left = constraint_states(constraint, cond->left),
             right = constraint_states(constraint, cond->right);
        both.len = 0;
        ids_append(&both, left);
        ids_append(&both, right);
        ids_make_set(&both);
        if (cond->kind == COND_EQUAL)
            tie_set(order, ids_span(&both));
        else
            keep_apart(order, order->relaxation->conds[c], left, right);
    }
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        if (order->relaxation->distinct[set] != NONE)
            tie_set(order, constraint_states(constraint, set));
    VEC_FREE(both);
}

static void declare(Order *order) {
    const Refinement *refinement = order->relaxation->refinement;
    const Instance *instance = refinement->instance;
    Formula *formula = order->formula;
    Groups typed = {0};
    for (uint32_t r = 0; r < refinement->grammar.rules.len; r++)
        if (refinement->grammar.rules.at[r].symbol != NONE)
            groups_add(&typed, refinement->grammar.rules.at[r].symbol,
                       flow_applies(&order->relaxation->flow, r));
    groups_close(&typed, instance->automaton.rules.len);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        order->applies[r] = expr_or(formula, groups_get(&typed, r));
    groups_free(&typed);
    for (uint32_t q = 0; q < instance_states(instance); q++) {
        if (!refinement->visible[q])
            continue;
        order->occurs[q] = state_occurs(order->relaxation, q);
        order->least[q] = expr_int(formula, "least class of %s", state_name(instance, q));
        order->greatest[q] = expr_int(formula, "greatest class of %s", state_name(instance, q));
        Expr one = expr_le(formula, classes_of_states(order->relaxation, KEY(q)), EXPR_ONE);
        formula_assert(formula, expr_le(formula, order->least[q], order->greatest[q]));
        formula_assert(
            formula, expr_eq(formula, one, expr_le(formula, order->greatest[q], order->least[q])));
    }
}

void relax_order(Relaxation *relaxation) {
    const Automaton *automaton = &relaxation->refinement->instance->automaton;
    uint32_t states = automaton_states(automaton);
    Order order = {relaxation,        relaxation->formula, NEW(Expr, states),
                   NEW(Expr, states), NEW(Expr, states),   NEW(Expr, automaton->rules.len)};
    formula_comment(order.formula, "Classes are numbered so that each is above its children.");
    declare(&order);
    Groups into = automaton_rules_into(automaton), using = automaton_rules_using(automaton);
    for (uint32_t q = 0; q < states; q++)
        if (relaxation->refinement->visible[q])
            bound_by_rules(&order, q, groups_get(&into, q), groups_get(&using, q));
    relate_compared_sets(&order);
    groups_free(&into);
    groups_free(&using);
    free(order.least);
    free(order.greatest);
    free(order.occurs);
    free(order.applies);
}
