#include "encode/counting/cheapest.h"

#include "encode/counting/relaxation.h"
#include "model/conjuncts.h"

enum { MOST_WEIGHT = 20000, MOST_RUNS = 1 << 30, MOST_WORK = 20000000, MOST_TABLES = 16 };

/* The sets whose classes may be asked to be many. */
static Ids varied_sets(const Constraint *constraint) {
    Ids sets = {0};
    for (uint32_t c = 0; c < constraint->conds.len; c++) {
        const Cond *cond = &constraint->conds.at[c];
        if (cond->kind == COND_DIFFERENT && cond->left == cond->right)
            VEC_PUSH(sets, cond->left);
        for (uint32_t i = 0; i < cond->sum.len; i++)
            if (cond->sum.at[i].distinct && cond->relation != REL_LE)
                VEC_PUSH(sets, cond->sum.at[i].set);
    }
    ids_make_set(&sets);
    return sets;
}

typedef struct {
    const Automaton *automaton;
    Groups into, children; /* by state */
    Components components;
    uint64_t work;
} Tabler;

/* Takes a set into the table if it has weight below it and keeps clear of those that are taken.
 * `set_of` and `below` are by state. */
static void take_set(Tabler *tabler, Span states, const uint32_t *weights, uint32_t *set_of,
                     bool *below, uint32_t *count) {
    uint32_t all = automaton_states(tabler->automaton);
    bool *under = NEW(bool, all), clear = true, weighs = false;
    Ids children = groups_gather(&tabler->children, states);
    for (uint32_t i = 0; i < children.len; i++)
        under[children.at[i]] = true;
    groups_spread(&tabler->children, all, under);
    for (uint32_t q = 0; q < all; q++) {
        clear &= span_contains(states, q) ? !under[q] && !below[q] && !set_of[q]
                                          : !under[q] || !set_of[q];
        weighs |= under[q] && weights[q] > 0;
    }
    *count += clear && weighs;
    for (uint32_t q = 0; clear && weighs && q < all; q++) {
        below[q] |= under[q];
        set_of[q] = span_contains(states, q) ? *count : set_of[q];
    }
    tabler->work += all + tabler->automaton->rules.len;
    VEC_FREE(children);
    free(under);
}

/* A table while its rows are made. Each child of a rule has a slot, with the ways in which it and
 * the children before it have each weight. */
typedef struct {
    Tabler *tabler;
    Cheapest *table;
    uint32_t *index;    /* by state */
    VEC(uint64_t) ways; /* by weight, then by slot */
    uint32_t slots;
} Rows;

static uint64_t runs_at(const Rows *rows, uint32_t state, uint32_t weight) {
    return rows->table->runs.at[(size_t)weight * rows->table->states.len + rows->index[state]];
}

/* The ways in which a rule's children weigh so much together. */
static uint64_t children_weighing(Rows *rows, const Rule *rule, uint32_t slot, uint32_t weight) {
    uint64_t ways = weight == 0;
    for (uint32_t i = 0; i < rule->arity; i++) {
        ways = i == 0 ? runs_at(rows, rule->children[0], weight) : 0;
        for (uint32_t left = 0; i > 0 && left <= weight; left++)
            ways = saturated_sum(
                ways, saturated_product(rows->ways.at[(size_t)left * rows->slots + slot + i - 1],
                                        runs_at(rows, rule->children[i], weight - left)));
        rows->ways.at[(size_t)weight * rows->slots + slot + i] = ways;
        rows->tabler->work += i > 0 ? weight : 1;
    }
    return ways;
}

/* One pass over the row of a weight. Returns whether it changed. */
static bool count_runs(Rows *rows, uint32_t weight, uint64_t *most) {
    Cheapest *table = rows->table;
    bool changed = false;
    rows->tabler->work += table->states.len;
    for (uint32_t i = 0, slot = 0; i < table->states.len; i++) {
        Span rules = groups_get(&rows->tabler->into, table->states.at[i]);
        uint64_t runs = 0;
        for (uint32_t r = 0; r < rules.len; r++) {
            const Rule *rule = &rows->tabler->automaton->rules.at[rules.at[r]];
            if (table->weights.at[i] <= weight)
                runs = saturated_sum(
                    runs, children_weighing(rows, rule, slot, weight - table->weights.at[i]));
            slot += rule->arity;
            rows->tabler->work += 1 + rule->arity;
        }
        uint32_t *entry = &table->runs.at[(size_t)weight * table->states.len + i];
        changed |= *entry != runs;
        *entry = (uint32_t)MIN(runs, MOST_RUNS);
        *most = MAX(*most, runs);
    }
    return changed;
}

/* Adds rows until the runs of each set weigh more than `bound`, or those of a weight are too many.
 */
static void add_rows(Rows *rows, uint64_t bound) {
    Cheapest *table = rows->table;
    uint32_t width = table->states.len, rich = 0;
    uint64_t *spent = NEW(uint64_t, table->set_count + 1), most = 0;
    for (uint32_t weight = 0; rich < table->set_count && weight <= MIN(bound, MOST_WEIGHT);
         weight++) {
        VEC_RESIZE(table->runs, ((size_t)weight + 1) * width);
        VEC_RESIZE(rows->ways, ((size_t)weight + 1) * rows->slots);
        bool open = true;
        for (uint32_t pass = 0;
             open && pass <= width && rows->tabler->work < MOST_WORK && most < MOST_RUNS; pass++)
            open = count_runs(rows, weight, &most);
        if (open) {
            table->runs.len -= width;
            break;
        }
        for (uint32_t i = 0; i < width; i++) {
            uint64_t *own = &spent[table->sets.at[i]], before = *own;
            *own = saturated_sum(*own, weight * runs_at(rows, table->states.at[i], weight));
            rich += table->sets.at[i] > 0 && before <= bound && *own > bound;
        }
    }
    free(spent);
}

