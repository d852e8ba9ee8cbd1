#include "runs/forest.h"

#include "automata/smallest.h"
#include "base/bits.h"

enum { MOST_UNREAD_WORDS = 1 << 24 };

Forest forest_start(const Instance *instance, Budget *budget) {
    return (Forest){.instance = instance,
                    .into = automaton_rules_into(&instance->automaton),
                    .classes = classes_start(&instance->theory, budget)};
}

void forest_free(Forest *forest) {
    groups_free(&forest->into);
    classes_free(&forest->classes);
    derivation_free(&forest->nodes);
    VEC_FREE(forest->facts);
    VEC_FREE(forest->below);
    VEC_FREE(forest->unread_at);
    VEC_FREE(forest->unread);
}

uint32_t forest_node(Forest *forest, uint32_t rule, Span children) {
    const Rule *at = &forest->instance->automaton.rules.at[rule];
    uint32_t node = derivation_add(&forest->nodes, rule, at->target, children);
    if (node < forest->facts.len)
        return node;
    NodeFacts facts = {.size = 1};
    children = node_children(forest, node);
    VEC_RESIZE(forest->below, children.len);
    for (uint32_t i = 0; i < children.len; i++) {
        forest->below.at[i] = node_class(forest, children.at[i]);
        facts.size = saturated_sum(facts.size, node_size(forest, children.at[i]));
    }
    facts.class_id = classes_of(&forest->classes, at->symbol, ids_span(&forest->below));
    facts.broken = !rule_tests_pass(at, forest->below.at);
    VEC_PUSH(forest->facts, facts);
    return node;
}

uint32_t forest_with_child(Forest *forest, uint32_t node, uint32_t slot, uint32_t child) {
    forest->below.len = 0;
    ids_append(&forest->below, node_children(forest, node));
    forest->below.at[slot] = child;
    return forest_node(forest, derivation_rule(&forest->nodes, node), ids_span(&forest->below));
}

Run forest_run(const Forest *forest, uint32_t root) {
    Run run =
        derivation_run(&forest->instance->automaton, derivation_extract(&forest->nodes, root));
    return run;
}

/* The node of the rule that fits, with one that passes its tests preferred. */
static uint32_t node_like(Forest *forest, uint32_t symbol, uint32_t state, Span children) {
    Span rules = groups_get(&forest->into, state);
    uint32_t node = NONE;
    for (uint32_t r = 0; r < rules.len && (node == NONE || forest->facts.at[node].broken); r++) {
        const Rule *rule = &forest->instance->automaton.rules.at[rules.at[r]];
        bool fits = rule->symbol == symbol;
        for (uint32_t i = 0; fits && i < children.len; i++)
            fits = rule->children[i] == node_state(forest, children.at[i]);
        if (fits)
            node = forest_node(forest, rules.at[r], children);
    }
    return node;
}

uint32_t forest_import(Forest *forest, const Run *run) {
    Ids image = {0}, children = {0};
    uint32_t last = 0;
    for (uint32_t node = 0; node < run_size(run) && last != NONE; node++) {
        Span below = run_children(run, node);
        ids_mapped(&children, below, image.at);
        last = node_like(forest, run_symbol(run, node), run_state(run, node), ids_span(&children));
        VEC_PUSH(image, last);
    }
    VEC_FREE(image);
    VEC_FREE(children);
    return last;
}

uint32_t *forest_smallest(Forest *forest) {
    const Automaton *automaton = &forest->instance->automaton;
    Smallest smallest = smallest_runs(automaton, NULL);
    uint32_t *node = mem_nones(automaton_states(automaton));
    Ids children = {0};
    for (uint32_t i = 0; i < smallest.order.len; i++) {
        uint32_t q = smallest.order.at[i];
        const Rule *rule = &automaton->rules.at[smallest.rule[q]];
        ids_mapped(&children, rule_children(rule), node);
        node[q] = forest_node(forest, smallest.rule[q], ids_span(&children));
    }
    VEC_FREE(children);
    smallest_free(&smallest);
    return node;
}

/* A goal (state, class) being worked on. Its ways are the pairs of a rule and a member. */
typedef struct {
    uint32_t goal, first_way, tried, child;
} Attempt;

