#include "encode/bounded/by_nodes.h"

#include "automata/smallest.h"
#include "encode/bounded/encode.h"

enum { MOST_EXPORTED_SIZE = 8000000, SPARE_NODES = 8, MOST_NODES_PER_STATE = 16 };

static uint64_t most_nodes(const Capacity *capacity) {
    uint64_t total = 0;
    for (uint32_t q = 0; q < instance_states(capacity->instance); q++)
        total = saturated_sum(total, capacity->nodes[q]);
    return total;
}

/* All that a witness can have if those are few, and else a few more than it is known to need. */
static uint32_t usual_nodes(const Capacity *capacity, uint32_t needed) {
    uint64_t most = most_nodes(capacity);
    if (most <= (uint64_t)MOST_NODES_PER_STATE * instance_states(capacity->instance))
        return (uint32_t)MAX(most, 1);
    Run run = smallest_accepting_run(&capacity->instance->automaton);
    uint32_t nodes = MAX(run_size(&run), needed) + SPARE_NODES;
    run_free(&run);
    return nodes;
}

static void limit_used_slots(const Shape *shape, uint32_t most) {
    Circuit *circuit = shape->circuit;
    Unaries terms = {0};
    for (uint32_t slot = 0; slot < shape->slots.len; slot++)
        VEC_PUSH(terms, unary_scaled(circuit, KEY(shape->slots.at[slot].used), 1, 1));
    formula_comment(circuit->formula, "The bound on the nodes.");
    Unary used = unary_sum(circuit, &terms, most + 1);
    formula_assert(circuit->formula, expr_not(circuit->formula, unary_at_least(used, most + 1)));
    VEC_FREE(terms);
}

static bool encode_nodes(Circuit *circuit, Groundwork *groundwork, uint32_t nodes, bool exact,
                         const ShapeViewer *viewer) {
    Layout layout = layout_of(&groundwork->capacity, nodes, false);
    Shape shape;
    bool integers = false;
    bool done = bounded_encode_layout(circuit, groundwork, &layout, &shape, &integers);
    if (done && !exact && nodes < layout.total)
        limit_used_slots(&shape, nodes);
    done = done && !circuit_is_full(circuit);
    if (done && viewer)
        viewer->see(viewer->context, &shape);
    shape_free(&shape);
    layout_free(&layout);
    return done;
}

bool bounded_encode(Formula *formula, const Instance *trimmed, uint32_t needed, uint32_t *nodes,
                    bool *exact, const ShapeViewer *viewer, Budget *budget, Error *error) {
    Groundwork groundwork;
    Circuit circuit = {.formula = formula, .budget = budget, .most_size = MOST_EXPORTED_SIZE};
    bool started = groundwork_start(&groundwork, trimmed, false, budget);
    *nodes = *nodes ? *nodes : usual_nodes(&groundwork.capacity, needed);
    *exact = most_nodes(&groundwork.capacity) <= *nodes;
    bool done = started && encode_nodes(&circuit, &groundwork, *nodes, *exact, viewer);
    arena_free(&circuit.arena);
    groundwork_free(&groundwork);
    if (budget->stop != STOP_NONE)
        return budget_error(budget, error);
    if (!started)
        return error_set(error, ERROR_INPUT,
                         "the equations rewrite a term in too many ways for the encoding "
                         "`bounded`; `counting` takes any equations");
    return done || error_set(error, ERROR_INPUT,
                             "the formula for %u nodes has over %d parts; ask for fewer nodes",
                             *nodes, MOST_EXPORTED_SIZE);
}
