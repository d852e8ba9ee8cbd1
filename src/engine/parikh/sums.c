#include "engine/parikh/sums.h"

#include "automata/graph.h"
#include "automata/smallest.h"
#include "base/numbers.h"
#include "check/check.h"
#include "model/conjuncts.h"

/* The first two are in bits; the last is in the words that are gone through. */
static const uint64_t LARGEST_BOUND = 1U << 28, MOST_BITS = 1ULL << 32, MOST_WORK = 1U << 30;

typedef struct {
    const Automaton *automaton;
    uint32_t bound, *weights;
    Groups into;
    Ids order;    /* the states with weight at or below them, children first */
    mpz_ptr sums; /* by state */
    uint64_t work;
    Budget *budget;
} Summing;

/* Returns false if such a state is on a cycle. */
static bool find_order(Summing *summing) {
    uint32_t states = automaton_states(summing->automaton);
    bool *above = NEW(bool, states), acyclic = true;
    for (uint32_t q = 0; q < states; q++)
        above[q] = summing->weights[q] > 0;
    mark_above(summing->automaton, NULL, above);
    Components components = components_of(summing->automaton, NULL);
    for (uint32_t i = 0; i < states; i++) {
        uint32_t q = components.states.members[i];
        mpz_set_ui(summing->sums + q, !above[q]);
        acyclic &= !above[q] || !components.cyclic[components.of[q]];
        if (above[q])
            VEC_PUSH(summing->order, q);
    }
    components_free(&components);
    free(above);
    return acyclic;
}

/* Whether there is room for a set for each of those states and for each child of one rule, and time
 * to make one for each rule. */
static bool has_room(const Summing *summing) {
    uint64_t widest = 0, all = 0;
    for (uint32_t i = 0; i < summing->order.len; i++) {
        Span rules = groups_get(&summing->into, summing->order.at[i]);
        for (uint32_t r = 0; r < rules.len; r++)
            widest = MAX(widest, summing->automaton->rules.at[rules.at[r]].arity);
        all += rules.len;
    }
    return (summing->order.len + widest) * summing->bound < MOST_BITS &&
           all * (summing->bound / GMP_NUMB_BITS) < MOST_WORK;
}

static bool may_go_on(Summing *summing) {
    return summing->work < MOST_WORK && !budget_spent(summing->budget);
}

/* Fills `before`, which has one more entry than the rule has children, with the values of its own
 * position and the children before each. */
static void sum_rule(Summing *summing, const Rule *rule, mpz_ptr before) {
    mpz_t shifted;
    mpz_init(shifted);
    mpz_setbit(before, summing->weights[rule->target]);
    summing->work += mpz_size(before) + mpz_size(summing->sums + rule->target);
    for (uint32_t i = 0; i < rule->arity && may_go_on(summing); i++) {
        mpz_srcptr few = before + i, many = summing->sums + rule->children[i];
        summing->work += mpz_size(few) + mpz_size(many);
        if (mpz_popcount(few) > mpz_popcount(many)) {
            many = few;
            few = summing->sums + rule->children[i];
        }
        for (mp_bitcnt_t bit = mpz_scan1(few, 0); bit <= summing->bound && may_go_on(summing);
             bit = mpz_scan1(few, bit + 1)) {
            mpz_mul_2exp(shifted, many, bit);
            mpz_ior(before + i + 1, before + i + 1, shifted);
            summing->work += mpz_size(shifted);
        }
        mpz_fdiv_r_2exp(before + i + 1, before + i + 1, summing->bound + 1);
    }
    mpz_clear(shifted);
}

static void sum_states(Summing *summing) {
    for (uint32_t i = 0; i < summing->order.len && may_go_on(summing); i++) {
        Span rules = groups_get(&summing->into, summing->order.at[i]);
        for (uint32_t r = 0; r < rules.len && may_go_on(summing); r++) {
            const Rule *rule = &summing->automaton->rules.at[rules.at[r]];
            mpz_ptr before = numbers_new(rule->arity + 1), sums = summing->sums + rule->target;
            sum_rule(summing, rule, before);
            mpz_ior(sums, sums, before + rule->arity);
            numbers_free(before, rule->arity + 1);
        }
    }
}

/* Adds the rules that give a goal (state, value), over the goals of their children. One is enough
 * if the value is not 0; else all that fit are added, since some may be on a cycle. */
