/* The run is planned top-down, as steps that each give one rule to many open positions at once, and
 * then built by taking the steps backwards. A plan never gets stuck as long as every state that
 * still has rules to spend can be reached from an open position through such rules. */
#include "runs/derive.h"

#include "automata/graph.h"

enum { MOST_SPELT_NODES = 1000000, MOST_NODES_ON_DEMAND = 8000000 };

/* `times` of something: a rule in a plan, or a finished subtree that waits for a parent. */
typedef struct {
    uint32_t id;
    mpz_t times;
} Batch;

typedef VEC(Batch) Batches;

static void add_batch(Batches *batches, uint32_t id, mpz_srcptr times) {
    VEC_PUSH(*batches, (Batch){.id = id});
    mpz_init_set(VEC_LAST(*batches).times, times);
}

static void free_batches(Batches *batches) {
    for (uint32_t i = 0; i < batches->len; i++)
        mpz_clear(batches->at[i].times);
    VEC_FREE(*batches);
}

typedef struct {
    const Automaton *automaton;
    Groups into, using; /* of the used rules */
    Components components;
    mpz_ptr left; /* by rule: uses still to spend */
    mpz_ptr open; /* by state: positions with no rule yet */
    uint32_t *seen, stamp;
    Ids todo;
    Batches steps;
} Plan;

static bool unspent(const Plan *plan, uint32_t rule) {
    return mpz_sgn(plan->left + rule) > 0;
}

static void spend(Plan *plan, uint32_t r, mpz_srcptr times) {
    const Rule *rule = &plan->automaton->rules.at[r];
    mpz_sub(plan->left + r, plan->left + r, times);
    mpz_sub(plan->open + rule->target, plan->open + rule->target, times);
    for (uint32_t i = 0; i < rule->arity; i++)
        mpz_add(plan->open + rule->children[i], plan->open + rule->children[i], times);
}

/* Whether q has nothing left to spend, or an open position can still lead to it. */
static bool stays_reachable(Plan *plan, uint32_t q) {
    Span own = groups_get(&plan->into, q);
    bool done = true;
    for (uint32_t i = 0; done && i < own.len; i++)
        done = !unspent(plan, own.at[i]);
    plan->todo.len = 0;
    VEC_PUSH(plan->todo, q);
    plan->seen[q] = ++plan->stamp;
    for (uint32_t at = 0; !done && at < plan->todo.len; at++) {
        done = mpz_sgn(plan->open + plan->todo.at[at]) > 0;
        Span rules = groups_get(&plan->using, plan->todo.at[at]);
        for (uint32_t i = 0; !done && i < rules.len; i++) {
            uint32_t parent = plan->automaton->rules.at[rules.at[i]].target;
            if (unspent(plan, rules.at[i]) && plan->seen[parent] != plan->stamp) {
                plan->seen[parent] = plan->stamp;
                VEC_PUSH(plan->todo, parent);
            }
        }
    }
    return done;
}

static bool try_rule(Plan *plan, uint32_t r, mpz_ptr times) {
    uint32_t q = plan->automaton->rules.at[r].target;
    mpz_set(times, mpz_cmp(plan->left + r, plan->open + q) < 0 ? plan->left + r : plan->open + q);
    spend(plan, r, times);
    if (!stays_reachable(plan, q)) {
        mpz_t undo;
        mpz_init_set_si(undo, -1);
        spend(plan, r, undo); /* one position left open keeps q reachable */
        mpz_clear(undo);
        mpz_sub_ui(times, times, 1);
    }
    if (mpz_sgn(times) > 0)
        add_batch(&plan->steps, r, times);
    return mpz_sgn(times) > 0;
}

/* Rules that multiply the open positions go first, so that the later steps are wide and few. */
static bool step_at(Plan *plan, uint32_t q, uint32_t least_growth, mpz_ptr times) {
    Span rules = groups_get(&plan->into, q);
    for (uint32_t i = 0; i < rules.len; i++)
        if (unspent(plan, rules.at[i]) &&
            rule_growth(&plan->components, &plan->automaton->rules.at[rules.at[i]]) >=
                least_growth &&
            try_rule(plan, rules.at[i], times))
            return true;
    return false;
}

