#include "encode/counting/tallest.h"

#include "automata/smallest.h"
#include "encode/counting/relaxation.h"
#include "model/conjuncts.h"

enum { MOST_LAYERS = 4096, MOST_WORK = 2000000, MOST_TABLES = 8, MOST_BITS = 1 << 15 };

typedef struct {
    const Instance *instance;
    Groups into;
    Components components;
    uint64_t work;
    mpz_t value;
} Layering;

/* Raises the entry of a rule's target if the rule gives more. Returns whether it did. */
static bool raise_by(Layering *layering, const Tallest *table, uint32_t layer, uint32_t r) {
    const Constraint *constraint = &layering->instance->constraint;
    const Rule *rule = &layering->instance->automaton.rules.at[r];
    size_t states = instance_states(layering->instance), entry = layer * states + rule->target;
    uint32_t step = span_contains(constraint_states(constraint, table->set), rule->target);
    layering->work += 1 + rule->arity;
    if (step > layer)
        return false;
    mpz_set_ui(layering->value,
               1U + span_contains(constraint_states(constraint, table->counted), rule->target));
    for (uint32_t i = 0; i < rule->arity; i++) {
        mpz_srcptr below = table->most + (layer - step) * states + rule->children[i];
        if (mpz_sgn(below) == 0)
            return false;
        mpz_add(layering->value, layering->value, below);
        mpz_sub_ui(layering->value, layering->value, 1);
    }
    if (mpz_cmp(layering->value, table->most + entry) <= 0)
        return false;
    mpz_set(table->most + entry, layering->value);
    layering->work += mpz_size(layering->value) / 4;
    table->rule[entry] = r;
    return true;
}

/* Returns false if a cycle that avoids S goes on raising the count, or it is too much work. */
static bool fill_layer(Layering *layering, const Tallest *table, uint32_t layer) {
    enum { MOST_PASSES = 12 };
    bool raised = true;
    for (int pass = 0; raised && pass < MOST_PASSES && layering->work < MOST_WORK; pass++) {
        raised = false;
        for (uint32_t i = 0; i < instance_states(layering->instance); i++) {
            Span rules = groups_get(&layering->into, layering->components.states.members[i]);
            for (uint32_t r = 0; r < rules.len; r++)
                if (mpz_sizeinbase(layering->value, 2) > MOST_BITS ||
                    raise_by(layering, table, layer, rules.at[r]))
                    raised = true;
        }
    }
    return !raised;
}

static void tallest_free(Tallest *table, const Instance *instance) {
    numbers_free(table->most, (size_t)table->layers * instance_states(instance));
    free(table->rule);
}

/* Whether each cycle that can be above T goes through S, and some cycle does. */
static bool is_limited_by(const Instance *instance, uint32_t set, uint32_t counted) {
    const Automaton *automaton = &instance->automaton;
    bool *above = NEW(bool, instance_states(instance)), *keep = NEW(bool, automaton->rules.len);
    constraint_mark_set(&instance->constraint, counted, above);
    mark_above(automaton, NULL, above);
    bool cyclic[2] = {false, false};
    for (int without = 0; without < 2; without++) {
        for (uint32_t r = 0; r < automaton->rules.len; r++)
            keep[r] = above[automaton->rules.at[r].target] &&
                      !(without && span_contains(constraint_states(&instance->constraint, set),
                                                 automaton->rules.at[r].target));
        Components components = components_of(automaton, keep);
        cyclic[without] = memchr(components.cyclic, 1, components.count) != NULL;
        components_free(&components);
    }
    free(above);
    free(keep);
    return cyclic[0] && !cyclic[1];
}

static void add_tables(Layering *layering, uint32_t set, uint32_t layers, Span counted,
                       TallestTables *tables) {
    const Instance *instance = layering->instance;
    size_t entries = (size_t)layers * instance_states(instance);
    for (uint32_t i = 0;
         i < counted.len && tables->len < MOST_TABLES && layering->work + entries < MOST_WORK;
         i++) {
        layering->work += 16 * (uint64_t)instance->automaton.rules.len;
        if (!is_limited_by(instance, set, counted.at[i]))
            continue;
        Tallest table = {set, counted.at[i], layers, numbers_new(entries), NEW(uint32_t, entries)};
        uint32_t filled = 0;
        mpz_set_ui(layering->value, 0);
        while (filled < layers && fill_layer(layering, &table, filled))
            filled++;
        if (filled == layers)
            VEC_PUSH(*tables, table);
        else
            tallest_free(&table, instance);
    }
}

