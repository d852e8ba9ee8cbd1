#include "front/xml/outline.h"

#include "automata/smallest.h"

enum { REFERENCE_COST = 8 };

static uint64_t cost_sum(uint64_t a, uint64_t b) {
    return a == COST_IMPOSSIBLE || b == COST_IMPOSSIBLE ? COST_IMPOSSIBLE : MIN(a + b, COST_HUGE);
}

static uint64_t own_cost(const Schema *schema, uint32_t e) {
    const Element *element = &schema->elements.at[e];
    uint64_t cost = element->declared ? 2 : COST_IMPOSSIBLE;
    for (uint32_t i = 0; i < element->attributes.len; i++) {
        const Attribute *attribute = item_attribute(schema, element->attributes.at[i]);
        if (!attribute->optional)
            cost = cost_sum(cost, !attribute_is_possible(attribute) ? COST_IMPOSSIBLE
                                  : attribute_refers(attribute)     ? REFERENCE_COST
                                                                    : attribute->preset == NONE);
    }
    return cost;
}

/* The cheapest runs of a grammar whose states are the expressions, then the elements. */
static void find_costs(Outline *outline) {
    const Schema *schema = outline->schema;
    uint32_t models = table_size(&schema->models.regexes), count = models + schema->elements.len;
    Automaton grammar = {0};
    VEC_RESIZE(grammar.final, count);
    VEC(uint64_t) costs = {0};
    for (uint32_t regex = 0; regex < models; regex++) {
        RegexKind kind = regex_kind(&schema->models, regex);
        Span parts = regex_parts(&schema->models, regex);
        uint32_t element = kind == REGEX_STATE ? models + parts.at[0] : NONE;
        uint32_t arity =
            kind == REGEX_SEQUENCE ? parts.len : kind != REGEX_STAR && kind != REGEX_OPTION;
        for (uint32_t i = 0; i < (kind == REGEX_CHOICE ? parts.len : 1); i++)
            automaton_add_rule(&grammar, (Rule){0, regex, arity, 0,
                                                element != NONE ? &element : parts.at + i, NULL});
    }
    VEC_RESIZE(costs, grammar.rules.len);
    for (uint32_t e = 0; e < schema->elements.len; e++) {
        if (own_cost(schema, e) == COST_IMPOSSIBLE)
            continue;
        automaton_add_rule(&grammar,
                           (Rule){0, models + e, 1, 0, &schema->elements.at[e].content, NULL});
        VEC_PUSH(costs, own_cost(schema, e));
    }
    Smallest cheapest = cheapest_runs(&grammar, NULL, costs.at);
    for (uint32_t q = 0; q < count; q++)
        *(q < models ? &outline->model_cost[q] : &outline->cost[q - models]) =
            cheapest.rule[q] == NONE ? COST_IMPOSSIBLE : MIN(cheapest.size[q], COST_HUGE);
    smallest_free(&cheapest);
    automaton_free(&grammar);
    VEC_FREE(costs);
}

static void gather(const Outline *outline, uint32_t regex, bool looped, Ids *all, Ids *repeated) {
    RegexKind kind = regex_kind(&outline->schema->models, regex);
    Span parts = regex_parts(&outline->schema->models, regex);
    if (outline->model_cost[regex] == COST_IMPOSSIBLE)
        return;
    if (kind == REGEX_STATE) {
        VEC_PUSH(*all, parts.at[0]);
        if (looped)
            VEC_PUSH(*repeated, parts.at[0]);
        return;
    }
    for (uint32_t i = 0; i < parts.len; i++)
        gather(outline, parts.at[i], looped || kind == REGEX_STAR || kind == REGEX_PLUS, all,
               repeated);
}

static void find_edges(Outline *outline) {
    const Schema *schema = outline->schema;
    Ids todo = {0}, all = {0}, repeated = {0};
    outline->occurs[outline->root] = outline->cost[outline->root] != COST_IMPOSSIBLE;
    if (outline->occurs[outline->root])
        VEC_PUSH(todo, outline->root);
    while (todo.len) {
        uint32_t e = VEC_POP(todo);
        all.len = repeated.len = 0;
        gather(outline, schema->elements.at[e].content, false, &all, &repeated);
        ids_make_set(&all);
        ids_make_set(&repeated);
        for (uint32_t i = 0; i < repeated.len; i++)
            groups_add(&outline->repeated, e, repeated.at[i]);
        for (uint32_t i = 0; i < all.len; i++) {
            groups_add(&outline->children, e, all.at[i]);
            groups_add(&outline->parents, all.at[i], e);
            if (!outline->occurs[all.at[i]])
                VEC_PUSH(todo, all.at[i]);
            outline->occurs[all.at[i]] = true;
        }
    }
    groups_close(&outline->children, schema->elements.len);
    groups_close(&outline->repeated, schema->elements.len);
    groups_close(&outline->parents, schema->elements.len);
    VEC_FREE(todo);
    VEC_FREE(all);
    VEC_FREE(repeated);
}

Outline outline_of(const Schema *schema, uint32_t root) {
    Outline outline = {.schema = schema,
                       .root = root,
                       .cost = NEW(uint64_t, schema->elements.len),
                       .model_cost = NEW(uint64_t, table_size(&schema->models.regexes)),
                       .occurs = NEW(bool, schema->elements.len)};
    find_costs(&outline);
    find_edges(&outline);
    return outline;
}

void outline_free(Outline *outline) {
    free(outline->cost);
    free(outline->model_cost);
    free(outline->occurs);
    groups_free(&outline->children);
    groups_free(&outline->repeated);
    groups_free(&outline->parents);
}
