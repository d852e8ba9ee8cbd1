/* From needs to labels, limits and debts, with bounds for each state on what its runs hold. */
#include "engine/pumping/goal.h"

#include "automata/trim.h"
#include "base/heap.h"

/* After so many rounds a greatest value that still grows is taken to have no bound. */
enum { GROWING_ROUNDS = 40 };

typedef struct {
    Goal *goal;
    const Needs *needs;
    uint32_t states;
    bool *keep;          /* by rule */
    Ids rules;           /* the kept ones, smallest first */
    uint32_t *label_of;  /* by set, or NONE */
    bool *seen, *unique; /* by state: some need looks at it; a copy of its position is felt */
} Builder;

static void *per_state(Builder *builder, size_t size) {
    return arena_alloc(&builder->goal->arena, size * builder->states);
}

static Span part_states(const Builder *builder, Need need, uint32_t index) {
    return table_key(&builder->needs->sets, need_part(need, index).set);
}

static void forbid_states(Builder *builder, Span chosen) {
    const Automaton *automaton = &builder->goal->instance->automaton;
    bool *forbidden = NEW(bool, builder->states);
    for (uint32_t n = 0; n < chosen.len; n++) {
        Need need = need_at(builder->needs, chosen.at[n]);
        for (uint32_t p = 0; need.kind == NEED_AT_MOST && p < need.part_count; p++) {
            Span states = part_states(builder, need, p);
            for (uint32_t i = 0; i < states.len; i++)
                forbidden[states.at[i]] |= need_part(need, p).coefficient > need.bound;
        }
    }
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        builder->keep[r] = !forbidden[automaton->rules.at[r].target];

    trim_rules(automaton, builder->keep);
    free(forbidden);
}

static void order_rules(Builder *builder) {
    Goal *goal = builder->goal;
    const Automaton *automaton = &goal->instance->automaton;
    Heap heap = {0};
    goal->smallest = smallest_runs(automaton, builder->keep);
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        uint64_t size = 1;
        for (uint32_t i = 0; i < goal_rule(goal, r)->arity; i++)
            size = saturated_sum(size, goal->smallest.size[goal_rule(goal, r)->children[i]]);
        if (builder->keep[r])
            heap_push(&heap, size, r);
    }
    while (heap.len) {
        uint32_t r = heap_pop(&heap).id;
        const Rule *rule = goal_rule(goal, r);
        VEC_PUSH(builder->rules, r);
        if (rule->arity > 0)
            groups_add(&goal->rules, rule->target, r);
        for (uint32_t t = 0; t < rule->test_count; t++)
            *(rule->tests[t].equal ? &goal->equal_tests : &goal->different_tests) = true;
    }
    groups_close(&goal->rules, builder->states);
    for (uint32_t i = 0; i < goal->smallest.order.len; i++)
        if (automaton->final.at[goal->smallest.order.at[i]])
            VEC_PUSH(goal->finals, goal->smallest.order.at[i]);
    VEC_FREE(heap);
}

/* The weight of a run from its children's, or its height if there are no weights. */
static uint32_t rule_value(const Rule *rule, const uint32_t *weight, const uint32_t *value,
                           uint32_t cap) {
    uint64_t total = weight ? weight[rule->target] : 0;
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint64_t below = value[rule->children[i]];
        total = weight ? total + below : MAX(total, below + 1);
    }
    return (uint32_t)MIN(total, cap);
}

/* For each state a bound, at most `cap`, on the greatest or the least value of its runs. */
static uint32_t *extremes(Builder *builder, const uint32_t *weight, uint32_t cap, bool greatest) {
    uint32_t *value = per_state(builder, sizeof *value);
    for (uint32_t q = 0; q < builder->states; q++)
        value[q] = greatest ? 0 : cap;
    bool changed = true;
    for (uint32_t round = 0; changed && !budget_spent(builder->goal->budget); round++) {
        changed = false;
        for (uint32_t i = 0; i < builder->rules.len; i++) {
            const Rule *rule = goal_rule(builder->goal, builder->rules.at[i]);
            uint32_t found = rule_value(rule, weight, value, cap);
            if (greatest ? found <= value[rule->target] : found >= value[rule->target])
                continue;
            value[rule->target] = greatest && round > GROWING_ROUNDS ? cap : found;
            changed = true;
        }
        builder->goal->work += builder->rules.len / 16;
    }
    return value;
}

