#include "tests/support/generate.h"

#include "automata/smallest.h"
#include "check/check.h"
#include "tests/support/test.h"

static const char *const EQUATIONS[] = {
    "f(x,y) = f(y,x)",
    "a = b",
    "g(a) = g(b)",
    "f(x,x) = g(x)",
    "f(x,a) = g(x)",
    "g(x) = h(x)",
    "t(x,y,z) = t(y,z,x)",
    "t(x,y,y) = f(x,y)",
    "f(a,x) = f(x,b)",
    "g(a) = f(b,b)",
    "b = c",
    "t(x,a,y) = f(y,x)",
    "f(x,x) = f(x,a)",
};

static Instance *bare_instance(Rng *rng, uint32_t states, unsigned features) {
    Text text = {0};
    text_add(&text, "Ops a:0 b:0 c:0 g:1 h:1 f:2 t:3 Vars x y z Automaton A States");
    for (uint32_t q = 0; q < states; q++)
        text_format(&text, " q%u", q);
    text_format(&text, " Final States q%u q%u Transitions Equations", states - 1,
                rng_percent(rng, 20) ? rng_below(rng, states) : states - 1);
    while ((features & WITH_EQUATIONS) && rng_percent(rng, 45))
        text_format(&text, " %s", EQUATIONS[rng_below(rng, COUNT_OF(EQUATIONS))]);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    return instance;
}

/* A rule into `target` whose children are among the first `below` states. */
static void add_random_rule(Rng *rng, Instance *instance, uint32_t target, uint32_t below,
                            unsigned features) {
    static const uint32_t SYMBOLS[] = {0, 0, 1, 1, 2, 3, 3, 3, 3, 4, 5, 5, 5, 5, 5, 5, 6};
    uint32_t children[3], symbol = SYMBOLS[rng_below(rng, below ? COUNT_OF(SYMBOLS) : 5)];
    BrotherTest tests[2];
    Rule rule = {symbol, target, symbol_arity(&instance->signature, symbol), 0, children, tests};
    for (uint32_t i = 0; i < rule.arity; i++)
        children[i] = rng_percent(rng, 40) ? below - 1 : rng_below(rng, below);
    while ((features & WITH_TESTS) && rule.test_count + 1 < rule.arity && rng_percent(rng, 30)) {
        uint32_t left = rng_below(rng, rule.arity),
                 right = (left + 1 + rng_below(rng, rule.arity - 1)) % rule.arity;
        tests[rule.test_count++] = (BrotherTest){left, right, rng_percent(rng, 50)};
    }
    automaton_add_rule(&instance->automaton, rule);
}

static Instance *random_automaton(Rng *rng, uint32_t most_states, unsigned features) {
    uint32_t states = 2 + rng_below(rng, most_states - 1);
    Instance *instance = bare_instance(rng, states, features);
    features &= rng_percent(rng, 50) ? ~0U : ~(unsigned)WITH_TESTS;
    bool acyclic = rng_percent(rng, 25);
    for (uint32_t q = 0; q < states; q++)
        add_random_rule(rng, instance, q, q, features);
    for (uint32_t extra = 1 + rng_below(rng, 2 * states); extra > 0; extra--) {
        uint32_t q = rng_below(rng, states);
        add_random_rule(rng, instance, q,
                        acyclic                ? q
                        : rng_percent(rng, 70) ? q + 1
                                               : states,
                        features);
    }
    return instance;
}

static uint32_t random_set(Rng *rng, Constraint *constraint, uint32_t states) {
    uint32_t members[3] = {rng_below(rng, states), rng_below(rng, states), rng_below(rng, states)};
    return constraint_set(constraint,
                          (Span){members, rng_percent(rng, 75) ? 1 : 2 + rng_below(rng, 2)});
}

/* A run with the class of each node, on which sums are measured. */
typedef struct {
    const Run *run;
    uint32_t *class_of;
    mpz_ptr times;
} Plant;

static long measured(const Plant *plant, Span states, bool distinct) {
    Ids classes = {0};
    long positions = 0;
    for (uint32_t node = 0; node < run_size(plant->run); node++) {
        if (span_contains(states, run_state(plant->run, node))) {
            positions += mpz_get_si(plant->times + node);
            VEC_PUSH(classes, plant->class_of[node]);
        }
    }
    ids_make_set(&classes);
    long result = distinct ? (long)classes.len : positions;
    VEC_FREE(classes);
    return result;
}

