#include "encode/bounded/encode.h"

#include "encode/bounded/ambiguity.h"
#include "encode/bounded/atoms.h"

bool groundwork_start(Groundwork *groundwork, const Instance *trimmed, bool hide, Budget *budget) {
    groundwork->capacity = capacity_of(trimmed, hide);
    bool found = variants_find(&groundwork->variants, trimmed, budget);
    groundwork->overlap = overlap_start(&groundwork->capacity, &groundwork->variants, budget);
    if (found)
        bound_nodes_by_classes(&groundwork->capacity, &groundwork->overlap);
    return found && budget->stop == STOP_NONE;
}

void groundwork_free(Groundwork *groundwork) {
    overlap_free(&groundwork->overlap);
    variants_free(&groundwork->variants);
    capacity_free(&groundwork->capacity);
}

bool bounded_encode_layout(Circuit *circuit, Groundwork *groundwork, const Layout *layout,
                           Shape *shape, bool *integers) {
    *shape = (Shape){0};
    if (layout->total > circuit->most_size)
        return false;
    *shape = shape_encode(circuit, &groundwork->capacity, layout);
    if (circuit_is_full(circuit))
        return false;
    Equality equality = equality_start(shape, &groundwork->overlap);
    *integers = atoms_assert_constraint(shape, &equality);
    equality_finish(&equality);
    equality_free(&equality);
    return !circuit_is_full(circuit);
}