/* Where no rule multiplies them, a step serves at most the positions that are open now. */
static bool takes_too_many_steps(const Plan *plan, Span states, uint32_t most_steps) {
    mpz_t served, needed;
    mpz_inits(served, needed, NULL);
    bool multiplies = false;
    for (uint32_t i = 0; i < states.len; i++) {
        Span rules = groups_get(&plan->into, states.at[i]);
        mpz_addmul_ui(served, plan->open + states.at[i], (unsigned long)most_steps + 1);
        for (uint32_t r = 0; r < rules.len; r++) {
            multiplies |=
                rule_growth(&plan->components, &plan->automaton->rules.at[rules.at[r]]) > 1;
            mpz_add(needed, needed, plan->left + rules.at[r]);
        }
    }
    bool too_many = !multiplies && mpz_cmp(needed, served) > 0;
    mpz_clears(served, needed, NULL);
    return too_many;
}

static bool plan_component(Plan *plan, uint32_t component, uint32_t most_steps, Budget *budget) {
    Span states = groups_get(&plan->components.states, component);
    Ids waiting[3] = {{0}}; /* by the growth that a state is to be tried at next */
    ids_append(&waiting[2], states);
    mpz_t times;
    mpz_init(times);
    bool fine = !takes_too_many_steps(plan, states, most_steps);
    while (fine && (waiting[0].len || waiting[1].len || waiting[2].len)) {
        uint32_t level = waiting[2].len ? 2 : waiting[1].len ? 1 : 0, q = VEC_POP(waiting[level]);
        if (mpz_sgn(plan->open + q) <= 0)
            continue;
        if (step_at(plan, q, level, times)) {
            const Rule *rule = &plan->automaton->rules.at[VEC_LAST(plan->steps).id];
            VEC_PUSH(waiting[level], q);
            for (uint32_t i = 0; i < rule->arity; i++)
                if (plan->components.of[rule->children[i]] == component)
                    VEC_PUSH(waiting[2], rule->children[i]);
        } else if (level > 0) {
            VEC_PUSH(waiting[level - 1], q);
        } else {
            fine = false;
        }
        fine = fine && plan->steps.len <= most_steps && !budget_spent(budget);
    }
    mpz_clear(times);
    for (int level = 0; level < 3; level++)
        VEC_FREE(waiting[level]);
    return fine;
}

static Batches make_plan(const Automaton *automaton, const RuleCounts *counts, uint32_t most_steps,
                         Budget *budget) {
    uint32_t states = automaton_states(automaton);
    Plan plan = {.automaton = automaton,
                 .left = numbers_new(counts->rules),
                 .open = numbers_new(states),
                 .seen = NEW(uint32_t, states)};
    bool *used = NEW(bool, counts->rules);
    for (uint32_t r = 0; r < counts->rules; r++) {
        mpz_set(plan.left + r, counts->uses + r);
        used[r] = unspent(&plan, r);
        if (used[r])
            groups_add(&plan.into, automaton->rules.at[r].target, r);
        for (uint32_t i = 0; used[r] && i < automaton->rules.at[r].arity; i++)
            groups_add(&plan.using, automaton->rules.at[r].children[i], r);
    }
    groups_close(&plan.into, states);
    groups_close(&plan.using, states);
    plan.components = components_of(automaton, used);
    mpz_set_ui(plan.open + counts->root, 1);
    bool fine = true;
    for (uint32_t c = plan.components.count; fine && c-- > 0;)
        fine = plan_component(&plan, c, most_steps, budget);
    for (uint32_t r = 0; r < counts->rules; r++)
        fine = fine && !unspent(&plan, r);
    if (!fine)
        free_batches(&plan.steps);
    free(used);
    groups_free(&plan.into);
    groups_free(&plan.using);
    components_free(&plan.components);
    numbers_free(plan.left, counts->rules);
    numbers_free(plan.open, states);
    free(plan.seen);
    VEC_FREE(plan.todo);
    return plan.steps;
}

typedef struct {
    Batches *waiting; /* by state: finished subtrees */
    uint32_t *demand; /* by state: how often the rule at hand has it as a child; else 0 */
    Derivation made;
    Ids children;
    mpz_t times, share;
} Builder;

static void take(Builder *builder, uint32_t state, mpz_srcptr times) {
    Batch *top = &VEC_LAST(builder->waiting[state]);
    VEC_PUSH(builder->children, top->id);
    mpz_sub(top->times, top->times, times);
    if (mpz_sgn(top->times) == 0)
        mpz_clear(VEC_POP(builder->waiting[state]).times);
}