static uint32_t random_inequality(Rng *rng, Constraint *constraint, uint32_t states,
                                  unsigned features, const Plant *plant) {
    static const Relation RELATIONS[] = {REL_LE, REL_LE, REL_GE, REL_GE,
                                         REL_GE, REL_EQ, REL_EQ, REL_NE};
    Relation relation = RELATIONS[rng_below(rng, COUNT_OF(RELATIONS))];
    Sum sum = {0};
    mpz_t number;
    mpz_init(number);
    long bound = plant ? relation == REL_NE : (long)rng_below(rng, 5);
    do {
        bool distinct =
            (features & WITH_DISTINCT) && (!(features & WITH_COUNTS) || rng_percent(rng, 45));
        long coefficient = rng_percent(rng, 80) ? 1 : 2 + (long)rng_below(rng, 2);
        coefficient *= (features & WITH_INTEGERS) && sum.len && rng_percent(rng, 50) ? -1 : 1;
        uint32_t set = random_set(rng, constraint, states);
        mpz_set_si(number, coefficient);
        sum_add(&sum, number, set, distinct);
        bound +=
            plant ? coefficient * measured(plant, constraint_states(constraint, set), distinct) : 0;
    } while (rng_percent(rng, 30));
    mpz_set_si(number, bound);
    uint32_t cond = cond_linear(constraint, &sum, relation, number);
    mpz_clear(number);
    return cond;
}

static uint32_t random_condition(Rng *rng, Constraint *constraint, uint32_t states,
                                 unsigned features, const Plant *plant, int depth) {
    if ((features & WITH_BOOLEAN) && depth > 0 && rng_percent(rng, 35)) {
        uint32_t a = random_condition(rng, constraint, states, features, plant, depth - 1),
                 choice = rng_below(rng, 10);
        if (choice < 5)
            return cond_not(constraint, a);
        uint32_t b = random_condition(rng, constraint, states, features, plant, depth - 1);
        return choice < 8   ? cond_or(constraint, KEY(a, b))
               : choice < 9 ? cond_and(constraint, KEY(a, b))
                            : cond_iff(constraint, a, b);
    }
    while (features & (WITH_EQUAL | WITH_DIFFERENT | WITH_COUNTS | WITH_DISTINCT)) {
        unsigned kind = features & ((unsigned)WITH_EQUAL << rng_below(rng, 4));
        if (kind & (WITH_COUNTS | WITH_DISTINCT))
            return random_inequality(rng, constraint, states, features, plant);
        if (kind == 0)
            continue;
        uint32_t left = random_set(rng, constraint, states);
        uint32_t right = rng_percent(rng, 40) ? left : random_set(rng, constraint, states);
        return cond_compare(constraint, kind == WITH_EQUAL ? COND_EQUAL : COND_DIFFERENT, left,
                            right);
    }
    return cond_constant(constraint, true);
}

static void conjoin(Instance *instance, Rng *rng, unsigned features, const Plant *plant) {
    Constraint constraint = constraint_copy(&instance->constraint, NULL);
    uint32_t earlier = constraint_root(&constraint);
    uint32_t added =
        random_condition(rng, &constraint, instance_states(instance), features, plant, 2);
    instance_constrain(instance, &constraint, cond_and(&constraint, KEY(earlier, added)));
}

Instance *random_instance(Rng *rng, uint32_t most_states, unsigned features) {
    Instance *instance = random_automaton(rng, most_states, features);
    for (uint32_t count = 1 + rng_below(rng, 4); count > 0; count--)
        conjoin(instance, rng, features, NULL);
    return instance;
}

typedef struct {
    Rng *rng;
    const Automaton *automaton;
    Groups into;
    Smallest smallest;
    Run run;
    uint32_t *last; /* by state: the node drawn last, which is often drawn again */
    uint32_t choices_left;
} Drawing;

static uint32_t draw_node(Drawing *drawing, uint32_t state) {
    if (drawing->last[state] != NONE && rng_percent(drawing->rng, 25))
        return drawing->last[state];
    Span rules = groups_get(&drawing->into, state);
    const Rule *rule = &drawing->automaton->rules.at[drawing->smallest.rule[state]];
    for (int tries = 0; drawing->choices_left > 0 && tries < 2 && (tries == 0 || rule->arity == 0);
         tries++)
        rule = &drawing->automaton->rules.at[rules.at[rng_below(drawing->rng, rules.len)]];
    drawing->choices_left -= drawing->choices_left > 0;
    uint32_t children[3];
    for (uint32_t i = 0; i < rule->arity; i++)
        children[i] = draw_node(drawing, rule->children[i]);
    return drawing->last[state] =
               run_add(&drawing->run, rule->symbol, state, (Span){children, rule->arity});
}

