#include "transform/reduce/counters.h"

#include "automata/copies.h"
#include "transform/reduce/sums.h"

/* Choices of children that lead to no rule count towards the limit too, at this discount. Each
 * evaluates the constraint, so under a long one it counts as several steps. */
enum { STEPS_PER_SIZE = 16, CONDITIONS_PER_STEP = 8 };

typedef struct {
    const Instance *old;
    SizeLimit *limit;
    Sums sums;
    Instance *made;
    Table states; /* (old state, values...) */
    Ids *copies;  /* by old state: its new states whose turn has come */
    uint64_t size, steps;
    Ids children, choice; /* by child of the rule at hand */
    Ids partial;          /* a row of values before each child, and one after the last */
    Text name;
} Counting;

static uint32_t state_for(Counting *counting, uint32_t old, const uint32_t *values) {
    Span row = {values, counting->sums.cap.len};
    uint32_t state = table_add_joined(&counting->states, KEY(old), row);
    if (state < instance_states(counting->made))
        return state;
    text_clear(&counting->name);
    text_add(&counting->name, state_name(counting->old, old));
    for (uint32_t sum = 0; sum < row.len; sum++) {
        text_format(&counting->name, "%c%u", sum ? '_' : '@', values[sum]);
        counting->limit->passed |= values[sum] == SUM_OVERFLOW;
    }
    counting->steps += (uint64_t)row.len * STEPS_PER_SIZE;
    instance_fresh_state(counting->made, text_string(&counting->name));
    counting->made->automaton.final.at[state] =
        counting->old->automaton.final.at[old] && sums_allow(&counting->sums, values, false);
    return state;
}

static uint32_t *row_before(const Counting *counting, uint32_t child) {
    return counting->partial.at + (size_t)child * counting->sums.cap.len;
}

static bool may_go_on(Counting *counting) {
    counting->steps += 1 + counting->sums.counted.conds.len / CONDITIONS_PER_STEP;
    return size_allowed(counting->limit, MAX(counting->size, counting->steps / STEPS_PER_SIZE));
}

/* Starts the rows with what the rule's own position adds. Returns whether that is allowed. */
static bool start_rule(Counting *counting, const Rule *rule) {
    Sums *sums = &counting->sums;
    uint64_t rows = ((uint64_t)rule->arity + 1) * sums->cap.len;
    if (!may_go_on(counting) || !size_allowed(counting->limit, rows / STEPS_PER_SIZE))
        return false;
    VEC_RESIZE(counting->children, rule->arity);
    VEC_RESIZE(counting->choice, (size_t)rule->arity + 1);
    VEC_RESERVE(counting->partial, rows + 1);
    uint32_t *row = row_before(counting, 0);
    memset(row, 0, sums->cap.len * sizeof *row);
    Span weights = groups_get(&sums->weights, rule->target);
    for (uint32_t i = 0; i < weights.len; i += 2)
        sums_raise(sums, row, weights.at[i], weights.at[i + 1]);
    counting->choice.at[0] = 0;
    return sums_allow(sums, row, true);
}

/* Puts a state at a child. Returns whether the sums so far are allowed. */
static bool place(Counting *counting, uint32_t child, uint32_t state) {
    const uint32_t *before = row_before(counting, child);
    const uint32_t *values = table_tail(&counting->states, state, 1).at;
    uint32_t *after = row_before(counting, child + 1);
    for (uint32_t sum = 0; sum < counting->sums.cap.len; sum++) {
        after[sum] = before[sum];
        sums_raise(&counting->sums, after, sum, values[sum]);
    }
    counting->children.at[child] = state;
    return sums_allow(&counting->sums, after, true);
}

static void copy_rule(Counting *counting, const Rule *rule, uint32_t first) {
    uint32_t depth = start_rule(counting, rule); /* one more than the child being chosen */
    while (depth > 0 && may_go_on(counting)) {
        uint32_t child = depth - 1;
        if (child == rule->arity) {
            Rule copy = *rule;
            copy.children = counting->children.at;
            copy.target = state_for(counting, rule->target, row_before(counting, child));
            automaton_add_rule(&counting->made->automaton, copy);
            counting->size += (uint64_t)rule->arity + 1;
            depth--;
            continue;
        }
        Span states = child_choices(counting->copies, rule, first, child);
        if (counting->choice.at[child] == states.len)
            depth--;
        else if (place(counting, child, states.at[counting->choice.at[child]++]))
            counting->choice.at[depth++] = 0;
    }
}

static void saturate(Counting *counting) {
    const Automaton *automaton = &counting->old->automaton;
    Groups uses = {0}; /* by state: pairs of a rule and a child */
    for (uint32_t r = 0; r < automaton->rules.len; r++) {
        const Rule *rule = &automaton->rules.at[r];
        for (uint32_t i = 0; i < rule->arity; i++) {
            groups_add(&uses, rule->children[i], r);
            groups_add(&uses, rule->children[i], i);
        }
        if (rule->arity == 0)
            copy_rule(counting, rule, NONE);
    }
    groups_close(&uses, automaton_states(automaton));
    for (uint32_t state = 0; state < table_size(&counting->states) && may_go_on(counting);
         state++) {
        uint32_t old = table_key(&counting->states, state).at[0];
        VEC_PUSH(counting->copies[old], state);
        Span places = groups_get(&uses, old);
        for (uint32_t i = 0; i < places.len; i += 2)
            copy_rule(counting, &automaton->rules.at[places.at[i]], places.at[i + 1]);
    }
    groups_free(&uses);
}

static Counted finished(const Counting *counting) {
    Counted counted = {.instance = counting->made};
    instance_inherit(counted.instance, counting->old, &counting->states, &counting->sums.rest,
                     &counted.origin);
    return counted;
}

bool counters_into_states(const Instance *instance, SizeLimit *limit, Counted *counted) {
    Counting counting = {.old = instance,
                         .limit = limit,
                         .sums = sums_of(instance),
                         .made = instance_new(instance->name),
                         .copies = NEW(Ids, instance_states(instance))};
    saturate(&counting);
    bool fine = may_go_on(&counting);
    *counted = fine ? finished(&counting) : (Counted){0};
    if (!fine)
        instance_free(counting.made);
    lists_free(counting.copies, instance_states(instance));
    sums_free(&counting.sums);
    table_free(&counting.states);
    VEC_FREE(counting.children);
    VEC_FREE(counting.choice);
    VEC_FREE(counting.partial);
    text_free(&counting.name);
    return fine;
}

void counted_free(Counted *counted) {
    instance_free(counted->instance);
    VEC_FREE(counted->origin);
    counted->instance = NULL;
}