static Cheapest table_of(Tabler *tabler, const Constraint *constraint, const Cond *cond,
                         Span sets) {
    uint32_t states = automaton_states(tabler->automaton);
    uint32_t *weights = NEW(uint32_t, states), *set_of = NEW(uint32_t, states);
    bool *below = NEW(bool, states);
    cond_weigh(constraint, cond, MOST_WEIGHT, weights);
    Cheapest table = {0};
    for (uint32_t i = 0; i < sets.len && tabler->work < MOST_WORK; i++)
        take_set(tabler, constraint_states(constraint, sets.at[i]), weights, set_of, below,
                 &table.set_count);
    Rows rows = {tabler, &table, .index = NEW(uint32_t, states)};
    for (uint32_t i = 0; i < states; i++) {
        uint32_t q = tabler->components.states.members[i];
        if (!below[q] && !set_of[q])
            continue;
        rows.index[q] = table.states.len;
        rows.slots += groups_get(&tabler->children, q).len;
        VEC_PUSH(table.states, q);
        VEC_PUSH(table.weights, weights[q]);
        VEC_PUSH(table.sets, set_of[q]);
    }
    add_rows(&rows, number_clamped(cond->bound));
    VEC_FREE(rows.ways);
    free(rows.index);
    free(weights);
    free(set_of);
    free(below);
    return table;
}

static void cheapest_free(Cheapest *table) {
    VEC_FREE(table->states);
    VEC_FREE(table->weights);
    VEC_FREE(table->sets);
    VEC_FREE(table->runs);
}

CheapestTables cheapest_tables(const Instance *instance) {
    const Automaton *automaton = &instance->automaton;
    Tabler tabler = {automaton, automaton_rules_into(automaton),
                     .components = components_of(automaton, NULL)};
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        for (uint32_t i = 0; i < automaton->rules.at[r].arity; i++)
            groups_add(&tabler.children, automaton->rules.at[r].target,
                       automaton->rules.at[r].children[i]);
    groups_close(&tabler.children, automaton_states(automaton));
    Ids sets = varied_sets(&instance->constraint);
    Literals forced = {0};
    constraint_forced(&instance->constraint, &forced);
    CheapestTables tables = {0};
    for (uint32_t l = 0; l < forced.len && tables.len < MOST_TABLES && tabler.work < MOST_WORK;
         l++) {
        const Cond *cond = &instance->constraint.conds.at[forced.at[l].cond];
        if (sets.len == 0 || cond->kind != COND_LINEAR || !literal_caps(cond, forced.at[l].value))
            continue;
        Cheapest table = table_of(&tabler, &instance->constraint, cond, ids_span(&sets));
        if (table.runs.len > table.states.len)
            VEC_PUSH(tables, table);
        else
            cheapest_free(&table);
    }
    VEC_FREE(forced);
    VEC_FREE(sets);
    groups_free(&tabler.into);
    groups_free(&tabler.children);
    components_free(&tabler.components);
    return tables;
}

void cheapest_tables_free(CheapestTables *tables) {
    for (uint32_t t = 0; t < tables->len; t++)
        cheapest_free(&tables->at[t]);
    VEC_FREE(*tables);
}

/* Each class weighs at least w, but for what the runs below that weight fall short of it. */
static Expr weight_of_classes(Relaxation *relaxation, const Cheapest *table, uint32_t set) {
    Formula *formula = relaxation->formula;
    INVARIANT(table->states.len > 0);
    Ids states = {0};
    for (uint32_t i = 0; i < table->states.len; i++)
        if (table->sets.at[i] == set)
            VEC_PUSH(states, table->states.at[i]);
    Expr classes = classes_of_states(relaxation, ids_span(&states));
    Expr weight = expr_natural(formula, "weight of classes");
    uint32_t rows = table->runs.len / table->states.len;
    uint64_t lighter = 0, shortfall = 0;
    for (uint32_t w = 0; w <= rows && shortfall < INT64_MAX; w++) {
        uint64_t runs = w == rows;
        for (uint32_t i = 0; w < rows && i < table->states.len; i++)
            runs +=
                table->sets.at[i] == set ? table->runs.at[(size_t)w * table->states.len + i] : 0;
        if (runs > 0)
            formula_assert(
                formula,
                expr_le(formula, expr_product(formula, expr_small(formula, w), classes),
                        expr_sum(formula, KEY(weight, expr_small(formula, (long)shortfall)))));
        lighter += runs;
        shortfall = saturated_sum(shortfall, lighter);
    }
    VEC_FREE(states);
    return weight;
}

void relax_cheapest(Relaxation *relaxation) {
    Formula *formula = relaxation->formula;
    CheapestTables tables = cheapest_tables(relaxation->refinement->instance);
    formula_comment(formula, "Different terms weigh at least what the lightest runs do.");
    for (uint32_t t = 0; t < tables.len; t++) {
        const Cheapest *table = &tables.at[t];
        Ids needed = {0}, present = {0};
        for (uint32_t set = 1; set <= table->set_count; set++)
            VEC_PUSH(needed, weight_of_classes(relaxation, table, set));
        for (uint32_t i = 0; i < table->states.len; i++)
            VEC_PUSH(present, expr_product(formula, expr_small(formula, table->weights.at[i]),
                                           positions_of(relaxation, KEY(table->states.at[i]))));
        formula_assert(formula, expr_le(formula, expr_sum(formula, ids_span(&needed)),
                                        expr_sum(formula, ids_span(&present))));
        VEC_FREE(needed);
        VEC_FREE(present);
    }
    cheapest_tables_free(&tables);
}
