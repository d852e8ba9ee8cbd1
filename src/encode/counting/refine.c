#include "encode/counting/refine.h"

#include "automata/copies.h"
#include "automata/graph.h"
#include "automata/trim.h"
#include "encode/counting/cardinality.h"
#include "model/conjuncts.h"

/* Steps allowed for each rule that may be made, so that a refinement that is too large fails fast.
 */
enum { WORK_PER_RULE = 400 };

static bool *visible_states(const Instance *instance) {
    bool *visible = NEW(bool, instance_states(instance));
    constraint_mark_compared(&instance->constraint, visible);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        visible[instance->automaton.rules.at[r].target] |=
            instance->automaton.rules.at[r].test_count > 0;
    mark_below(&instance->automaton, NULL, visible);
    return visible;
}

typedef struct {
    Refinement *made;
    Budget *budget;
    uint32_t most_rules;
    Table typed;  /* (state, type); the grammar's state is this number plus the instance's states */
    Ids *known;   /* by state: its typed states whose turn has come */
    Ids children; /* of the rule being made */
    VEC(Slot) slots;
    VEC(BrotherTest) tests;
} Refiner;

static bool overgrown(Refiner *refiner) {
    const Refinement *made = refiner->made;
    return made->grammar.rules.len > refiner->most_rules ||
           made->typing.work > (uint64_t)refiner->most_rules * WORK_PER_RULE ||
           budget_spent(refiner->budget);
}

static uint32_t add_state(Refinement *made, uint32_t state, uint32_t type) {
    VEC_PUSH(made->state_of, state);
    VEC_PUSH(made->type_of, type);
    return automaton_add_state(&made->grammar);
}

static void add_rule(Refinement *made, Rule rule, uint32_t shape) {
    automaton_add_rule(&made->grammar, rule);
    VEC_PUSH(made->shape_of, shape);
}

static uint32_t typed_state(Refiner *refiner, uint32_t state, uint32_t type) {
    Refinement *made = refiner->made;
    uint32_t typed = instance_states(made->instance) + table_add(&refiner->typed, KEY(state, type));
    if (typed == automaton_states(&made->grammar)) {
        add_state(made, state, type);
        add_rule(made, (Rule){.symbol = NONE, .target = state, .arity = 1, .children = &typed},
                 NONE);
    }
    return typed;
}

static void gather_tests(Refiner *refiner, const Rule *rule) {
    const Typing *typing = &refiner->made->typing;
    const Slot *slots = refiner->slots.at;
    refiner->tests.len = 0;
    for (uint32_t t = 0; !typing->patterned[rule->symbol] && t < rule->test_count; t++)
        if (slots[rule->tests[t].left].type == slots[rule->tests[t].right].type)
            VEC_PUSH(refiner->tests, rule->tests[t]);
    for (uint32_t right = 0; typing->patterned[rule->symbol] && right < rule->arity; right++)
        for (uint32_t left = 0; left < right; left++)
            if (slots[left].type == slots[right].type)
                VEC_PUSH(refiner->tests,
                         (BrotherTest){left, right, slots[left].index == slots[right].index});
}

static void add_typed_rule(Refiner *refiner, uint32_t r) {
    Refinement *made = refiner->made;
    const Rule *rule = &made->instance->automaton.rules.at[r];
    made->typing.work += 1 + rule->arity;
    if (!typing_may_pass(&made->typing, rule, refiner->slots.at))
        return;
    uint32_t shape = typing_shape(&made->typing, rule->symbol, refiner->slots.at, rule->arity);
    uint32_t target = typed_state(refiner, rule->target, made->typing.shapes.at[shape].type);
    gather_tests(refiner, rule);
    add_rule(
        made,
        (Rule){r, target, rule->arity, refiner->tests.len, refiner->children.at, refiner->tests.at},
        shape);
}

/* Steps to the next way in which the children of one type can be equal. */
static bool next_pattern(const Typing *typing, Slot *slots, uint32_t arity) {
    for (uint32_t i = arity; i-- > 0;) {
        uint32_t used = 0;
        for (uint32_t j = 0; j < i; j++)
            if (slots[j].type == slots[i].type)
                used = MAX(used, slots[j].index + 1);
        if (slots[i].index < used && !type_is_single(typing, slots[i].type)) {
            slots[i].index++;
            return true;
        }
        slots[i].index = 0;
    }
    return false;
}

static void add_patterns(Refiner *refiner, uint32_t r) {
    const Refinement *made = refiner->made;
    const Rule *rule = &made->instance->automaton.rules.at[r];
    VEC_RESIZE(refiner->slots, rule->arity);
    for (uint32_t i = 0; i < rule->arity; i++)
        refiner->slots.at[i] = (Slot){made->type_of.at[refiner->children.at[i]], 0};
    do
        add_typed_rule(refiner, r);
    while (made->typing.patterned[rule->symbol] &&
           next_pattern(&made->typing, refiner->slots.at, rule->arity) && !overgrown(refiner));
}

