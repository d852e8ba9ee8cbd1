#include "check/proof/argument.h"

Grammar *grammar_named(Argument *argument, uint32_t word) {
    const char *name = step_word(&argument->step, 0, word);
    uint32_t number = names_find(&argument->grammar_names, name);
    return require(&argument->step, number != NONE, "there is no grammar `%s`", name)
               ? argument->grammars.at[number]
               : NULL;
}

Grammar *grammar_new(Argument *argument) {
    const char *name = step_word(&argument->step, 0, 0);
    if (!require(&argument->step, names_find(&argument->grammar_names, name) == NONE,
                 "there is a grammar `%s` already", name))
        return NULL;
    names_add(&argument->grammar_names, name);
    VEC_PUSH(argument->grammars, KEPT(argument, Grammar, 0));
    return VEC_LAST(argument->grammars);
}

void grammar_finish(Argument *argument, Grammar *grammar, Expr runs) {
    uint32_t rules = grammar->automaton.rules.len;
    grammar->live = memset(KEPT(argument, bool, rules), true, rules);
    grammar->runs = runs;
}

Span grammar_states(Argument *argument, const Grammar *grammar, uint32_t list) {
    return grammar == own_grammar(argument)
               ? step_states(&argument->step, list, &argument->instance->states)
               : step_numbers(&argument->step, list, automaton_states(&grammar->automaton));
}

bool *grammar_marks(Argument *argument, const Grammar *grammar, uint32_t list) {
    bool *marked = BRIEF(&argument->step, bool, automaton_states(&grammar->automaton));
    Span states = grammar_states(argument, grammar, list);
    for (uint32_t i = 0; i < states.len; i++)
        marked[states.at[i]] = true;
    return marked;
}
