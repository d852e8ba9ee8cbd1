#include "transform/reduce/synonyms.h"

typedef struct {
    Automaton made;
    SizeLimit *limit;
    Groups images; /* by old state: itself, then its synonyms */
    Ids mark_of;   /* by state; 0 for none, else the mark's index plus one */
    Ids room;      /* by such number: how many more places of the rule at hand may bear it */
    Ids states, choice;
    uint64_t size;
} Copying;

static void name_synonyms(Copying *copying, Instance *instance, Mark *marks, uint32_t count) {
    uint32_t old_states = instance_states(instance);
    for (uint32_t q = 0; q < old_states; q++)
        groups_add(&copying->images, q, q);
    VEC_RESIZE(copying->mark_of, old_states);
    VEC_PUSH(copying->room, NONE);
    Text name = {0};
    for (uint32_t m = 0; m < count && size_allowed(copying->limit, instance_states(instance));
         m++) {
        Span states = constraint_states(&instance->constraint, marks[m].set);
        VEC_PUSH(copying->room, marks[m].most);
        for (uint32_t i = 0; i < states.len; i++) {
            text_clear(&name);
            text_format(&name, "%s'", state_name(instance, states.at[i]));
            if (count > 1)
                text_format(&name, "%u", m + 1);
            uint32_t synonym = instance_fresh_state(instance, text_string(&name));
            instance->automaton.final.at[synonym] = instance->automaton.final.at[states.at[i]];
            groups_add(&copying->images, states.at[i], synonym);
            VEC_PUSH(copying->mark_of, m + 1);
            VEC_PUSH(marks[m].synonyms, synonym);
        }
    }
    text_free(&name);
    groups_close(&copying->images, old_states);
}

static uint32_t *room_for(const Copying *copying, uint32_t state) {
    return &copying->room.at[copying->mark_of.at[state]];
}

/* The places of a rule are its children, then its target. */
static void copy_rule(Copying *copying, const Rule *rule) {
    VEC_RESIZE(copying->states, (size_t)rule->arity + 1);
    VEC_RESIZE(copying->choice, (size_t)rule->arity + 2);
    uint32_t *states = copying->states.at, *choice = copying->choice.at, place = 0;
    choice[0] = 0;
    while (size_allowed(copying->limit, copying->size)) {
        if (place > rule->arity) {
            Rule copy = *rule;
            copy.children = states;
            copy.target = states[rule->arity];
            automaton_add_rule(&copying->made, copy);
            copying->size += place;
        } else {
            uint32_t old = place < rule->arity ? rule->children[place] : rule->target;
            Span images = groups_get(&copying->images, old);
            while (choice[place] < images.len && *room_for(copying, images.at[choice[place]]) == 0)
                choice[place]++;
            if (choice[place] < images.len) {
                states[place] = images.at[choice[place]++];
                --*room_for(copying, states[place]);
                choice[++place] = 0;
                continue;
            }
        }
        if (place == 0)
            return;
        ++*room_for(copying, states[--place]);
    }
}

bool add_synonyms(Instance *instance, Mark *marks, uint32_t count, SizeLimit *limit) {
    Copying copying = {.limit = limit};
    name_synonyms(&copying, instance, marks, count);
    for (uint32_t q = 0; q < instance_states(instance); q++)
        VEC_PUSH(copying.made.final, instance->automaton.final.at[q]);
    for (uint32_t r = 0; r < instance->automaton.rules.len; r++)
        copy_rule(&copying, &instance->automaton.rules.at[r]);
    automaton_free(&instance->automaton);
    instance->automaton = copying.made;
    /* Different sets stay different and none becomes empty, so nothing is folded or renumbered. */
    Constraint wider = constraint_copy(&instance->constraint, &copying.images);
    instance_constrain(instance, &wider, constraint_root(&wider));
    groups_free(&copying.images);
    VEC_FREE(copying.mark_of);
    VEC_FREE(copying.room);
    VEC_FREE(copying.states);
    VEC_FREE(copying.choice);
    return size_allowed(limit, copying.size);
}