static uint32_t set_label(Builder *builder, uint32_t set) {
    if (builder->label_of[set] == NONE) {
        Span states = table_key(&builder->needs->sets, set);
        builder->label_of[set] = builder->goal->label_count++;
        for (uint32_t i = 0; i < states.len; i++) {
            groups_add(&builder->goal->labels, states.at[i], builder->label_of[set]);
            builder->seen[states.at[i]] = true;
        }
    }
    return builder->label_of[set];
}

static void add_clash(Goal *goal, uint32_t a, uint32_t b) {
    ids_append(&goal->clashes, KEY(a, b, b, a));
}

static void add_different(Builder *builder, Need need) {
    Span left = part_states(builder, need, 0), right = part_states(builder, need, 1);
    uint32_t first = set_label(builder, need_part(need, 0).set);
    add_clash(builder->goal, first, set_label(builder, need_part(need, 1).set));
    for (uint32_t i = 0; i < left.len; i++)
        builder->unique[left.at[i]] |= span_contains(right, left.at[i]);
}

static void add_weight(uint32_t *weight, Span states, uint32_t coefficient, uint32_t cap) {
    for (uint32_t i = 0; i < states.len; i++)
        weight[states.at[i]] = (uint32_t)MIN((uint64_t)weight[states.at[i]] + coefficient, cap);
}

static Limit *new_limit(Builder *builder, uint32_t bound) {
    VEC_PUSH(builder->goal->limits, (Limit){.bound = bound,
                                            .weight = per_state(builder, sizeof(uint32_t)),
                                            .least = per_state(builder, sizeof(uint32_t)),
                                            .felt = per_state(builder, sizeof(bool))});
    return &VEC_LAST(builder->goal->limits);
}

static void add_limit(Builder *builder, Need need) {
    Limit *limit = new_limit(builder, need.bound);
    for (uint32_t p = 0; p < need.part_count; p++) {
        NeedPart part = need_part(need, p);
        Span states = part_states(builder, need, p);
        if (part.distinct)
            VEC_PUSH(limit->classes, (ClassCost){set_label(builder, part.set), part.coefficient});
        else
            add_weight(limit->weight, states, part.coefficient, need.bound + 1);
        for (uint32_t i = 0; i < states.len; i++) {
            limit->felt[states.at[i]] = builder->seen[states.at[i]] = true;
            builder->unique[states.at[i]] |= !part.distinct;
        }
    }
    limit->least = extremes(builder, limit->weight, need.bound + 1, false);
    mark_above(&builder->goal->instance->automaton, builder->keep, limit->felt);
}

/* A debt on the parts of a need in [from, to). */
static void add_debt(Builder *builder, Need need, uint32_t from, uint32_t to, uint32_t label) {
    uint32_t index = builder->goal->debts.len;
    Debt debt = {.amount = need.bound,
                 .demand = index - from,
                 .label = label,
                 .partner = from > 0 ? index - 1 : NONE,
                 .weight = per_state(builder, sizeof(uint32_t))};
    for (uint32_t p = from; p < to; p++)
        add_weight(debt.weight, part_states(builder, need, p), need_part(need, p).coefficient,
                   debt.amount);
    debt.least = label == NONE ? extremes(builder, debt.weight, debt.amount, false)
                               : per_state(builder, sizeof(uint32_t));
    debt.most = extremes(builder, debt.weight, debt.amount, true);
    debt_find_prices(builder->goal, &debt, ids_span(&builder->rules));
    VEC_PUSH(builder->goal->debts, debt);
}

/* Two positions with one mark, which only one class may bear. */
static void add_together(Builder *builder, Need need) {
    uint32_t mark = builder->goal->label_count++;
    add_debt(builder, need, 0, 1, mark);
    add_debt(builder, need, 1, 2, mark);
    Limit *limit = new_limit(builder, 1);
    VEC_PUSH(limit->classes, (ClassCost){mark, 1});
    memset(limit->felt, true, builder->states);
}