/* A run that passes the tests, or one with no nodes. */
static Run draw_run(Rng *rng, const Instance *instance, uint32_t most_positions) {
    uint32_t states = instance_states(instance);
    Drawing drawing = {.rng = rng,
                       .automaton = &instance->automaton,
                       .into = automaton_rules_into(&instance->automaton),
                       .smallest = smallest_runs(&instance->automaton, NULL)};
    Run run = {0};
    for (int tries = 0; tries < 30 && run_size(&run) == 0; tries++) {
        drawing.last = mem_nones(states);
        drawing.choices_left = 1 + rng_below(rng, most_positions);
        uint32_t root = draw_node(&drawing, states - 1);
        run = run_extract(&drawing.run, root, NULL);
        if (run_positions_clamped(&run) > 2UL * most_positions ||
            !check_run(instance, &run, &(Budget){0}, NULL))
            run_free(&run);
        free(drawing.last);
    }
    groups_free(&drawing.into);
    smallest_free(&drawing.smallest);
    run_free(&drawing.run);
    return run;
}

Instance *planted_instance(Rng *rng, uint32_t most_states, uint32_t most_positions,
                           unsigned features, Run *planted) {
    Instance *instance = NULL;
    for (*planted = (Run){0}; run_size(planted) == 0;
         *planted = draw_run(rng, instance, most_positions)) {
        instance_free(instance);
        instance = random_automaton(rng, most_states, features);
    }
    Budget budget = {0};
    Terms terms = {0};
    Classes classes = classes_start(&instance->theory, &budget);
    Plant plant = {planted, run_terms(planted, &terms), run_occurrences(planted)};
    uint32_t *class_of_term = classes_of_terms(&classes, &terms);
    for (uint32_t node = 0; node < run_size(planted); node++)
        plant.class_of[node] = class_of_term[plant.class_of[node]];
    for (uint32_t tries = 3 + rng_below(rng, 5 * most_states); tries > 0; tries--) {
        Constraint before = constraint_copy(&instance->constraint, NULL);
        conjoin(instance, rng, features, &plant);
        if (!check_run(instance, planted, &budget, NULL))
            instance_constrain(instance, &before, constraint_root(&before));
        constraint_free(&before);
    }
    free(class_of_term);
    free(plant.class_of);
    numbers_free(plant.times, run_size(planted));
    classes_free(&classes);
    terms_free(&terms);
    return instance;
}

Instance *random_matching(Rng *rng, bool differ) {
    uint32_t places = 3 + rng_below(rng, 3), values = places - 1 + rng_below(rng, 3);
    Text text = {0}, children = {0};
    text_add(&text, "Ops c0:0 c1:0 Final States top Transitions");
    for (uint32_t i = 0, state = 0; i < places; i++) {
        state += i > 0 && rng_percent(rng, 85);
        text_format(&children, "%sk%u", i ? "," : "", state);
        text_format(&text, " c%u -> k%u", i % values, state);
        while (rng_percent(rng, differ ? 55 : 20))
            text_format(&text, " c%u -> k%u", rng_below(rng, values), state);
    }
    const char *all = text_string(&children);
    text_format(&text, " r(%s) -> top", all);
    if (rng_percent(rng, 30))
        text_format(&text, " s(%s) -> top", strchr(all, ',') + 1);
    text_format(&text, "%s Constraints %s {%s} !~ {%s}",
                rng_percent(rng, 25) ? " Equations c0 = c1" : "", differ ? "" : "not", all, all);
    Instance *instance = must_read(text_string(&text));
    text_free(&text);
    text_free(&children);
    return instance;
}

uint32_t cond_weighing(Constraint *constraint, Span weights, Relation relation, uint32_t bound) {
    Sum sum = {0};
    mpz_t number;
    mpz_init(number);
    for (uint32_t q = 0; q < weights.len; q++) {
        mpz_set_ui(number, weights.at[q]);
        sum_add(&sum, number, constraint_set(constraint, KEY(q)), false);
    }
    mpz_set_ui(number, bound);
    uint32_t cond = cond_linear(constraint, &sum, relation, number);
    mpz_clear(number);
    return cond;
}