typedef struct {
    Forest *forest;
    Rng *rng;
    Table goals;
    Ids found; /* by goal: its node, or NONE */
    VEC(Attempt) stack;
    Ids children;
} Relabelling;

static uint32_t ways_of(const Forest *forest, Span goal) {
    uint32_t members =
        class_end(&forest->classes, goal.at[1]) - class_begin(&forest->classes, goal.at[1]);
    return (uint32_t)MIN((uint64_t)members * groups_get(&forest->into, goal.at[0]).len, NONE);
}

static bool is_unread(const Forest *forest, uint32_t state, uint32_t class_id) {
    return class_id < forest->unread_at.len && forest->unread_at.at[class_id] &&
           bits_has(forest->unread.at + forest->unread_at.at[class_id] - 1, state);
}

static void note_unread(Forest *forest, uint32_t state, uint32_t class_id) {
    VEC_RESIZE(forest->unread_at, classes_size(&forest->classes));
    if (forest->unread_at.at[class_id] == 0) {
        if (forest->unread.len > MOST_UNREAD_WORDS)
            return;
        forest->unread_at.at[class_id] = forest->unread.len + 1;
        VEC_RESIZE(forest->unread,
                   forest->unread.len + bits_words(instance_states(forest->instance)));
    }
    bits_add(forest->unread.at + forest->unread_at.at[class_id] - 1, state);
}

/* The node of a goal, or NONE. A new goal is put on the stack, and has none for now. */
static uint32_t need(Relabelling *search, uint32_t state, uint32_t class_id) {
    if (is_unread(search->forest, state, class_id))
        return NONE;
    uint32_t goal = table_add(&search->goals, KEY(state, class_id));
    if (goal == search->found.len) {
        VEC_PUSH(search->found, NONE);
        VEC_PUSH(search->stack,
                 (Attempt){goal,
                           rng_below(search->rng, ways_of(search->forest, KEY(state, class_id))), 0,
                           0});
    }
    return search->found.at[goal];
}

/* Works on the top attempt until it ends or needs a goal that is new. */
static void pursue(Relabelling *search) {
    Forest *forest = search->forest;
    uint32_t depth = search->stack.len;
    Attempt *attempt = &VEC_LAST(search->stack);
    Span goal = table_key(&search->goals, attempt->goal),
         rules = groups_get(&forest->into, goal.at[0]);
    for (uint32_t ways = ways_of(forest, goal); attempt->tried < ways;
         attempt->tried++, attempt->child = 0) {
        uint32_t way = (uint32_t)(((uint64_t)attempt->first_way + attempt->tried) % ways);
        uint32_t member = class_begin(&forest->classes, goal.at[1]) + way / rules.len,
                 r = rules.at[way % rules.len];
        const Rule *rule = &forest->instance->automaton.rules.at[r];
        Span below = term_children(&forest->classes.members, member);
        if (rule->symbol != term_symbol(&forest->classes.members, member) ||
            !rule_tests_pass(rule, below.at))
            continue;
        for (; attempt->child < rule->arity; attempt->child++)
            if (need(search, rule->children[attempt->child], below.at[attempt->child]) == NONE)
                break;
        if (search->stack.len > depth)
            return;
        if (attempt->child < rule->arity)
            continue;
        VEC_RESIZE(search->children, rule->arity);
        for (uint32_t i = 0; i < rule->arity; i++)
            search->children.at[i] = need(search, rule->children[i], below.at[i]);
        search->found.at[attempt->goal] = forest_node(forest, r, ids_span(&search->children));
        break;
    }
    if (search->found.at[attempt->goal] == NONE)
        note_unread(forest, goal.at[0], goal.at[1]);
    search->stack.len--;
}

uint32_t forest_run_on_class(Forest *forest, uint32_t state, uint32_t class_id, Rng *rng) {
    Relabelling search = {.forest = forest, .rng = rng};
    need(&search, state, class_id);
    while (search.stack.len)
        pursue(&search);
    uint32_t node = need(&search, state, class_id);
    table_free(&search.goals);
    VEC_FREE(search.found);
    VEC_FREE(search.stack);
    VEC_FREE(search.children);
    return node;
}
