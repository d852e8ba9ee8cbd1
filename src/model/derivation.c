#include "model/derivation.h"

Run derivation_run(const Automaton *automaton, Derivation derivation) {
    Run run = {0};
    Ids node = {0}, room = {0};
    for (uint32_t at = 0; at < derivation_size(&derivation); at++) {
        const Rule *rule = &automaton->rules.at[derivation_rule(&derivation, at)];
        Span children = ids_mapped(&room, derivation_children(&derivation, at), node.at);
        INVARIANT(children.len == rule->arity);
        VEC_PUSH(node, run_add(&run, rule->symbol, rule->target, children));
    }
    VEC_FREE(node);
    VEC_FREE(room);
    derivation_free(&derivation);
    return run;
}

void rule_counts_free(RuleCounts *counts) {
    numbers_free(counts->uses, counts->rules);
    *counts = (RuleCounts){0};
}
