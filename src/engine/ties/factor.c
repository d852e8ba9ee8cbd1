#include "engine/ties/factor.h"

#include "automata/graph.h"
#include "engine/ties/product.h"
#include "engine/ties/respell.h"

static void file_under(Groups *groups, Span states, uint32_t member) {
    for (uint32_t i = 0; i < states.len; i++)
        groups_add(groups, states.at[i], member);
}

FactorMaker factor_maker_start(TieSplit *split, const uint32_t *tie_of, const Literals *forced) {
    const Instance *instance = split->instance;
    const Constraint *constraint = &instance->constraint;
    FactorMaker maker = {.split = split,
                         .tie_of = tie_of,
                         .into = automaton_rules_into(&instance->automaton),
                         .respellings = NEW(Table, signature_size(&instance->signature))};
    maker.twin = automaton_twins(&instance->automaton);
    for (uint32_t set = 0; set < table_size(&constraint->sets); set++)
        if (split->counted[set])
            file_under(&maker.sets, constraint_states(constraint, set), set);
    for (uint32_t l = 0; l < forced->len; l++) {
        const Cond *cond = &constraint->conds.at[forced->at[l].cond];
        if (cond->kind != COND_DIFFERENT || !forced->at[l].value)
            continue;
        file_under(&maker.sides, constraint_states(constraint, cond->left), 2 * l);
        file_under(&maker.sides, constraint_states(constraint, cond->right), 2 * l + 1);
    }
    groups_close(&maker.sets, instance_states(instance));
    groups_close(&maker.sides, instance_states(instance));
    return maker;
}

void factor_maker_free(FactorMaker *maker) {
    for (uint32_t s = 0; s < signature_size(&maker->split->instance->signature); s++)
        table_free(&maker->respellings[s]);
    free(maker->respellings);
    free(maker->twin);
    groups_free(&maker->into);
    groups_free(&maker->sets);
    groups_free(&maker->sides);
    table_free(&maker->marks);
}

typedef struct {
    FactorMaker *maker;
    TieFactor factor;
    Table states;   /* (twin) */
    Table edges;    /* (target, counts, marks, children...) */
    Groups letters; /* by edge */
    Ids children, counts, marks;
} Draft;

static void add_child(Draft *draft, uint32_t state) {
    FactorMaker *maker = draft->maker;
    Span sides = groups_get(&maker->sides, state);
    for (uint32_t i = 0; i < sides.len; i++) {
        uint32_t pair = table_add(&maker->marks, KEY(draft->children.len, sides.at[i] / 2));
        VEC_PUSH(draft->marks, 2 * pair + sides.at[i] % 2);
    }
    ids_append(&draft->counts, groups_get(&maker->sets, state));
    VEC_PUSH(draft->children, table_add(&draft->states, KEY(maker->twin[state])));
}

static void add_spelling(Draft *draft, uint32_t target, uint32_t r, uint32_t letter, Span order) {
    TieSplit *split = draft->maker->split;
    TieFactor *factor = &draft->factor;
    draft->children.len = draft->counts.len = draft->marks.len = 0;
    for (uint32_t i = 0; i < order.len; i++)
        add_child(draft, split->instance->automaton.rules.at[r].children[order.at[i]]);
    ids_sort(&draft->counts);
    ids_sort(&draft->marks);
    TieEdge made = {table_add(&split->lists, ids_span(&draft->counts)),
                    table_add(&split->lists, ids_span(&draft->marks)),
                    table_key(&draft->states, target).at[0]};
    uint32_t edge = table_add_joined(&draft->edges, KEY(target, made.counts, made.marks),
                                     ids_span(&draft->children));
    if (edge == factor->edges.len)
        VEC_PUSH(factor->edges, made);
    if (table_add(&factor->spelt, KEY(edge, letter)) == factor->spelling.len) {
        VEC_PUSH(factor->spelling, table_add_joined(&split->spellings, KEY(r), order));
        groups_add(&draft->letters, edge, letter);
    }
    draft->maker->work++;
}

static void add_rule(Draft *draft, uint32_t target, uint32_t r) {
    FactorMaker *maker = draft->maker;
    const Instance *instance = maker->split->instance;
    const Rule *rule = &instance->automaton.rules.at[r];
    /* Equal terms have one height, so no position of a tie lies below another. */
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t tie = maker->tie_of[rule->children[i]];
        if (tie == maker->tie_of[draft->factor.state])
            return;
        maker->split->partial |= tie != NONE;
    }
    Table *ways = &maker->respellings[rule->symbol];
    if (table_size(ways) == 0)
        maker->split->faithful &=
            respellings_of(&instance->theory, rule->symbol, rule->arity, ways);
    for (uint32_t way = 0; way < table_size(ways); way++)
        add_spelling(draft, target, r, table_key(ways, way).at[0], table_tail(ways, way, 1));
}

static TieProduct drafted_product(Draft *draft) {
    TieSplit *split = draft->maker->split;
    TieProduct product = {0};
    VEC_PUSH(product.members, split->factors.len);
    VEC_RESIZE(product.automaton.final, table_size(&draft->states));
    product.automaton.final.at[0] = true;
    groups_close(&draft->letters, table_size(&draft->edges));
    Ids letters = {0};
    for (uint32_t edge = 0; edge < table_size(&draft->edges); edge++) {
        letters.len = 0;
        ids_append(&letters, groups_get(&draft->letters, edge));
        ids_sort(&letters);
        Span children = table_tail(&draft->edges, edge, 3);
        automaton_add_rule(&product.automaton,
                           (Rule){.symbol = letters_add(&split->letters, ids_span(&letters)),
                                  .target = table_key(&draft->edges, edge).at[0],
                                  .arity = children.len,
                                  .children = children.at});
        VEC_PUSH(product.origins, edge);
    }
    VEC_FREE(letters);
    tie_product_trim(&product);
    return product;
}

static void find_counters(const TieSplit *split, TieFactor *factor) {
    Table sets = {0};
    for (uint32_t r = 0; r < factor->alone.automaton.rules.len; r++) {
        Span counts =
            table_key(&split->lists, factor->edges.at[factor->alone.origins.at[r]].counts);
        for (uint32_t i = 0; i < counts.len; i++) {
            uint32_t counter = table_add(&sets, KEY(counts.at[i]));
            if (counter == factor->counters.len)
                VEC_PUSH(factor->counters, counts.at[i]);
            groups_add(&factor->rules_counting, counter, r);
        }
    }
    groups_close(&factor->rules_counting, factor->counters.len);
    table_free(&sets);
}

void factor_make(FactorMaker *maker, uint32_t state) {
    Draft draft = {.maker = maker, .factor = {.state = state}};
    table_add(&draft.states, KEY(maker->twin[state]));
    for (uint32_t target = 0; target < table_size(&draft.states); target++) {
        Span rules = groups_get(&maker->into, table_key(&draft.states, target).at[0]);
        for (uint32_t i = 0; i < rules.len; i++)
            add_rule(&draft, target, rules.at[i]);
    }
    draft.factor.alone = drafted_product(&draft);
    find_counters(maker->split, &draft.factor);
    VEC_PUSH(maker->split->factors, draft.factor);
    table_free(&draft.states);
    table_free(&draft.edges);
    groups_free(&draft.letters);
    VEC_FREE(draft.children);
    VEC_FREE(draft.counts);
    VEC_FREE(draft.marks);
}
