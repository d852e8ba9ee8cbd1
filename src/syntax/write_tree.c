#include "syntax/write_tree.h"

#include "syntax/write_instance.h"
#include "syntax/write_witness.h"

enum { MOST_POSITIONS = 2000, MARGIN = 6 /* of `term: ` */, INDENT = 2 };

typedef struct {
    Text *out;
    const Instance *instance;
    const Run *run;
    bool with_states;
    uint32_t width;
    size_t *lengths; /* by node, on one line */
} Tree;

static void write_head(const Tree *tree, Text *out, uint32_t node) {
    write_name(out, symbol_name(&tree->instance->signature, run_symbol(tree->run, node)));
    if (!tree->with_states)
        return;
    text_add_char(out, ':');
    write_name(out, state_name(tree->instance, run_state(tree->run, node)));
}

static void measure(const Tree *tree) {
    Text head = {0};
    for (uint32_t node = 0; node < run_size(tree->run); node++) {
        Span children = run_children(tree->run, node);
        text_clear(&head);
        write_head(tree, &head, node);
        tree->lengths[node] = head.len + (children.len > 0);
        for (uint32_t i = 0; i < children.len; i++)
            tree->lengths[node] += tree->lengths[children.at[i]] + 1;
    }
    text_free(&head);
}

/* The rest of a list stays under its start, so that a long one does not drift to the right. */
static void write_node(const Tree *tree, uint32_t node, uint32_t column, bool flat) {
    Span children = run_children(tree->run, node);
    flat |= column + tree->lengths[node] < tree->width;
    write_head(tree, tree->out, node);
    for (uint32_t i = 0; i < children.len; i++) {
        bool rest = i + 1 == children.len && run_children(tree->run, children.at[i]).len > 0 &&
                    run_symbol(tree->run, children.at[i]) == run_symbol(tree->run, node);
        uint32_t below = rest || column > tree->width / 2 ? column : column + INDENT;
        text_add_char(tree->out, i ? ',' : '(');
        if (!flat)
            text_format(tree->out, "\n%*s", (int)below, "");
        write_node(tree, children.at[i], below, flat);
    }
    text_add(tree->out, children.len ? ")" : "");
}

void write_witness_within(Text *out, const Instance *instance, const Witness *witness,
                          uint32_t width) {
    const Run *run = &witness->run;
    if (width == 0 || witness_is_counts(witness) || run_positions_clamped(run) > MOST_POSITIONS) {
        write_witness(out, instance, witness);
        return;
    }
    Tree tree = {out, instance, run, false, width, NEW(size_t, run_size(run))};
    for (int pass = 0; pass < (run_state(run, 0) == NONE ? 1 : 2); pass++) {
        tree.with_states = pass;
        measure(&tree);
        text_add(out, pass ? "run:  " : "term: ");
        write_node(&tree, run_root(run), MARGIN, false);
        text_add_char(out, '\n');
    }
    free(tree.lengths);
}
