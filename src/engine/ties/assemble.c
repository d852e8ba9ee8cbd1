#include "engine/ties/assemble.h"

TieAssembly tie_assembly_start(const TieSplit *split) {
    return (TieAssembly){.split = split, .below = mem_nones(split->context.rules.len)};
}

/* A factor's state stands for several of the instance, and the rule above says which. So a node
 * waits as its symbol and children until its parent gives it a state. */
static uint32_t with_state(TieAssembly *assembly, const Ids *bodies, uint32_t start,
                           uint32_t state) {
    const uint32_t *body = bodies->at + start;
    return run_add(&assembly->nodes, body[0], state, (Span){body + 2, body[1]});
}

static void add_member(TieAssembly *assembly, const TieProduct *product, uint32_t member,
                       const Derivation *derivation) {
    const TieSplit *split = assembly->split;
    const TieFactor *factor = &split->factors.at[product->members.at[member]];
    Ids bodies = {0}, start = {0}, children = {0}; /* a body is symbol, arity, children */
    for (uint32_t node = 0; node < derivation_size(derivation); node++) {
        uint32_t r = derivation_rule(derivation, node);
        uint32_t letter = letters_first(&split->letters, product->automaton.rules.at[r].symbol);
        uint32_t spelt =
            table_find(&factor->spelt, KEY(product_origins(product, r).at[member], letter));
        Span spelling = table_key(&split->spellings, factor->spelling.at[spelt]);
        const Rule *rule = &split->instance->automaton.rules.at[spelling.at[0]];
        Span below = derivation_children(derivation, node);
        VEC_RESIZE(children, below.len);
        for (uint32_t i = 0; i < below.len; i++) {
            uint32_t place = spelling.at[1 + i];
            children.at[place] =
                with_state(assembly, &bodies, start.at[below.at[i]], rule->children[place]);
        }
        VEC_PUSH(start, bodies.len);
        ids_append(&bodies, KEY(rule->symbol, rule->arity));
        ids_append(&bodies, ids_span(&children));
    }
    if (start.len > 0)
        assembly->below[factor->leaf] =
            with_state(assembly, &bodies, VEC_LAST(start), factor->state);
    VEC_FREE(bodies);
    VEC_FREE(start);
    VEC_FREE(children);
}

void tie_assembly_add(TieAssembly *assembly, const TieProduct *product,
                      const Derivation *derivation) {
    for (uint32_t member = 0; member < product->members.len; member++)
        add_member(assembly, product, member, derivation);
}

Run tie_assembly_run(TieAssembly *assembly, const Derivation *derivation) {
    uint32_t *made = NEW(uint32_t, derivation_size(derivation));
    Ids children = {0};
    for (uint32_t node = 0; node < derivation_size(derivation); node++) {
        uint32_t r = derivation_rule(derivation, node);
        const Rule *rule = &assembly->split->context.rules.at[r];
        Span below = derivation_children(derivation, node);
        ids_mapped(&children, below, made);
        made[node] = rule->symbol == NONE ? assembly->below[r]
                                          : run_add(&assembly->nodes, rule->symbol, rule->target,
                                                    ids_span(&children));
    }
    Run run = assembly->nodes;
    assembly->nodes = (Run){0};
    VEC_FREE(children);
    free(made);
    return run;
}

void tie_assembly_free(TieAssembly *assembly) {
    run_free(&assembly->nodes);
    free(assembly->below);
}
