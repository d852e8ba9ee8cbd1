#include "engine/construct/blueprint.h"

#include "encode/parikh/arithmetic.h"
#include "model/conjuncts.h"

enum { MOST_WEIGHT = 1 << 20 };

typedef struct {
    Blueprint *blueprint;
    const Relaxation *relaxation;
    Smt *smt;
    const Census *census;
} Reading;

static void give_role(const Reading *reading, uint32_t column, Role role) {
    Span states = table_key(&reading->census->columns, column);
    for (uint32_t i = 0; i < states.len; i++) {
        Role *own = &reading->blueprint->roles[states.at[i]];
        *own = (Role){own->pinned || role.pinned, own->exact || role.exact, own->key || role.key,
                      own->scarce || role.scarce};
    }
}

static uint32_t value_of(const Reading *reading, Expr expr) {
    uint64_t value = smt_clamped(reading->smt, expr);
    return (uint32_t)MIN(value, NONE - 1);
}

static void read_inequality(const Reading *reading, const Cond *cond, Literal literal) {
    Blueprint *blueprint = reading->blueprint;
    bool natural = cond_is_natural(cond);
    bool at_most = cond->relation == (literal.value ? REL_LE : REL_GE),
         at_least = cond->relation == (literal.value ? REL_GE : REL_LE);
    if (literal_caps(cond, literal.value)) {
        VEC_PUSH(blueprint->upper_bounds, literal.cond);
        cond_weigh(reading->census->constraint, cond, MOST_WEIGHT, blueprint->weights);
    }
    for (uint32_t i = 0; i < cond->sum.len; i++) {
        const Summand *summand = &cond->sum.at[i];
        bool positive = mpz_sgn(summand->coefficient) > 0;
        bool fewer_harm = !(positive ? at_most : at_least),
             more_harm = !(positive ? at_least : at_most);
        give_role(reading, summand->set,
                  (Role){.pinned = fewer_harm,
                         .exact = more_harm && !summand->distinct && !(natural && at_most),
                         .scarce = more_harm && summand->distinct});
        if (!summand->distinct)
            continue;
        ClassBound bound = {summand->set,
                            value_of(reading, reading->relaxation->distinct[summand->set])};
        if (fewer_harm)
            VEC_PUSH(blueprint->floors, bound);
        if (more_harm)
            VEC_PUSH(blueprint->ceilings, bound);
    }
}

static void read_comparison(const Reading *reading, const Cond *cond, Literal literal) {
    Blueprint *blueprint = reading->blueprint;
    uint32_t extra = reading->census->extra[literal.cond];
    bool left = value_of(reading, reading->relaxation->positions[cond->left]) > 0;
    bool right = value_of(reading, reading->relaxation->positions[cond->right]) > 0;
    if (!literal.value) {
        give_role(reading, cond->left, (Role){.pinned = true});
        give_role(reading, cond->right, (Role){.pinned = true});
        if (cond->kind == COND_EQUAL)
            VEC_PUSH(blueprint->floors, (ClassBound){extra, 2});
    } else if (cond->kind == COND_DIFFERENT) {
        VEC_PUSH(blueprint->differences, literal.cond);
        give_role(reading, extra, (Role){.key = true});
    } else if (left == right || cond->left == cond->right) {
        VEC_PUSH(blueprint->ceilings, (ClassBound){extra, 1});
        give_role(reading, extra, (Role){.scarce = true});
    } else {
        VEC_PUSH(blueprint->ceilings, (ClassBound){left ? cond->right : cond->left, 0});
        give_role(reading, left ? cond->right : cond->left, (Role){.scarce = true});
    }
}

Blueprint blueprint_of(const Relaxation *relaxation, Smt *smt, const Census *census) {
    const Refinement *refinement = relaxation->refinement;
    const Constraint *constraint = &refinement->instance->constraint;
    Blueprint blueprint = {.refinement = refinement,
                           .counts = flow_model(&relaxation->flow, smt),
                           .most_classes = mem_nones(automaton_states(&refinement->grammar)),
                           .weights = NEW(uint32_t, instance_states(refinement->instance)),
                           .roles = NEW(Role, instance_states(refinement->instance))};
    Reading reading = {&blueprint, relaxation, smt, census};
    Literals needed = model_implicant(smt, constraint, relaxation->conds);
    for (uint32_t l = 0; l < needed.len; l++) {
        const Cond *cond = &constraint->conds.at[needed.at[l].cond];
        (cond->kind == COND_LINEAR ? read_inequality : read_comparison)(&reading, cond,
                                                                        needed.at[l]);
    }
    for (uint32_t s = 0; s < automaton_states(&refinement->grammar); s++)
        if (refinement->type_of.at[s] != NONE && blueprint.roles[refinement->state_of.at[s]].scarce)
            blueprint.most_classes[s] = value_of(&reading, relaxation->classes[s]);
    VEC_FREE(needed);

    return blueprint;
}

void blueprint_free(Blueprint *blueprint) {
    rule_counts_free(&blueprint->counts);
    free(blueprint->most_classes);
    free(blueprint->roles);
    free(blueprint->weights);
    VEC_FREE(blueprint->differences);
    VEC_FREE(blueprint->upper_bounds);
    VEC_FREE(blueprint->floors);
    VEC_FREE(blueprint->ceilings);
    *blueprint = (Blueprint){0};
}

double blueprint_faults(const Blueprint *blueprint, const Census *census) {
    double faults = census->broken;
    for (uint32_t i = 0; i < blueprint->differences.len; i++)
        faults += census->conflicts[blueprint->differences.at[i]];
    for (uint32_t i = 0; i < blueprint->upper_bounds.len; i++) {
        double excess = census_excess(census, blueprint->upper_bounds.at[i]);
        faults += MAX(excess, 0);
    }
    for (uint32_t i = 0; i < blueprint->ceilings.len; i++) {
        ClassBound ceiling = blueprint->ceilings.at[i];
        faults += census->distinct[ceiling.column] -
                  MIN(census->distinct[ceiling.column], ceiling.classes);
    }
    return faults;
}