/* Makes the rule over each tuple of known typed states in which the newest, that of child `place`,
 * stands first at that place. So no tuple is made twice. */
static void combine(Refiner *refiner, uint32_t r, uint32_t place) {
    const Rule *rule = &refiner->made->instance->automaton.rules.at[r];
    Ids choice = {0};
    refiner->made->typing.work += rule->arity;
    while (!overgrown(refiner) &&
           next_children(refiner->known, rule, place, &choice, &refiner->children))
        add_patterns(refiner, r);
    VEC_FREE(choice);
}

static void take_turn(Refiner *refiner, const Groups *using, uint32_t typed) {
    const Refinement *made = refiner->made;
    uint32_t state = made->state_of.at[typed];
    VEC_PUSH(refiner->known[state], typed);
    Span rules = groups_get(using, state);
    for (uint32_t i = 0; i < rules.len; i++) {
        const Rule *rule = &made->instance->automaton.rules.at[rules.at[i]];
        if (!made->visible[rule->target] || (i > 0 && rules.at[i] == rules.at[i - 1]))
            continue;
        for (uint32_t place = 0; place < rule->arity && !overgrown(refiner); place++)
            if (rule->children[place] == state)
                combine(refiner, rules.at[i], place);
    }
}

static bool build_grammar(Refinement *made, uint32_t most_rules, Budget *budget) {
    const Automaton *automaton = &made->instance->automaton;
    uint32_t states = automaton_states(automaton);
    Refiner refiner = {
        .made = made, .budget = budget, .most_rules = most_rules, .known = NEW(Ids, states)};
    for (uint32_t q = 0; q < states; q++) {
        add_state(made, q, NONE);
        made->grammar.final.at[q] = automaton->final.at[q];
    }
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        Rule rule = automaton->rules.at[r];
        rule.symbol = r;
        if (!made->visible[rule.target])
            add_rule(made, rule, NONE);
        else if (rule.arity == 0)
            add_patterns(&refiner, r);
    }
    Groups using = automaton_rules_using(automaton);
    for (uint32_t typed = states; typed < automaton_states(&made->grammar) && !overgrown(&refiner);
         typed++)
        take_turn(&refiner, &using, typed);
    bool whole = !overgrown(&refiner);
    groups_free(&using);
    lists_free(refiner.known, states);
    table_free(&refiner.typed);
    VEC_FREE(refiner.children);
    VEC_FREE(refiner.slots);
    VEC_FREE(refiner.tests);
    return whole;
}

/* Drops the rules that no classes can fill, and those that this leaves useless. */
static void keep_possible_rules(Refinement *made) {
    Automaton *grammar = &made->grammar;
    bool *keep = NEW(bool, grammar->rules.len);
    mpz_t limit;
    mpz_init(limit);
    for (uint32_t r = 0; r < grammar->rules.len; r++) {
        if (made->shape_of.at[r] != NONE)
            rule_limit(made, r, limit);
        keep[r] = made->shape_of.at[r] == NONE || mpz_sgn(limit) != 0;
    }
    mpz_clear(limit);
    trim_rules(grammar, keep);
    uint32_t kept = 0;
    for (uint32_t r = 0; r < grammar->rules.len; r++) {
        grammar->rules.at[kept] = grammar->rules.at[r];
        made->shape_of.at[kept] = made->shape_of.at[r];
        kept += keep[r];
    }
    grammar->rules.len = made->shape_of.len = kept;
    free(keep);
}

static void file_refined_states(Refinement *made) {
    Groups into = automaton_rules_into(&made->grammar);
    for (uint32_t s = 0; s < automaton_states(&made->grammar); s++)
        if (groups_get(&into, s).len && (made->type_of.at[s] != NONE || !made->visible[s]))
            groups_add(&made->refined, made->state_of.at[s], s);
    groups_close(&made->refined, instance_states(made->instance));
    groups_free(&into);
}

Refinement *refine(const Instance *instance, Precision precision, uint32_t most_rules,
                   Budget *budget) {
    Refinement *made = NEW(Refinement, 1);
    made->instance = instance;
    made->visible = visible_states(instance);
    made->typing = typing_start(instance, made->visible, precision, budget);
    if (budget->stop != STOP_NONE || !build_grammar(made, most_rules, budget)) {
        refinement_free(made);
        return NULL;
    }
    find_limits(made);
    keep_possible_rules(made);
    file_refined_states(made);
    return made;
}

void refinement_free(Refinement *refinement) {
    if (refinement == NULL)
        return;
    numbers_free(refinement->type_limit, table_size(&refinement->typing.types));
    numbers_free(refinement->shape_limit, refinement->typing.shapes.len);
    numbers_free(refinement->state_limit, automaton_states(&refinement->grammar));
    free(refinement->visible);
    typing_free(&refinement->typing);
    automaton_free(&refinement->grammar);
    VEC_FREE(refinement->state_of);
    VEC_FREE(refinement->type_of);
    VEC_FREE(refinement->shape_of);
    groups_free(&refinement->refined);
    free(refinement);
}