static void add_need(Builder *builder, Need need) {
    Goal *goal = builder->goal;
    switch (need.kind) {

    case NEED_DIFFERENT:
        add_different(builder, need);
        break;
    case NEED_AT_MOST:
        if (need.bound > 0)
            add_limit(builder, need);
        break;
    case NEED_POSITIONS:
        add_debt(builder, need, 0, need.part_count, NONE);
        break;
    case NEED_CLASSES:
        add_clash(goal, goal->label_count, goal->label_count);
        add_debt(builder, need, 0, 1, goal->label_count++);
        break;
    case NEED_APART:
        add_clash(goal, goal->label_count, goal->label_count + 1);
        add_debt(builder, need, 0, 1, goal->label_count++);
        add_debt(builder, need, 1, 2, goal->label_count++);
        break;
    case NEED_TOGETHER:
        add_together(builder, need);
        break;
    }
}

static void find_harmless_runs(Builder *builder) {
    Goal *goal = builder->goal;
    const Automaton *automaton = &goal->instance->automaton;
    mark_above(automaton, builder->keep, builder->unique);
    goal->repeatable = per_state(builder, sizeof(bool));
    for (uint32_t q = 0; q < builder->states; q++)
        goal->repeatable[q] = !builder->unique[q];
    bool *unseen = NEW(bool, automaton->rules.len);
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        unseen[r] = builder->keep[r] && goal_rule(goal, r)->test_count == 0 &&
                    !builder->seen[goal_rule(goal, r)->target];
    goal->unseen = smallest_runs(automaton, unseen);
    free(unseen);
}

static void find_nesting(Builder *builder) {
    Components components = components_of(&builder->goal->instance->automaton, builder->keep);
    builder->goal->nests = per_state(builder, sizeof(bool));
    for (uint32_t q = 0; q < builder->states; q++)
        builder->goal->nests[q] = components.cyclic[components.of[q]];
    components_free(&components);
}

Goal *goal_new(const Instance *instance, const Needs *needs, Span chosen, Budget *budget) {
    Goal *goal = NEW(Goal, 1);
    goal->instance = instance;
    goal->budget = budget;
    uint32_t states = automaton_states(&instance->automaton);
    Builder builder = {.goal = goal,
                       .needs = needs,
                       .states = states,
                       .keep = NEW(bool, instance->automaton.rules.len),
                       .label_of = mem_nones(table_size(&needs->sets)),
                       .seen = NEW(bool, states),
                       .unique = NEW(bool, states)};
    forbid_states(&builder, chosen);
    order_rules(&builder);
    goal->low = extremes(&builder, NULL, NONE, false);
    goal->high = extremes(&builder, NULL, NONE, true);
    goal->dead = per_state(&builder, sizeof(bool));
    for (uint32_t n = 0; n < chosen.len; n++)
        add_need(&builder, need_at(needs, chosen.at[n]));
    groups_close(&goal->labels, states);
    goal->label_words = bits_words(goal->label_count);
    find_harmless_runs(&builder);
    find_nesting(&builder);
    goal_sort_constants(goal, builder.keep);
    VEC_FREE(builder.rules);
    free(builder.keep);
    free(builder.label_of);
    free(builder.seen);
    free(builder.unique);
    return goal;
}

void goal_free(Goal *goal) {
    for (uint32_t l = 0; l < goal->limits.len; l++)
        VEC_FREE(goal->limits.at[l].classes);
    groups_free(&goal->rules);
    VEC_FREE(goal->finals);
    smallest_free(&goal->smallest);
    smallest_free(&goal->unseen);
    classes_free(&goal->classes);
    VEC_FREE(goal->constants);
    table_free(&goal->leaves);
    VEC_FREE(goal->leaf_symbol);
    groups_free(&goal->labels);
    VEC_FREE(goal->clashes);
    VEC_FREE(goal->limits);
    VEC_FREE(goal->debts);
    table_free(&goal->kind_keys);
    VEC_FREE(goal->kinds);
    VEC_FREE(goal->key);
    arena_free(&goal->arena);
    table_free(&goal->strangers);
    free(goal);
}