/* Builds as many copies of one node as the topmost waiting subtrees allow, at most `wanted`.
 * Leaves their number in builder->times. */
static uint32_t build_node(Builder *builder, const Rule *rule, uint32_t r, mpz_srcptr wanted) {
    mpz_set(builder->times, wanted);
    for (uint32_t i = 0; i < rule->arity; i++)
        builder->demand[rule->children[i]]++;
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t q = rule->children[i];
        if (builder->demand[q] == 0)
            continue;
        mpz_fdiv_q_ui(builder->share, VEC_LAST(builder->waiting[q]).times, builder->demand[q]);
        if (mpz_cmp(builder->share, builder->times) < 0)
            mpz_set(builder->times, builder->share);
        builder->demand[q] = 0;
    }
    if (mpz_sgn(builder->times) == 0)
        mpz_set_ui(builder->times, 1);
    builder->children.len = 0;
    for (uint32_t i = 0; i < rule->arity; i++)
        take(builder, rule->children[i], builder->times);
    return derivation_add(&builder->made, r, rule->target, ids_span(&builder->children));
}

static void set_waiting(Builder *builder, uint32_t state, const Batch *made) {
    Batches *waiting = &builder->waiting[state];
    if (waiting->len && VEC_LAST(*waiting).id == made->id)
        mpz_add(VEC_LAST(*waiting).times, VEC_LAST(*waiting).times, made->times);
    else
        add_batch(waiting, made->id, made->times);
}

Derivation derive(const Automaton *automaton, const RuleCounts *counts, uint32_t most_nodes,
                  Budget *budget) {
    Batches steps = make_plan(automaton, counts, most_nodes, budget);
    uint32_t states = automaton_states(automaton), root = NONE;
    Builder builder = {.waiting = NEW(Batches, states), .demand = NEW(uint32_t, states)};
    mpz_inits(builder.times, builder.share, NULL);
    bool fine = true;
    for (uint32_t s = steps.len; fine && s-- > 0;) {
        Batch *step = &steps.at[s];
        const Rule *rule = &automaton->rules.at[step->id];
        Batches made = {0};
        while (fine && mpz_sgn(step->times) > 0) {
            root = build_node(&builder, rule, step->id, step->times);
            add_batch(&made, root, builder.times);
            mpz_sub(step->times, step->times, builder.times);
            fine = derivation_size(&builder.made) <= most_nodes && !budget_spent(budget);
        }
        for (uint32_t i = made.len; i-- > 0;)
            set_waiting(&builder, rule->target, &made.at[i]);
        free_batches(&made);
    }
    Derivation derivation =
        fine && root != NONE ? derivation_extract(&builder.made, root) : (Derivation){0};
    for (uint32_t q = 0; q < states; q++)
        free_batches(&builder.waiting[q]);
    free(builder.waiting);
    free(builder.demand);
    derivation_free(&builder.made);
    VEC_FREE(builder.children);
    mpz_clears(builder.times, builder.share, NULL);
    free_batches(&steps);
    return derivation;
}

void answer_counts(Answer *answer, const Automaton *automaton, const RuleCounts *counts,
                   Budget *budget) {
    Run run = derivation_run(automaton, derive(automaton, counts, MOST_SPELT_NODES, budget));
    answer_run(answer, &run);
    answer->witness.root_state = counts->root;
    for (uint32_t r = 0; witness_is_counts(&answer->witness) && r < counts->rules; r++) {
        const Rule *rule = &automaton->rules.at[r];
        if (mpz_sgn(counts->uses + r) > 0)
            witness_count(&answer->witness, rule->symbol, rule->target, rule_children(rule),
                          counts->uses + r);
    }
}

Run witness_spelt_out(const Instance *ranked, const Witness *witness, Budget *budget) {
    Automaton used = {0};
    for (uint32_t q = 0; q < instance_states(ranked); q++)
        automaton_add_state(&used);
    for (uint32_t r = 0; r < witness->times.len; r++) {
        Span key = table_key(&witness->rules, r);
        automaton_add_rule(&used, (Rule){key.at[0], key.at[1], key.len - 2, 0, key.at + 2, NULL});
    }
    RuleCounts counts = {
        .rules = witness->times.len, .uses = witness->times.at, .root = witness->root_state};
    Run run = derivation_run(&used, derive(&used, &counts, MOST_NODES_ON_DEMAND, budget));
    automaton_free(&used);
    return run;
}
