#include "check/proof/typed.h"

#include "check/proof/grammars.h"

typedef struct {
    Argument *argument;
    const Types *types;
    Typed *typed;
    Table listed;    /* (state, type), numbered as in the grammar */
    Table constants; /* (typed state, shape) */
    Ids children, tuple;
    BrotherTests tests;
} Typist;

static void add_rule(Typed *typed, Rule rule, uint32_t origin) {
    automaton_add_rule(&typed->grammar->automaton, rule);
    VEC_PUSH(typed->rule_of, origin);
}

static void add_states(Typist *typist, uint32_t list, Span types) {
    Argument *argument = typist->argument;
    Typed *typed = typist->typed;
    Automaton *automaton = &typed->grammar->automaton;
    Span states = grammar_states(argument, own_grammar(argument), list);
    for (uint32_t i = 0; i < states.len && step_fine(&argument->step); i++) {
        uint32_t q = states.at[i], type = i < types.len ? types.at[i] : NONE;
        uint32_t s = automaton_add_state(automaton);
        VEC_PUSH(typed->state_of, q);
        VEC_PUSH(typed->type_of, type);
        (void)require(&argument->step, table_add(&typist->listed, KEY(q, type)) == s,
                      "a state is listed twice");
        if (list <= 2) {
            typed->image[q] = s;
            typed->visible[q] = list == 1;
            automaton->final.at[s] = argument->instance->automaton.final.at[q];
        } else if (require(&argument->step, typed->visible[q] && type != NONE,
                           "a typed state must be visible and have a type")) {
            groups_add(&typed->typed_states, q, s);
            add_rule(typed, (Rule){NONE, typed->image[q], 1, .children = &s}, NONE);
        }
    }
}

/* Whether children of this tuple can pass the rule's tests; if so, gathers what is known of their
 * equality. Classes of different types differ, and those of a type with only one are equal. */
static bool can_pass(Typist *typist, const Rule *rule) {
    const uint32_t *of = typist->tuple.at, *index = of + rule->arity;
    bool patterned = typist->types->patterned[rule->symbol];
    typist->tests.len = 0;
    for (uint32_t t = 0; t < rule->test_count; t++) {
        BrotherTest test = rule->tests[t];
        bool alike = of[test.left] == of[test.right] && index[test.left] == index[test.right];
        bool known = !alike || patterned || test.left == test.right ||
                     limit_at_most(typist->types->limits + of[test.left], 1);
        if (known && alike != test.equal)
            return false;
        if (!patterned && alike && test.left != test.right)
            VEC_PUSH(typist->tests, test);
    }
    if (patterned)
        pattern_tests(of, index, rule->arity, &typist->tests);
    return true;
}

static void add_typed_rule(Typist *typist, uint32_t r) {
    Argument *argument = typist->argument;
    const Types *types = typist->types;
    const Rule *rule = &argument->instance->automaton.rules.at[r];
    if (!can_pass(typist, rule))
        return;
    uint32_t tuple = table_find_joined(&types->tuples, KEY(rule->symbol), ids_span(&typist->tuple));
    const char *name = state_name(argument->instance, rule->target);
    if (!require(&argument->step, tuple != NONE,
                 "a term of `%s` with `%s` at its root has no shape", name,
                 symbol_name(&argument->instance->signature, rule->symbol)))
        return;
    uint32_t shape = types->shape_of.at[tuple], type = types->shapes.rules.at[shape].target;
    uint32_t target = table_find(&typist->listed, KEY(rule->target, type));
    if (!require(&argument->step, target != NONE, "`%s` can have type %u, and that is not listed",
                 name, type))
        return;
    if (rule->arity == 0) {
        table_add(&typist->constants, KEY(target, shape));
        uint32_t fresh = table_size(&typist->constants);
        if (table_add(&typist->constants, KEY(target, NONE)) != fresh)
            return;
    }
    add_rule(typist->typed,
             (Rule){rule->arity ? shape : NONE, target, rule->arity, typist->tests.len,
                    typist->children.at, typist->tests.at},
             r);
}

/* Goes to the next pattern that has no more classes of a type than its limit. */
static bool next_pattern(const Types *types, const uint32_t *of, uint32_t *index, uint32_t arity) {
    for (uint32_t i = arity; i-- > 0;) {
        bool may_rise = false;
        for (uint32_t j = 0; j < i; j++)
            may_rise |= of[j] == of[i] && index[j] >= index[i];
        if (may_rise && !limit_at_most(types->limits + of[i], index[i] + 1)) {
            index[i]++;
            return true;
        }
        index[i] = 0;
    }
    return false;
}

/* Makes a rule into a visible state over each choice of typed children, in each pattern. */
static void add_typed_rules(Typist *typist, uint32_t r) {
    Step *step = &typist->argument->step;
    const Rule *rule = &typist->argument->instance->automaton.rules.at[r];
    Span *choices = BRIEF(step, Span, rule->arity);
    uint32_t *places = BRIEF(step, uint32_t, rule->arity);
    bool more = true;
    for (uint32_t i = 0; i < rule->arity; i++) {
        choices[i] = groups_get(&typist->typed->typed_states, rule->children[i]);
        more &= require(step, typist->typed->visible[rule->children[i]],
                        "`%s` can be below a visible state, and is not visible",
                        state_name(typist->argument->instance, rule->children[i])) &&
                choices[i].len > 0;
    }
    VEC_RESIZE(typist->children, rule->arity);
    VEC_RESIZE(typist->tuple, 2 * (size_t)rule->arity);
    uint32_t *of = typist->tuple.at, *index = of + rule->arity;
    for (; more && step_fine(step); more = next_choice(choices, rule->arity, places)) {
        for (uint32_t i = 0; i < rule->arity; i++) {
            typist->children.at[i] = choices[i].at[places[i]];
            of[i] = typist->typed->type_of.at[typist->children.at[i]];
            index[i] = 0;
        }
        do
            add_typed_rule(typist, r);
        while (typist->types->patterned[rule->symbol] &&
               next_pattern(typist->types, of, index, rule->arity));
    }
}

