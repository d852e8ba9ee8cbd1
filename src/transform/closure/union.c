#include "transform/closure/union.h"

#include "automata/words/regex_build.h"
#include "model/conjuncts.h"
#include "transform/closure/common_ground.h"

/* The value of each condition on a run that has none of the constraint's states. */
static bool *values_on_foreign_runs(const Constraint *constraint) {
    bool *values = NEW(bool, constraint->conds.len);
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        values[c] =
            cond->kind != COND_LINEAR || relation_holds(cond->relation, -mpz_sgn(cond->bound));
    }
    constraint_evaluate(constraint, values);
    return values;
}

/* Makes the conjuncts that fail on foreign runs depend on an occurrence of one of `finals`. */
static void confine(Constraint *constraint, Span finals) {
    bool *harmless = values_on_foreign_runs(constraint);
    Ids all = constraint_conjuncts(constraint), kept = {0}, guarded = {0};
    for (uint32_t i = 0; i < all.len; i++)
        ids_append(harmless[all.at[i]] ? &kept : &guarded, KEY(all.at[i]));
    uint32_t foreign = cond_count(constraint, constraint_set(constraint, finals), false, REL_EQ, 0);
    uint32_t own = cond_and(constraint, ids_span(&guarded));
    VEC_PUSH(kept, cond_or(constraint, KEY(foreign, own)));
    constraint_conjoin(constraint, &kept);
    VEC_FREE(all);
    VEC_FREE(kept);
    VEC_FREE(guarded);
    free(harmless);
}

static void add_rules(Automaton *to, const Automaton *from, const uint32_t *symbols,
                      const uint32_t *states) {
    Ids children = {0};
    for (uint32_t r = 0; r < from->rules.len; r++) {
        Rule rule = from->rules.at[r];
        VEC_RESIZE(children, rule.arity);
        for (uint32_t i = 0; i < rule.arity; i++)
            children.at[i] = states[rule.children[i]];
        rule.children = children.at;
        rule.symbol = symbols ? symbols[rule.symbol] : rule.symbol;
        rule.target = states[rule.target];
        automaton_add_rule(to, rule);
    }
    VEC_FREE(children);
}

void union_add(Union *sides, const Instance *side, const uint32_t *symbols) {
    Instance *whole = sides->instance;
    uint32_t *states = NEW(uint32_t, instance_states(side));
    Groups images = {0};
    Ids finals = {0};
    for (uint32_t q = 0; q < instance_states(side); q++) {
        states[q] = instance_fresh_state(whole, state_name(side, q));
        groups_add(&images, q, states[q]);
        VEC_LAST(whole->automaton.final) = side->automaton.final.at[q];
        if (side->automaton.final.at[q])
            VEC_PUSH(finals, states[q]);
    }
    groups_close(&images, instance_states(side));
    if (side->unranked)
        hedge_import(&whole->hedge, &side->hedge, symbols, states);
    else
        add_rules(&whole->automaton, &side->automaton, symbols, states);
    Constraint own = constraint_copy(&side->constraint, &images);
    confine(&own, ids_span(&finals));
    VEC_PUSH(sides->conjuncts,
             constraint_import(&whole->constraint, &own, constraint_root(&own), NULL));
    constraint_free(&own);
    groups_free(&images);
    VEC_FREE(finals);
    free(states);
}

Instance *union_finish(Union *sides) {
    Instance *whole = sides->instance;
    constraint_conjoin(&whole->constraint, &sides->conjuncts);
    VEC_FREE(sides->conjuncts);
    sides->instance = NULL;
    return whole;
}

Instance *instance_union(const Instance *a, const Instance *b, Budget *budget, Error *error) {
    CommonGround ground;
    Instance *whole = NULL;
    if (common_ground(&ground, a, b, "or", budget, error)) {
        Union sides = {.instance = common_ground_take(&ground)};
        union_add(&sides, a, ground.symbols[0].at);
        union_add(&sides, b, ground.symbols[1].at);
        whole = union_finish(&sides);
    }
    common_ground_free(&ground);
    return whole;
}
