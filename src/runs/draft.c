#include "runs/draft.h"

static void spell_out(Draft *draft) {
    const Forest *forest = &draft->forest;
    for (uint32_t p = 0; p < draft->positions.len; p++)
        draft->in_state[node_state(forest, draft_node(draft, p))].len = 0;
    VEC_RESIZE(draft->positions, node_size(forest, draft->root));
    draft->positions.at[0] = (Position){draft->root, NONE, 0};
    for (uint32_t p = 0; p < draft->positions.len; p++) {
        Span children = node_children(forest, draft_node(draft, p));
        VEC_PUSH(draft->in_state[node_state(forest, draft_node(draft, p))], p);
        for (uint32_t i = 0, next = p + 1; i < children.len; i++) {
            draft->positions.at[next] = (Position){children.at[i], p, i};
            next += (uint32_t)node_size(forest, children.at[i]);
        }
    }
}

Draft *draft_new(const Instance *instance, const Run *run, Budget *budget) {
    Draft *draft = NEW(Draft, 1);
    draft->forest = forest_start(instance, budget);
    draft->census = census_start(&draft->forest);
    draft->smallest = forest_smallest(&draft->forest);
    draft->in_state = NEW(Ids, instance_states(instance));
    draft->distances = NEW(double, 2 * (size_t)instance->constraint.conds.len);
    draft->root = draft->proposed = forest_import(&draft->forest, run);
    if (draft->root == NONE) {
        draft_free(draft);
        return NULL;
    }
    census_count_subrun(&draft->census, draft->root, 1);
    census_distances(&draft->census, draft->distances);
    spell_out(draft);
    return draft;
}

void draft_free(Draft *draft) {
    if (draft == NULL)
        return;
    lists_free(draft->in_state, instance_states(draft->forest.instance));
    free(draft->smallest);
    free(draft->distances);
    census_free(&draft->census);
    forest_free(&draft->forest);
    VEC_FREE(draft->positions);
    VEC_FREE(draft->edited);
    VEC_FREE(draft->children);
    free(draft);
}

uint32_t draft_with(Draft *draft, uint32_t position, uint32_t node) {
    for (Position at = draft->positions.at[position]; at.parent != NONE;
         at = draft->positions.at[at.parent])
        node = forest_with_child(&draft->forest, draft_node(draft, at.parent), at.slot, node);
    return node;
}

/* The node at a position once its children are those in `edited`. */
static uint32_t rebuilt(Draft *draft, uint32_t position) {
    Forest *forest = &draft->forest;
    uint32_t node = draft_node(draft, position);
    Span children = node_children(forest, node);
    VEC_RESIZE(draft->children, children.len);
    for (uint32_t i = 0, next = position + 1; i < children.len; i++) {
        draft->children.at[i] = draft->edited.at[next];
        next += (uint32_t)node_size(forest, children.at[i]);
    }
    if (span_equal(children, ids_span(&draft->children)))
        return node;
    return forest_node(forest, derivation_rule(&forest->nodes, node), ids_span(&draft->children));
}

uint32_t draft_with_everywhere(Draft *draft, uint32_t position, uint32_t node, uint32_t other,
                               Rng *rng) {
    Forest *forest = &draft->forest;
    uint32_t replaced = node_class(forest, draft_node(draft, position));
    uint32_t also = other == NONE ? replaced : node_class(forest, draft_node(draft, other));
    uint32_t last_state = node_state(forest, node), last_node = node;
    VEC_RESIZE(draft->edited, draft->positions.len);
    for (uint32_t p = draft->positions.len; p-- > 0;) {
        uint32_t old = draft_node(draft, p), state = node_state(forest, old), fresh = NONE;
        if (p == position ||
            (state == node_state(forest, node) && node_class(forest, old) == replaced)) {
            fresh = node;
        } else if (p == other || (node_class(forest, old) == replaced && also == replaced)) {
            last_node = state == last_state
                            ? last_node
                            : forest_run_on_class(forest, state, node_class(forest, node), rng);
            last_state = state;
            fresh = last_node;
        }
        draft->edited.at[p] = fresh != NONE ? fresh : rebuilt(draft, p);
    }
    return draft->edited.at[0];
}

void draft_propose(Draft *draft, uint32_t root) {
    census_replace(&draft->census, draft->root, root);
    census_distances(&draft->census, draft->distances);
    draft->proposed = root;
}

void draft_keep(Draft *draft) {
    draft->root = draft->proposed;
    spell_out(draft);
}

void draft_drop(Draft *draft) {
    census_replace(&draft->census, draft->proposed, draft->root);
    draft->proposed = draft->root;
}

bool draft_seems_witness(const Draft *draft) {
    size_t root = constraint_root(draft->census.constraint);
    return draft->census.broken == 0 && draft->distances[2 * root + 1] == 0;
}