static void add_rules(Typist *typist) {
    Argument *argument = typist->argument;
    Typed *typed = typist->typed;
    const Grammar *own = own_grammar(argument);
    for (uint32_t r = 0; r < own->automaton.rules.len && step_fine(&argument->step); r++) {
        Rule rule = own->automaton.rules.at[r];
        if (!own->live[r])
            continue;
        if (typed->visible[rule.target]) {
            add_typed_rules(typist, r);
            continue;
        }
        Span children = ids_mapped(&typist->children, rule_children(&rule), typed->image);
        bool listed = typed->image[rule.target] != NONE;
        for (uint32_t i = 0; i < children.len; i++)
            listed &= children.at[i] != NONE;
        if (require(&argument->step, listed, "a rule into `%s` has a state that is not listed",
                    state_name(argument->instance, rule.target)))
            add_rule(typed,
                     (Rule){NONE, typed->image[rule.target], rule.arity, 0, children.at, NULL}, r);
    }
}

/* As for types: if the limits hold below some height, the rules of a state make no more classes up
 * to that height. A rule that can have no tuple is never used. */
static void check_state_limits(Typist *typist) {
    const Types *types = typist->types;
    Typed *typed = typist->typed;
    const Automaton *automaton = &typed->grammar->automaton;
    uint32_t states = automaton_states(automaton);
    mpz_ptr made = numbers_new(states + 1), other = made + states;
    for (uint32_t c = 0; c < table_size(&typist->constants); c++) {
        Span constant = table_key(&typist->constants, c);
        mpz_add_ui(made + constant.at[0], made + constant.at[0], constant.at[1] != NONE);
    }
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        if (automaton->rules.at[r].arity == 0)
            mpz_set(typed->rule_limits + r, made + automaton->rules.at[r].target);
    for (uint32_t r = 0; r < automaton->rules.len && step_fine(&typist->argument->step); r++) {
        const Rule *rule = &automaton->rules.at[r];
        mpz_ptr limit = typed->rule_limits + r;
        if (rule->symbol == NONE)
            continue;
        most_tuples(rule, rule->children, typed->state_limits, limit);
        most_tuples(rule, ids_mapped(&typist->tuple, rule_children(rule), typed->type_of.at).at,
                    types->limits, other);
        mpz_set(limit, limit_within(other, limit) ? other : limit);
        typed->grammar->live[r] = mpz_sgn(limit) != 0;
        most_classes(types, rule->symbol, types->limits, other);
        limit_increase(made + rule->target, limit_within(other, limit) ? other : limit);
    }
    for (uint32_t s = 0; s < states; s++)
        if (typed->type_of.at[s] != NONE && !limit_within(made + s, typed->state_limits + s) &&
            !limit_within(types->limits + typed->type_of.at[s], typed->state_limits + s))
            step_fault(&typist->argument->step,
                       "`%s` can have more classes of type %u than its limit",
                       state_name(typist->argument->instance, typed->state_of.at[s]),
                       typed->type_of.at[s]);
    numbers_free(made, states + 1);
}

/* `typed G, VISIBLE STATES, OTHER STATES, STATES, TYPES, LIMITS`. The last three lists, side by
 * side, are the typed states. Each rule over them that can pass its tests has a shape, and leads to
 * one of them. So, from the leaves up, each visible position has a listed type. */
void rule_typed(Argument *argument) {
    Step *step = &argument->step;
    Types *types = argument->types;
    Grammar *grammar = require(step, types && types->typed == NULL, "it must follow `types`, once")
                           ? grammar_new(argument)
                           : NULL;
    if (grammar == NULL)
        return;
    check_type_limits(argument);
    uint32_t states = instance_states(argument->instance);
    Typed *typed = types->typed = KEPT(argument, Typed, 0);
    typed->grammar = grammar;
    typed->image = kept_nones(argument, states);
    typed->visible = KEPT(argument, bool, states);
    Typist typist = {argument, types, .typed = typed};
    add_states(&typist, 1, (Span){0});
    add_states(&typist, 2, (Span){0});
    uint32_t first_typed = typed->state_of.len;
    add_states(&typist, 3, step_numbers(step, 4, types->count));
    groups_close(&typed->typed_states, states);
    add_rules(&typist);
    grammar_finish(argument, grammar, EXPR_ONE);
    typed->state_limits = numbers_new(typed->state_of.len);
    typed->rule_limits = numbers_new(typed->rule_of.len);
    for (uint32_t s = first_typed; s < typed->state_of.len; s++)
        step_limit(step, 5, s - first_typed, typed->state_limits + s);
    if (step_fine(step))
        check_state_limits(&typist);
    table_free(&typist.listed);
    table_free(&typist.constants);
    VEC_FREE(typist.children);
    VEC_FREE(typist.tuple);
    VEC_FREE(typist.tests);
}

void typed_free(Typed *typed) {
    if (typed == NULL)
        return;
    numbers_free(typed->state_limits, typed->state_of.len);
    numbers_free(typed->rule_limits, typed->rule_of.len);
    VEC_FREE(typed->state_of);
    VEC_FREE(typed->type_of);
    VEC_FREE(typed->rule_of);
    groups_free(&typed->typed_states);
    table_free(&typed->unions);
    VEC_FREE(typed->union_classes);
    table_free(&typed->kinds);
    groups_free(&typed->rules_of_kind);
    VEC_FREE(typed->kind_classes);
}