TallestTables tallest_tables(const Instance *instance) {
    const Constraint *constraint = &instance->constraint;
    Layering layering = {instance, automaton_rules_into(&instance->automaton),
                         .components = components_of(&instance->automaton, NULL)};
    mpz_init(layering.value);
    Ids counted = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++)
        for (uint32_t i = 0; i < constraint->conds.at[c].sum.len; i++)
            if (!constraint->conds.at[c].sum.at[i].distinct)
                VEC_PUSH(counted, constraint->conds.at[c].sum.at[i].set);
    ids_make_set(&counted);
    Literals forced = {0};
    constraint_forced(constraint, &forced);
    TallestTables tables = {0};
    for (uint32_t l = 0; l < forced.len; l++) {
        const Cond *cond = &constraint->conds.at[forced.at[l].cond];
        for (uint32_t i = 0; i < cond->sum.len; i++) {
            uint64_t most = summand_most(cond, forced.at[l].value, &cond->sum.at[i]);
            if (cond->sum.at[i].distinct && most < MOST_LAYERS)
                add_tables(&layering, cond->sum.at[i].set, (uint32_t)most + 1, ids_span(&counted),
                           &tables);
        }
    }
    VEC_FREE(forced);
    VEC_FREE(counted);
    mpz_clear(layering.value);
    groups_free(&layering.into);
    components_free(&layering.components);
    return tables;
}

void tallest_tables_free(TallestTables *tables, const Instance *instance) {
    for (uint32_t t = 0; t < tables->len; t++)
        tallest_free(&tables->at[t], instance);
    VEC_FREE(*tables);
}

/* The entry of the final state with the most. */
static size_t best_root(const Instance *instance, const Tallest *table, uint32_t layer) {
    size_t first = (size_t)layer * instance_states(instance), best = SIZE_MAX;
    for (uint32_t q = 0; q < instance_states(instance); q++)
        if (instance->automaton.final.at[q] &&
            (best == SIZE_MAX || mpz_cmp(table->most + first + q, table->most + best) > 0))
            best = first + q;
    return best;
}

/* Each entry is a state of an automaton, with its one rule. */
Run tallest_run(const Instance *instance, const Tallest *table, uint32_t layer) {
    uint32_t states = instance_states(instance), root = (uint32_t)best_root(instance, table, layer);
    if (mpz_sgn(table->most + root) == 0)
        return (Run){0};
    Automaton chosen = {0};
    Ids children = {0};
    VEC_RESIZE(chosen.final, ((size_t)layer + 1) * states);
    chosen.final.at[root] = true;
    for (uint32_t entry = 0; entry < chosen.final.len; entry++) {
        if (mpz_sgn(table->most + entry) == 0)
            continue;
        Rule rule = instance->automaton.rules.at[table->rule[entry]];
        uint32_t step =
            span_contains(constraint_states(&instance->constraint, table->set), rule.target);
        children.len = 0;
        for (uint32_t i = 0; i < rule.arity; i++)
            VEC_PUSH(children, (entry / states - step) * states + rule.children[i]);
        automaton_add_rule(&chosen, (Rule){rule.symbol, entry, rule.arity, 0, children.at, NULL});
    }

    children.len = 0;
    for (uint32_t entry = 0; entry < chosen.final.len; entry++)
        VEC_PUSH(children, entry % states);
    Run run = smallest_run_renamed(&chosen, children.at);
    VEC_FREE(children);
    automaton_free(&chosen);
    return run;
}

void relax_tallest(Relaxation *relaxation) {
    Formula *formula = relaxation->formula;
    const Instance *instance = relaxation->refinement->instance;
    TallestTables tables = tallest_tables(instance);
    formula_comment(formula, "With few classes, paths are short.");
    for (uint32_t t = 0; t < tables.len; t++) {
        const Tallest *table = &tables.at[t];
        for (uint32_t layer = 0; layer < table->layers; layer++)
            formula_imply(
                formula,
                expr_le(formula, relaxation->distinct[table->set], expr_small(formula, layer)),
                expr_lt(formula, relaxation->positions[table->counted],
                        expr_number(formula, table->most + best_root(instance, table, layer))));
    }
    tallest_tables_free(&tables, instance);
}
