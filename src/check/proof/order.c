#include "check/proof/order.h"

#include "check/proof/classes.h"

enum { LARGEST_COMPARED_SETS = 8 };

/* All by state of the instance. */
typedef struct {
    Argument *argument;
    Formula *formula;
    const Typed *typed;
    Expr *least, *greatest, *occurs;
    Groups makers, parents; /* the ways to make its least class, and to use its greatest */
} Order;

static Expr one_class(const Order *order, Span states) {
    return expr_le(order->formula, state_classes(order->argument, states), EXPR_ONE);
}

static void declare(const Order *order, uint32_t q) {
    Formula *formula = order->formula;
    order->occurs[q] = expr_positive(formula, state_positions(order->argument, KEY(q)));
    order->least[q] = expr_int(formula, "least class");
    order->greatest[q] = expr_int(formula, "greatest class");
    assert_le(formula, order->least[q], order->greatest[q]);
    formula_assert(formula, expr_eq(formula, one_class(order, KEY(q)),
                                    expr_le(formula, order->greatest[q], order->least[q])));
}

/* A position is above its children. The least class of a state is made by some rule, from children
 * that are less still. The greatest is at the root, or has a parent that is greater still. */
static void order_rule(Order *order, const Rule *rule, Expr used) {
    Formula *formula = order->formula;
    uint32_t q = rule->target;
    bool visible = order->typed->visible[q];
    Expr *makes = BRIEF(&order->argument->step, Expr, rule->arity + 1);
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t child = rule->children[i];
        Expr above = EXPR_TRUE;
        if (visible) {
            formula_imply(formula, used, expr_lt(formula, order->least[child], order->greatest[q]));
            makes[i] = expr_lt(formula, order->least[child], order->least[q]);
            above = expr_lt(formula, order->greatest[child], order->greatest[q]);
        }
        groups_add(&order->parents, child, expr_both(formula, used, above));
    }
    makes[rule->arity] = used;
    if (visible)
        groups_add(&order->makers, q, expr_and(formula, (Span){makes, rule->arity + 1}));
}

static void order_rules(Order *order) {
    Formula *formula = order->formula;
    const Typed *typed = order->typed;
    const Automaton *own = &order->argument->instance->automaton;
    Groups uses = {0};
    for (uint32_t r = 0; r < typed->rule_of.len; r++)
        if (typed->rule_of.at[r] != NONE)
            groups_add(&uses, typed->rule_of.at[r],
                       expr_positive(formula, typed->grammar->uses[r]));
    groups_close(&uses, own->rules.len);
    for (uint32_t r = 0; r < own->rules.len; r++)
        if (groups_get(&uses, r).len)
            order_rule(order, &own->rules.at[r], expr_or(formula, groups_get(&uses, r)));
    groups_free(&uses);
    groups_close(&order->makers, automaton_states(own));
    groups_close(&order->parents, automaton_states(own));
    for (uint32_t q = 0; q < automaton_states(own); q++) {
        if (!typed->visible[q])
            continue;
        Expr root = expr_positive(formula, typed->grammar->roots[typed->image[q]]);
        Expr below = expr_or(formula, groups_get(&order->parents, q));
        formula_imply(formula, order->occurs[q], expr_or(formula, groups_get(&order->makers, q)));
        formula_imply(formula, order->occurs[q], expr_or(formula, KEY(root, below)));
    }
}

static Expr same_number(Formula *formula, Expr a, Expr b) {
    return expr_both(formula, expr_le(formula, a, b), expr_le(formula, b, a));
}

/* States with one class between them have one number. Of two, the converse is said as well. */
static void tie_sets(const Order *order, Span left, Span right) {
    Formula *formula = order->formula;
    Ids states = {0};
    for (uint32_t i = 0; i < left.len + right.len; i++) {
        uint32_t q = i < left.len ? left.at[i] : right.at[i - left.len];
        if (order->typed->visible[q])
            VEC_PUSH(states, q);
    }
    ids_make_set(&states);
    Expr one = one_class(order, ids_span(&states)), number = expr_int(formula, "one class");
    for (uint32_t i = 0; states.len > 1 && i < states.len; i++)
        formula_imply(formula, expr_both(formula, one, order->occurs[states.at[i]]),
                      same_number(formula, order->least[states.at[i]], number));
    if (states.len == 2) {
        uint32_t p = states.at[0], q = states.at[1];
        Expr alike = expr_both(formula, expr_le(formula, order->greatest[p], order->least[q]),
                               expr_le(formula, order->greatest[q], order->least[p]));
        formula_imply(formula, expr_and(formula, KEY(alike, order->occurs[p], order->occurs[q])),
                      one);
    }
    VEC_FREE(states);
}

/* Two states that are kept apart share no class, so no least or greatest one. */
static void part_sets(const Order *order, Expr holds, Span left, Span right) {
    Formula *formula = order->formula;
    for (uint32_t i = 0; i < left.len && left.len + right.len <= LARGEST_COMPARED_SETS; i++) {
        for (uint32_t j = 0; j < right.len; j++) {
            uint32_t p = left.at[i], q = right.at[j];
            if (p == q || !order->typed->visible[p] || !order->typed->visible[q])
                continue;
            Expr shared =
                expr_or(formula, KEY(same_number(formula, order->least[p], order->least[q]),
                                     same_number(formula, order->greatest[p], order->greatest[q])));
            formula_imply(formula,
                          expr_and(formula, KEY(holds, order->occurs[p], order->occurs[q])),
                          expr_not(formula, shared));
        }
    }
}

/* `order`. */
void rule_order(Argument *argument) {
    Step *step = &argument->step;
    const Constraint *constraint = &argument->instance->constraint;
    uint32_t states = instance_states(argument->instance);
    Order order = {argument,
                   &argument->formula,
                   classes_declared(argument),
                   .least = BRIEF(step, Expr, states),
                   .greatest = BRIEF(step, Expr, states),
                   .occurs = BRIEF(step, Expr, states)};
    if (order.typed == NULL)
        return;
    for (uint32_t q = 0; q < states; q++)
        if (order.typed->visible[q])
            declare(&order, q);
    order_rules(&order);
    for (uint32_t c = 0; c < constraint->conds.len && step_fine(step); c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_EQUAL)
            tie_sets(&order, constraint_states(constraint, cond->left),
                     constraint_states(constraint, cond->right));
        else if (cond->kind == COND_DIFFERENT)
            part_sets(&order, argument->conds[c], constraint_states(constraint, cond->left),
                      constraint_states(constraint, cond->right));
    }
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        if (argument->distinct[set] != NONE)
            tie_sets(&order, constraint_states(constraint, set), (Span){0});
    groups_free(&order.makers);
    groups_free(&order.parents);
}
