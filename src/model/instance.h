/* An instance: an automaton with its names, its theory and its global constraint. */
#ifndef TABG_MODEL_INSTANCE_H
#define TABG_MODEL_INSTANCE_H

#include "model/answer.h"
#include "model/automaton.h"
#include "model/constraint.h"
#include "model/hedge.h"
#include "model/signature.h"
#include "model/theory.h"

typedef struct {
    char *name;
    Signature signature;
    Names states;
    Automaton automaton; /* of a hedge automaton, only the final states */
    bool unranked;       /* then the rules are in `hedge`, and there are no equations */
    Hedge hedge;
    Theory theory;
    Constraint constraint; /* always finished */
} Instance;

/* An instance with no states and the constraint `true`. */
Instance *instance_new(const char *name);

/* The number of the state of that name, which is added if it is new. */
uint32_t instance_state(Instance *instance, const char *name);

/* A new state, named `wish` if that is free. */
uint32_t instance_fresh_state(Instance *instance, const char *wish);

/* A new state, named after its number. All the others must have been named so. */
uint32_t instance_numbered_state(Instance *instance);

static inline uint32_t instance_states(const Instance *instance) {
    return names_size(&instance->states);
}

static inline const char *state_name(const Instance *instance, uint32_t state) {
    return names_get(&instance->states, state);
}

/* Replaces the constraint by `constraint`, finished at `root`. Takes it and leaves it zeroed. */
void instance_constrain(Instance *instance, Constraint *constraint, uint32_t root);

/* The copies of each state of `old`, where a key of `copies` starts with the state that it is a
 * copy of. Unless it is NULL, `origins` gets that state for each copy. */
Groups copies_by_state(const Instance *old, const Table *copies, Ids *origins);

/* Completes an instance whose states are such copies. It gets the signature and the theory of
 * `old`, and `constraint` with each state replaced by its copies. */
void instance_inherit(Instance *instance, const Instance *old, const Table *copies,
                      const Constraint *constraint, Ids *origins);

/* A copy with the same numbers for states and symbols, and the ranked rules that `keep` marks,
 * or all of them if it is NULL. */
Instance *instance_copy(const Instance *instance, const bool *keep);

bool instance_has_constraint(const Instance *instance);
/* Whether it has a test or a constraint. */
bool instance_is_constrained(const Instance *instance);

/* Accepts NULL. */
void instance_free(Instance *instance);

#endif
