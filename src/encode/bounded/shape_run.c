/* Reads the run off a model of a shape. */
#include "encode/bounded/shape.h"

static uint32_t taken_in(Choice choice, Truth truth) {
    for (uint32_t i = 0; i < choice.ids.len; i++)
        if (truth.holds(truth.context, choice.taken.at[i]))
            return choice.ids.at[i];
    return NONE;
}

/* Puts the node of each opaque slot in `node_of`. */
static void add_smallest_runs(const Shape *shape, Run *run, uint32_t *node_of) {
    const Capacity *capacity = shape->capacity;
    Ids children = {0};
    for (uint32_t i = 0; i < capacity->smallest.order.len; i++) {
        uint32_t q = capacity->smallest.order.at[i];
        const Rule *rule = &capacity->instance->automaton.rules.at[capacity->smallest.rule[q]];
        if (!capacity->opaque[q])
            continue;
        children.len = 0;
        for (uint32_t c = 0; c < rule->arity; c++)
            VEC_PUSH(children, node_of[shape->layout->first[rule->children[c]]]);
        node_of[shape->layout->first[q]] = run_add(run, rule->symbol, q, ids_span(&children));
    }
    VEC_FREE(children);
}

/* Makes the node of the last slot in `todo`, or pushes the children that it still lacks. Fails
 * only if Z3 fails to evaluate the model. */
static bool build_last(const Shape *shape, Truth truth, Run *run, uint32_t *node_of, Ids *todo) {
    uint32_t slot = VEC_LAST(*todo), waiting = todo->len;
    const Slot *self = &shape->slots.at[slot];
    uint32_t id = taken_in(self->rules, truth);
    if (id == NONE)
        return false;
    const Rule *rule = &shape->capacity->instance->automaton.rules.at[id];
    uint32_t *children = NEW(uint32_t, rule->arity);
    for (uint32_t i = 0; i < rule->arity; i++) {
        uint32_t child = taken_in(shape->ports.at[self->first_port + i], truth);
        children[i] = child == NONE ? NONE : node_of[child];
        if (children[i] == NONE)
            VEC_PUSH(*todo, child);
    }
    if (todo->len == waiting)
        node_of[slot] = run_add(run, rule->symbol, self->state, (Span){children, rule->arity});
    free(children);
    return true;
}

Run shape_run_under(const Shape *shape, Truth truth) {
    Run all = {0};
    uint32_t *node_of = mem_nones(shape->slots.len);
    add_smallest_runs(shape, &all, node_of);
    uint32_t root = taken_in(shape->ports.at[shape->root_port], truth);
    Ids todo = {0};
    VEC_PUSH(todo, root);
    while (todo.len && VEC_LAST(todo) != NONE) {
        if (node_of[VEC_LAST(todo)] != NONE)
            todo.len--;
        else if (!build_last(shape, truth, &all, node_of, &todo))
            break;
    }
    Run run = todo.len == 0 ? run_extract(&all, node_of[root], NULL) : (Run){0};
    VEC_FREE(todo);
    free(node_of);
    run_free(&all);
    return run;
}

static bool holds_for_z3(void *smt, Expr expr) {
    return smt_holds(smt, expr);
}

Run shape_run(const Shape *shape, Smt *smt) {
    return shape_run_under(shape, (Truth){holds_for_z3, smt});
}
