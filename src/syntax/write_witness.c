#include "syntax/write_witness.h"

#include "syntax/write_instance.h"

enum { LARGEST_SPELT_OUT = 200 };

typedef struct {
    Text *out;
    const Signature *signature;
    const Names *states;
    const Run *run;
    uint32_t *label; /* n of $n, or 0 for a node that is spelt out where it stands */
    Ids stack;       /* pairs: a node and its next child */
} Writer;

static void open_node(Writer *writer, uint32_t node) {
    write_name(writer->out, symbol_name(writer->signature, run_symbol(writer->run, node)));
    if (writer->states) {
        text_add_char(writer->out, ':');
        write_name(writer->out, names_get(writer->states, run_state(writer->run, node)));
    }
    if (run_children(writer->run, node).len)
        ids_append(&writer->stack, KEY(node, 0));
}

static void write_tree(Writer *writer, uint32_t root) {
    open_node(writer, root);
    while (writer->stack.len) {
        Span children = run_children(writer->run, writer->stack.at[writer->stack.len - 2]);
        uint32_t next = VEC_LAST(writer->stack)++;
        if (next == children.len) {
            text_add_char(writer->out, ')');
            writer->stack.len -= 2;
            continue;
        }
        text_add_char(writer->out, next ? ',' : '(');
        if (writer->label[children.at[next]])
            text_format(writer->out, "$%u", writer->label[children.at[next]]);
        else
            open_node(writer, children.at[next]);
    }
}

static void name_shared_nodes(Writer *writer) {
    const Run *run = writer->run;
    uint32_t *parents = NEW(uint32_t, run_size(run));
    uint64_t *size = NEW(uint64_t, run_size(run));
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        size[node] = 1;
        for (uint32_t i = 0; i < children.len; i++) {
            parents[children.at[i]]++;
            size[node] = saturated_sum(size[node], size[children.at[i]]);
        }
    }
    uint32_t labels = 0;
    for (uint32_t node = 0; node < run_size(run) && size[run_root(run)] > LARGEST_SPELT_OUT;
         node++) {
        if (parents[node] < 2 || size[node] == 1)
            continue;
        text_format(writer->out, "$%u = ", writer->label[node] = ++labels);
        write_tree(writer, node);
        text_add(writer->out, ";\n      ");
    }
    free(parents);
    free(size);
}

/* The run with its states forgotten, so that more of it is shared. */
static Run without_states(const Run *run) {
    Run bare = {0};
    uint32_t *image = NEW(uint32_t, run_size(run));
    Ids below = {0};
    for (uint32_t node = 0; node < run_size(run); node++) {
        Span children = run_children(run, node);
        ids_mapped(&below, children, image);
        image[node] = run_add(&bare, run_symbol(run, node), NONE, ids_span(&below));
    }
    VEC_FREE(below);
    free(image);
    return bare;
}

void write_run(Text *out, const Signature *signature, const Names *states, const Run *run) {
    Run bare = states == NULL ? without_states(run) : (Run){0};
    Writer writer = {out, signature, states, states ? run : &bare, NEW(uint32_t, run_size(run)),
                     {0}};
    name_shared_nodes(&writer);
    write_tree(&writer, run_root(writer.run));
    free(writer.label);
    VEC_FREE(writer.stack);
    run_free(&bare);
}

static Rule counted_rule(const Witness *witness, uint32_t r) {
    Span key = table_key(&witness->rules, r);
    return (Rule){
        .symbol = key.at[0], .target = key.at[1], .arity = key.len - 2, .children = key.at + 2};
}

