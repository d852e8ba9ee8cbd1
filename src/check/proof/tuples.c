#include "check/proof/tuples.h"

#include "check/proof/classes.h"
#include "check/proof/grammars.h"

enum { WIDEST_BOUNDED = 16 };

/* Each class of a kind is spelt by some tuple, and by at most `spellings` tuples of one rule. */
static Expr kind_classes(Argument *argument, uint32_t kind) {
    Formula *formula = &argument->formula;
    const Types *types = argument->types;
    const Typed *typed = types->typed;
    Span rules = groups_get(&typed->rules_of_kind, kind);
    uint32_t shape = table_key(&typed->kinds, kind).at[1];
    if (rules.len == 1 && (shape == NONE || types->spellings.at[shape] == 1))
        return typed->tuples[rules.at[0]];
    mpz_t limit;
    mpz_init(limit);
    most_classes(types, shape, types->limits, limit);
    Expr classes = different_things(formula, TOTAL(argument, typed->tuples, rules), limit);
    mpz_clear(limit);
    for (uint32_t i = 0; i < rules.len; i++)
        assert_le(formula, typed->tuples[rules.at[i]],
                  expr_product(formula, expr_small(formula, types->spellings.at[shape]), classes));
    return classes;
}

static bool repeats_a_child(const Rule *rule, uint32_t child) {
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        if (test.equal && MAX(test.left, test.right) == child &&
            rule->children[test.left] == rule->children[test.right])
            return true;
    }
    return false;
}

/* A typed state is no root. So each of its classes is a child in some tuple, at a place that does
 * not repeat an earlier one, or stands under a position with no type. */
static void bound_by_parents(Argument *argument) {
    const Typed *typed = argument->types->typed;
    const Automaton *automaton = &typed->grammar->automaton;
    Groups places = {0};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        for (uint32_t i = 0; i < automaton->rules.at[r].arity; i++)
            if (!repeats_a_child(&automaton->rules.at[r], i))
                groups_add(&places, automaton->rules.at[r].children[i], r);
    groups_close(&places, automaton_states(automaton));
    for (uint32_t s = 0; s < automaton_states(automaton); s++)
        if (typed->type_of.at[s] != NONE && !limit_at_most(typed->state_limits + s, 1))
            assert_le(&argument->formula, typed->classes[s],
                      TOTAL(argument, typed->tuples, groups_get(&places, s)));
    groups_free(&places);
}

/* A rule has at most the product of its children's classes for tuples. Of all children but one,
 * take the classes to be at most `sizes`, or at most 1 if that is NULL. Nothing is said of a
 * product that no proof could write: it would take minutes to compute and to hand to a solver. */
static void bound_by_child(Argument *argument, uint32_t r, uint32_t child, mpz_srcptr sizes) {
    Formula *formula = &argument->formula;
    const Typed *typed = argument->types->typed;
    const Rule *rule = &typed->grammar->automaton.rules.at[r];
    Expr within[WIDEST_BOUNDED] = {0};
    Expr most = typed->classes[rule->children[child]], factor = EXPR_ONE;
    size_t digits = 0;
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t s = rule->children[i];
        if (i != child && sizes) {
            digits += mpz_sizeinbase(sizes + s, 10);
            if (mpz_sgn(sizes + s) < 0 || digits > MOST_DIGITS ||
                !step_affords(&argument->step, sizes + s))
                return;
        }
        Expr size = i != child && sizes ? expr_number(formula, sizes + s) : EXPR_ONE;
        within[i] = i == child || sizes == typed->state_limits
                        ? EXPR_TRUE
                        : expr_le(formula, typed->classes[s], size);
        factor = expr_product(formula, factor, size);
    }
    formula_imply(formula, expr_and(formula, (Span){within, rule->arity}),
                  expr_le(formula, typed->tuples[r], expr_product(formula, factor, most)));
}

/* Brothers that differ make two classes. Equal ones share a class, and if they are the only
 * children they share as many as the rule has tuples. */
static void bound_by_tests(Argument *argument, uint32_t r) {
    Formula *formula = &argument->formula;
    const Typed *typed = argument->types->typed;
    const Rule *rule = &typed->grammar->automaton.rules.at[r];
    Expr used = expr_positive(formula, typed->grammar->uses[r]);
    for (uint32_t t = 0; t < rule->test_count; t++) {
        uint32_t a = rule->children[rule->tests[t].left], b = rule->children[rule->tests[t].right];
        Expr both = union_classes(argument, a == b ? KEY(a) : KEY(MIN(a, b), MAX(a, b)));
        Expr sum = expr_sum(formula, KEY(typed->classes[a], typed->classes[b]));
        if (!rule->tests[t].equal)
            formula_imply(formula, used, expr_lt(formula, EXPR_ONE, both));
        else if (rule->arity == 2)
            assert_le(formula, expr_sum(formula, KEY(both, typed->tuples[r])), sum);
        else
            formula_imply(formula, used, expr_lt(formula, both, sum));
    }
}

static void declare_tuples(Argument *argument, Typed *typed) {
    const Grammar *grammar = typed->grammar;
    typed->tuples = KEPT(argument, Expr, grammar->automaton.rules.len);
    for (uint32_t r = 0; r < grammar->automaton.rules.len; r++) {
        const Rule *rule = &grammar->automaton.rules.at[r];
        typed->tuples[r] = grammar->uses[r];
        if (typed->type_of.at[rule->target] == NONE || grammar->uses[r] == EXPR_ZERO)
            continue;
        typed->tuples[r] =
            different_things(&argument->formula, grammar->uses[r], typed->rule_limits + r);
        groups_add(&typed->rules_of_kind, table_add(&typed->kinds, KEY(rule->target, rule->symbol)),
                   r);
    }
    groups_close(&typed->rules_of_kind, table_size(&typed->kinds));
}

