#include "model/instance.h"

Instance *instance_new(const char *name) {
    Instance *instance = NEW(Instance, 1);
    instance->name = mem_string(name);
    cond_constant(&instance->constraint, true);
    return instance;
}

uint32_t instance_state(Instance *instance, const char *name) {
    uint32_t state = names_add(&instance->states, name);
    if (state == automaton_states(&instance->automaton))
        automaton_add_state(&instance->automaton);
    return state;
}

uint32_t instance_fresh_state(Instance *instance, const char *wish) {
    names_add_fresh(&instance->states, wish);
    return automaton_add_state(&instance->automaton);
}

void instance_constrain(Instance *instance, Constraint *constraint, uint32_t root) {
    constraint_finish(constraint, root);
    constraint_free(&instance->constraint);
    instance->constraint = *constraint;
    *constraint = (Constraint){0};
}

uint32_t instance_numbered_state(Instance *instance) {
    char name[16];
    (void)snprintf(name, sizeof name, "q%u", instance_states(instance));
    return instance_state(instance, name);
}

Groups copies_by_state(const Instance *old, const Table *copies, Ids *origins) {
    Groups images = {0};
    for (uint32_t copy = 0; copy < table_size(copies); copy++) {
        groups_add(&images, table_key(copies, copy).at[0], copy);
        if (origins)
            VEC_PUSH(*origins, table_key(copies, copy).at[0]);
    }
    groups_close(&images, instance_states(old));
    return images;
}

void instance_inherit(Instance *instance, const Instance *old, const Table *copies,
                      const Constraint *constraint, Ids *origins) {
    Groups images = copies_by_state(old, copies, origins);
    Constraint own = constraint_copy(constraint, &images);
    instance_constrain(instance, &own, constraint_root(&own));
    instance->signature = signature_copy(&old->signature);
    instance->theory = theory_copy(&old->theory);
    groups_free(&images);
}

Instance *instance_copy(const Instance *instance, const bool *keep) {
    Instance *copy = NEW(Instance, 1);
    *copy = (Instance){.name = mem_string(instance->name),
                       .signature = signature_copy(&instance->signature),
                       .states = names_copy(&instance->states),
                       .automaton = automaton_copy(&instance->automaton, keep),
                       .unranked = instance->unranked,
                       .hedge = hedge_copy(&instance->hedge),
                       .theory = theory_copy(&instance->theory),
                       .constraint = constraint_copy(&instance->constraint, NULL)};
    return copy;
}

void instance_free(Instance *instance) {
    if (instance == NULL)
        return;
    free(instance->name);
    signature_free(&instance->signature);
    names_free(&instance->states);
    automaton_free(&instance->automaton);
    hedge_free(&instance->hedge);
    theory_free(&instance->theory);
    constraint_free(&instance->constraint);
    free(instance);
}

bool instance_has_constraint(const Instance *instance) {
    return instance->constraint.conds.at[constraint_root(&instance->constraint)].kind != COND_TRUE;
}

bool instance_is_constrained(const Instance *instance) {
    return automaton_has_tests(&instance->automaton) || instance_has_constraint(instance);
}