static void add_goal_rules(Summing *summing, Table *goals, uint32_t goal, Automaton *chosen) {
    uint32_t state = table_key(goals, goal).at[0], value = table_key(goals, goal).at[1];
    Span rules = groups_get(&summing->into, state);
    Ids children = {0};
    for (uint32_t r = 0, found = 0; r < rules.len && (value == 0 || found == 0); r++) {
        if (!may_go_on(summing))
            break;
        Rule rule = summing->automaton->rules.at[rules.at[r]];
        mpz_ptr before = numbers_new(rule.arity + 1);
        sum_rule(summing, &rule, before);
        bool fits = may_go_on(summing) && mpz_tstbit(before + rule.arity, value);
        VEC_RESIZE(children, rule.arity);
        for (uint32_t i = rule.arity, left = value; fits && i-- > 0;) {
            mp_bitcnt_t rest = mpz_scan1(before + i, 0);
            while (!mpz_tstbit(summing->sums + rule.children[i], left - rest))
                rest = mpz_scan1(before + i, rest + 1);
            children.at[i] = table_add(goals, KEY(rule.children[i], left - (uint32_t)rest));
            left = (uint32_t)rest;
        }
        if (fits)
            automaton_add_rule(chosen, (Rule){rule.symbol, goal, rule.arity, 0, children.at, NULL});
        found += fits;
        numbers_free(before, rule.arity + 1);
    }
    VEC_FREE(children);
}

static Run run_with_sum(Summing *summing, uint32_t root) {
    Table goals = {0};
    Automaton chosen = {0};
    Ids states = {0};
    table_add(&goals, KEY(root, summing->bound));
    for (uint32_t goal = 0; goal < table_size(&goals); goal++) {
        VEC_PUSH(chosen.final, goal == 0);
        VEC_PUSH(states, table_key(&goals, goal).at[0]);
        add_goal_rules(summing, &goals, goal, &chosen);
    }
    Run run = smallest_run_renamed(&chosen, states.at);
    table_free(&goals);
    automaton_free(&chosen);
    VEC_FREE(states);
    return run;
}

static void conclude(Summing *summing, const Instance *instance, Answer *answer) {
    uint32_t root = 0, states = instance_states(instance);
    while (root < states && !(instance->automaton.final.at[root] &&
                              mpz_tstbit(summing->sums + root, summing->bound)))
        root++;
    if (root == states) {
        answer_empty(answer,
                     "no accepting run has counts that add up to %u (reachable sums, exact)",
                     summing->bound);
        sketch_note(&answer->sketch, NOTE_SUM, KEY(summing->bound));
        sketch_note(&answer->sketch, NOTE_SUMMED, ids_span(&summing->order));
        return;
    }
    summing->work = 0;
    Run run = run_with_sum(summing, root);
    if (check_run(instance, &run, summing->budget, NULL))
        answer_run(answer, &run);
    run_free(&run);
}

void decide_by_sums(const Instance *instance, Budget *budget, Answer *answer) {
    Literals forced = {0};
    constraint_forced(&instance->constraint, &forced);
    const Cond *widest = NULL;
    for (uint32_t l = 0; l < forced.len; l++) {
        const Cond *cond = &instance->constraint.conds.at[forced.at[l].cond];
        if (cond_is_natural(cond) && cond->relation == (forced.at[l].value ? REL_EQ : REL_NE) &&
            mpz_sgn(cond->bound) > 0 && number_clamped(cond->bound) < LARGEST_BOUND &&
            cond->sum.len > (widest ? widest->sum.len : 1))
            widest = cond;
    }
    VEC_FREE(forced);
    if (widest == NULL)
        return;
    uint32_t states = instance_states(instance);
    Summing summing = {&instance->automaton,        (uint32_t)mpz_get_ui(widest->bound),
                       NEW(uint32_t, states),       automaton_rules_into(&instance->automaton),
                       .sums = numbers_new(states), .budget = budget};
    cond_weigh(&instance->constraint, widest, summing.bound + 1, summing.weights);
    if (find_order(&summing) && has_room(&summing)) {
        sum_states(&summing);
        if (may_go_on(&summing))
            conclude(&summing, instance, answer);
    }
    numbers_free(summing.sums, states);
    free(summing.weights);
    groups_free(&summing.into);
    VEC_FREE(summing.order);
}