void write_witness(Text *out, const Instance *instance, const Witness *witness) {
    if (witness_is_counts(witness)) {
        text_add(out, "The run is too long to spell out. It ends in ");
        write_name(out, state_name(instance, witness->root_state));
        text_add(out, " and uses these rules:\n");
        for (uint32_t r = 0; r < witness->times.len; r++) {
            Rule rule = counted_rule(witness, r);
            text_add(out, "  ");
            text_add_number(out, &witness->times.at[r]);
            text_add(out, " times  ");
            write_rule(out, instance, &rule);
            text_add_char(out, '\n');
        }
        return;
    }
    text_add(out, "term: ");
    write_run(out, &instance->signature, NULL, &witness->run);
    if (run_state(&witness->run, 0) != NONE) {
        text_add(out, "\nrun:  ");
        write_run(out, &instance->signature, &instance->states, &witness->run);
    }
    text_add_char(out, '\n');
}

void write_dot_text(Text *out, const char *text) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            text_add_char(out, '\\');
        if (*text == '&')
            text_add(out, "&amp;");
        else
            text_add_char(out, (char)((unsigned char)*text < ' ' ? ' ' : *text));
    }
}

static void write_dot_node(Text *out, const Instance *instance, const Run *run, uint32_t node,
                           const char *prefix, uint32_t id) {
    text_format(out, "  %s%u [label=\"", prefix, id);
    write_dot_text(out, symbol_name(&instance->signature, run_symbol(run, node)));
    if (run_state(run, node) != NONE) {
        text_add(out, "\\n→ ");
        write_dot_text(out, state_name(instance, run_state(run, node)));
    }
    text_add(out, "\"];\n");
}

void write_run_dot(Text *out, const Instance *instance, const Run *run, const char *prefix) {
    bool as_tree = run_positions_clamped(run) <= LARGEST_SPELT_OUT;
    Ids drawn = {0};
    uint32_t *id = mem_nones(run_size(run));
    VEC_PUSH(drawn, run_root(run));
    for (uint32_t at = 0; at < drawn.len; at++) {
        write_dot_node(out, instance, run, drawn.at[at], prefix, at);
        Span children = run_children(run, drawn.at[at]);
        for (uint32_t i = 0; i < children.len; i++) {
            if (as_tree || id[children.at[i]] == NONE) {
                id[children.at[i]] = drawn.len;
                VEC_PUSH(drawn, children.at[i]);
            }
            text_format(out, "  %s%u -> %s%u", prefix, at, prefix, id[children.at[i]]);
            if (!as_tree && children.len > 1)
                text_format(out, " [label=%u]", i + 1);
            text_add(out, ";\n");
        }
    }
    free(id);
    VEC_FREE(drawn);
}

static void write_counts_dot(Text *out, const Instance *instance, const Witness *witness) {
    bool *drawn = NEW(bool, instance_states(instance));
    for (uint32_t r = 0; r < witness->times.len; r++) {
        Rule rule = counted_rule(witness, r);
        if (!drawn[rule.target]) {
            text_format(out, "  q%u [shape=ellipse, peripheries=%d, label=\"", rule.target,
                        rule.target == witness->root_state ? 2 : 1);
            write_dot_text(out, state_name(instance, rule.target));
            text_add(out, "\"];\n");
        }
        drawn[rule.target] = true;
        text_format(out, "  r%u [label=\"", r);
        write_dot_text(out, symbol_name(&instance->signature, rule.symbol));
        text_add(out, "\\n");
        text_add_number(out, &witness->times.at[r]);
        text_format(out, " times\"];\n  q%u -> r%u;\n", rule.target, r);
        for (uint32_t i = 0; i < rule.arity; i++)
            text_format(out, "  r%u -> q%u [label=%u];\n", r, rule.children[i], i + 1);
    }
    free(drawn);
}

void write_witness_dot(Text *out, const Instance *instance, const Witness *witness) {
    text_add(out,
             "digraph witness {\n  ordering=out;\n"
             "  node [shape=box, style=rounded, fontname=Helvetica];\n  edge [arrowsize=0.6];\n");
    if (witness_is_counts(witness))
        write_counts_dot(out, instance, witness);
    else
        write_run_dot(out, instance, &witness->run, "n");
    text_add(out, "}\n");
}
