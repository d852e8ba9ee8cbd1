#include "transform/closure/exclude.h"

enum { OUTSIDE, INSIDE };

typedef struct {
    const Classes *classes;
    Instance *made;
    Table states; /* (state, OUTSIDE or INSIDE, sorted classes...) */
    Ids children;
    uint64_t size;
    SizeLimit *limit;
} Excluder;

static uint32_t split_state(Excluder *it, uint32_t state, uint32_t side, Span classes) {
    uint32_t own = table_add_joined(&it->states, KEY(state, side), classes);
    if (own == instance_states(it->made)) {
        instance_numbered_state(it->made);
        it->size += classes.len;
    }
    return own;
}

static uint32_t child_class(const Excluder *it, uint32_t member, uint32_t child) {
    return term_children(&it->classes->members, member).at[child];
}

/* The rule whose children before `end` are those of a member, whose child there is of none of the
 * classes, and whose later children are anything. */
static void add_rule(Excluder *it, Rule rule, uint32_t target, uint32_t member, uint32_t end,
                     Span avoided) {
    it->children.len = 0;
    for (uint32_t i = 0; i < rule.arity; i++) {
        uint32_t same = i < end ? child_class(it, member, i) : UNKNOWN_CLASS;
        VEC_PUSH(it->children,
                 same != UNKNOWN_CLASS
                     ? split_state(it, rule.children[i], INSIDE, KEY(same))
                     : split_state(it, rule.children[i], OUTSIDE, i == end ? avoided : (Span){0}));
    }
    rule.target = target;
    rule.children = it->children.at;
    automaton_add_rule(&it->made->automaton, rule);
    it->size += rule.arity + 1;
}

/* A term differs from the members at a first child. Those that agree before it are a group. */
static void add_differing(Excluder *it, const Rule *rule, uint32_t target, Span members) {
    if (members.len == 0) {
        add_rule(it, *rule, target, NONE, 0, (Span){0});
        return;
    }
    uint32_t *group = NEW(uint32_t, members.len), groups = 1;
    for (uint32_t child = 0; child < rule->arity && size_allowed(it->limit, it->size); child++) {
        if (child_class(it, members.at[0], child) == UNKNOWN_CLASS)
            continue;
        Ids *avoided = NEW(Ids, groups);
        uint32_t *example = NEW(uint32_t, groups);
        Table finer = {0};
        for (uint32_t m = 0; m < members.len; m++) {
            uint32_t class_id = child_class(it, members.at[m], child);
            VEC_PUSH(avoided[group[m]], class_id);
            example[group[m]] = members.at[m];
            group[m] = table_add(&finer, KEY(group[m], class_id));
        }
        for (uint32_t g = 0; g < groups; g++) {
            ids_make_set(&avoided[g]);
            add_rule(it, *rule, target, example[g], child, ids_span(&avoided[g]));
        }
        lists_free(avoided, groups);
        free(example);
        groups = table_size(&finer);
        table_free(&finer);
    }
    free(group);
}

static void add_rules(Excluder *it, const Rule *rule, uint32_t target) {
    Span classes = table_tail(&it->states, target, 2);
    Ids members = {0};
    for (uint32_t i = 0; i < classes.len; i++)
        for (uint32_t m = class_begin(it->classes, classes.at[i]);
             m < class_end(it->classes, classes.at[i]); m++)
            if (term_symbol(&it->classes->members, m) == rule->symbol)
                VEC_PUSH(members, m);
    if (table_key(&it->states, target).at[1] == OUTSIDE)
        add_differing(it, rule, target, ids_span(&members));
    else
        for (uint32_t m = 0; m < members.len; m++)
            add_rule(it, *rule, target, members.at[m], rule->arity, (Span){0});
    VEC_FREE(members);
}

Instance *instance_excluding(const Instance *instance, const Classes *classes, Span excluded,
                             Ids *origins, SizeLimit *limit) {
    const Automaton *automaton = &instance->automaton;
    Excluder it = {classes, instance_new(instance->name), .limit = limit};
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (automaton->final.at[q]) {
            uint32_t root = split_state(&it, q, OUTSIDE, excluded);
            it.made->automaton.final.at[root] = true;
        }
    Groups into = automaton_rules_into(automaton);
    for (uint32_t own = 0; own < table_size(&it.states) && size_allowed(limit, it.size); own++) {
        uint32_t state = table_key(&it.states, own).at[0];
        Span rules = groups_get(&into, state);
        for (uint32_t r = 0; r < rules.len && size_allowed(limit, it.size); r++)
            add_rules(&it, &automaton->rules.at[rules.at[r]], own);
    }
    instance_inherit(it.made, instance, &it.states, &instance->constraint, origins);
    groups_free(&into);
    table_free(&it.states);
    VEC_FREE(it.children);
    if (size_allowed(limit, it.size))
        return it.made;
    instance_free(it.made);
    return NULL;
}