/* `tuples`. Classes of different shapes differ, so those of a state are the sum over its kinds. */
void rule_tuples(Argument *argument) {
    Formula *formula = &argument->formula;
    Typed *typed = classes_declared(argument);
    if (typed == NULL || !require(&argument->step, typed->tuples == NULL, "it may come only once"))
        return;
    declare_tuples(argument, typed);
    Groups kinds = {0};
    for (uint32_t kind = 0; kind < table_size(&typed->kinds); kind++) {
        VEC_PUSH(typed->kind_classes, kind_classes(argument, kind));
        groups_add(&kinds, table_key(&typed->kinds, kind).at[0], VEC_LAST(typed->kind_classes));
    }
    groups_close(&kinds, typed->state_of.len);
    for (uint32_t s = 0; s < typed->state_of.len; s++)
        if (typed->type_of.at[s] != NONE)
            formula_assert(formula, expr_eq(formula, typed->classes[s],
                                            expr_sum(formula, groups_get(&kinds, s))));
    groups_free(&kinds);
    bound_by_parents(argument);
    for (uint32_t r = 0; r < typed->rule_of.len && step_fine(&argument->step); r++) {
        const Rule *rule = &typed->grammar->automaton.rules.at[r];
        if (rule->symbol == NONE || typed->tuples[r] == EXPR_ZERO)
            continue;
        bool open = rule->arity <= WIDEST_BOUNDED && !limit_at_most(typed->rule_limits + r, 1);
        for (uint32_t i = 0; open && i < rule->arity; i++) {
            bound_by_child(argument, r, i, NULL);
            bound_by_child(argument, r, i, typed->state_limits);
        }
        bound_by_tests(argument, r);
    }
}

static void assert_at_most(Formula *formula, Expr premise, Expr count, mpz_srcptr limit) {
    if (mpz_sgn(limit) >= 0)
        formula_imply(formula, premise, expr_le(formula, count, expr_number(formula, limit)));
}

/* All spellings of a class have the same children, but for named constants. So those of a kind have
 * their children of a type among the classes that the kind's rules have there. */
void most_of_kind(const Types *types, uint32_t kind, mpz_srcptr sizes, mpz_ptr most) {
    const Typed *typed = types->typed;
    Span rules = groups_get(&typed->rules_of_kind, kind);
    Ids below = {0};
    for (uint32_t i = 0; i < rules.len; i++)
        ids_append(&below, rule_children(&typed->grammar->automaton.rules.at[rules.at[i]]));
    ids_make_set(&below);
    mpz_ptr pools = numbers_new(types->count);
    for (uint32_t i = 0; i < below.len; i++)
        limit_increase(pools + typed->type_of.at[below.at[i]], sizes + below.at[i]);
    for (uint32_t id = 0; id < types->named; id++)
        mpz_set_ui(pools + types->type_of_named[id], 1);
    most_classes(types, table_key(&typed->kinds, kind).at[1], pools, most);
    numbers_free(pools, types->count);
    VEC_FREE(below);
}

/* `sizes TARGET, STATES, SIZES`. What the rules into a typed state can make, if some typed states
 * have at most so many classes. The others are not limited. */
void rule_sizes(Argument *argument) {
    Step *step = &argument->step;
    Formula *formula = &argument->formula;
    const Typed *typed = classes_declared(argument);
    if (typed == NULL || !require(step, typed->tuples, "it must follow `tuples`"))
        return;
    uint32_t states = typed->state_of.len, target = step_number(step, 0, 0, states);
    Span listed = step_numbers(step, 1, states);
    Expr *each = BRIEF(step, Expr, listed.len);
    mpz_ptr sizes = numbers_new(states + 1), most = sizes + states;
    for (uint32_t s = 0; s < states; s++)
        mpz_set_si(sizes + s, -1);
    for (uint32_t i = 0; i < listed.len; i++) {
        uint32_t s = listed.at[i];
        step_integer(step, 2, i, sizes + s);
        if (require(step, typed->type_of.at[s] != NONE, "state %u has no type", s))
            each[i] = expr_le(formula, typed->classes[s], expr_number(formula, sizes + s));
    }
    Expr within = expr_and(formula, (Span){each, listed.len});
    for (uint32_t kind = 0; kind < table_size(&typed->kinds) && step_fine(step); kind++) {
        Span key = table_key(&typed->kinds, kind), rules = groups_get(&typed->rules_of_kind, kind);
        if (key.at[0] != target || key.at[1] == NONE)
            continue;
        most_of_kind(argument->types, kind, sizes, most);
        assert_at_most(formula, within, typed->kind_classes.at[kind], most);
        for (uint32_t i = 0; i < rules.len; i++) {
            const Rule *rule = &typed->grammar->automaton.rules.at[rules.at[i]];
            most_tuples(rule, rule->children, sizes, most);
            assert_at_most(formula, within, typed->tuples[rules.at[i]], most);
            for (uint32_t c = 0; c < rule->arity && rule->arity <= WIDEST_BOUNDED; c++)
                bound_by_child(argument, rules.at[i], c, sizes);
        }
    }
    numbers_free(sizes, states + 1);
}
