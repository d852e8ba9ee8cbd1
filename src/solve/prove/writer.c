#include "solve/prove/writer.h"

#include "automata/graph.h"
#include "automata/trim.h"

void write_rule_name(Writer *writer, const char *rule) {
    proof_word(&writer->proof, rule);
}

void write_grammar(Writer *writer, uint32_t grammar) {
    char name[16];
    (void)snprintf(name, sizeof name, "g%u", grammar);
    proof_word(&writer->proof, grammar ? name : "instance");
}

uint32_t write_rule_on(Writer *writer, const char *rule, uint32_t grammar) {
    grammar = grammar != NONE ? grammar : writer->argument->grammars.len;
    write_rule_name(writer, rule);
    write_grammar(writer, grammar);
    return grammar;
}

void write_state(Writer *writer, uint32_t grammar, uint32_t state) {
    if (grammar == 0)
        proof_word(&writer->proof, state_name(writer->argument->instance, state));
    else
        proof_number(&writer->proof, state);
}

void write_states(Writer *writer, uint32_t grammar, Span states) {
    proof_comma(&writer->proof);
    for (uint32_t i = 0; i < states.len; i++)
        write_state(writer, grammar, states.at[i]);
}

void write_marked(Writer *writer, uint32_t grammar, const bool *marked) {
    proof_comma(&writer->proof);
    for (uint32_t q = 0; q < automaton_states(&writer_grammar(writer, grammar)->automaton); q++)
        if (marked[q])
            write_state(writer, grammar, q);
}

bool write_end(Writer *writer) {
    VEC_PUSH(writer->proof.text, PROOF_END);
    return argument_follow(writer->argument, &writer->proof, &writer->checked);
}

bool write_step(Writer *writer, const char *rule, uint32_t grammar) {
    write_rule_name(writer, rule);
    if (grammar != NONE)
        write_grammar(writer, grammar);
    return write_end(writer);
}

/* A step that lists the targets of the rules that `narrow` keeps, unless it keeps all. */
static void write_narrowing(Writer *writer, const char *rule, uint32_t g,
                            void (*narrow)(const Automaton *automaton, bool *keep)) {
    const Grammar *grammar = writer_grammar(writer, g);
    const Automaton *automaton = &grammar->automaton;
    bool *keep = mem_copy(grammar->live, automaton->rules.len, sizeof(bool));
    narrow(automaton, keep);
    bool *kept = states_with_rules(automaton, keep);
    if (memcmp(keep, grammar->live, automaton->rules.len) != 0) {
        write_rule_on(writer, rule, g);
        write_marked(writer, g, kept);
        write_end(writer);
    }
    free(kept);
    free(keep);
}

bool write_trimming(Writer *writer, uint32_t grammar) {
    write_narrowing(writer, "productive", grammar, keep_productive);
    write_narrowing(writer, "reachable", grammar, trim_rules);
    return writer_fine(writer);
}

/* Returns whether the constraint rules out a state that has a live rule. */
static bool write_excluded(Writer *writer, const Constraint *constraint) {
    const Grammar *own = writer_grammar(writer, 0);
    uint32_t states = automaton_states(&own->automaton);
    bool *absent = states_ruled_out(constraint, states), some = memchr(absent, 1, states);
    if (some) {
        write_rule_name(writer, "excluded");
        for (uint32_t q = 0; q < states; q++)
            if (absent[q])
                write_state(writer, 0, q);
        write_end(writer);
    }
    free(absent);
    return some;
}

Writer writer_start(const Instance *instance, Budget *budget) {
    Writer writer = {.argument = argument_new(instance, budget), .budget = budget};
    const bool *live = writer_grammar(&writer, 0)->live;
    Constraint constraint = {0};
    int rounds = 0;
    do {
        write_trimming(&writer, 0);
        constraint_free(&constraint);
        constraint = constraint_restricted(instance, live);
    } while (++rounds < TRIMMING_ROUNDS && write_excluded(&writer, &constraint));
    writer.live = instance_copy(instance, live);
    instance_constrain(writer.live, &constraint, constraint_root(&constraint));
    return writer;
}

bool writer_trimmed_away(const Writer *writer) {
    const Constraint *constraint = &writer->live->constraint;
    return writer->live->automaton.rules.len == 0 ||
           constraint->conds.at[constraint_root(constraint)].kind == COND_FALSE;
}

/* Cuts off each cycle of the used rules that no reached state is on. Returns whether there was one.
 */
static bool write_cuts(Writer *writer, uint32_t g, const bool *used, const bool *reached) {
    Components islands = components_of(&writer_grammar(writer, g)->automaton, used);
    bool cut = false;
    for (uint32_t c = 0; c < islands.count; c++) {
        Span states = groups_get(&islands.states, c);
        if (islands.cyclic[c] && (reached == NULL || !reached[states.at[0]])) {
            write_rule_on(writer, "cut", g);
            write_states(writer, g, states);
            cut |= write_end(writer);
        }
    }
    components_free(&islands);
    return cut;
}

bool write_flow(Writer *writer, uint32_t grammar) {
    if (write_step(writer, "flow", grammar))
        write_cuts(writer, grammar, writer_grammar(writer, grammar)->live, NULL);
    return writer_fine(writer);
}

static bool cut_model(Writer *writer, uint32_t g) {
    const Grammar *grammar = writer_grammar(writer, g);
    const Automaton *automaton = &grammar->automaton;
    bool *used = NEW(bool, automaton->rules.len), *reached = NEW(bool, automaton_states(automaton));
    for (uint32_t r = 0; r < automaton->rules.len; r++)
        used[r] = grammar->live[r] && smt_clamped(writer->solver.smt, grammar->uses[r]) > 0;
    for (uint32_t q = 0; q < automaton_states(automaton); q++)
        reached[q] =
            automaton->final.at[q] && smt_clamped(writer->solver.smt, grammar->roots[q]) > 0;
    mark_below(automaton, used, reached);
    bool cut = write_cuts(writer, g, used, reached);
    free(used);
    free(reached);
    return cut;
}

static SmtResult refute(Writer *writer, LemmaWriter *lemmas) {
    SmtResult result = SMT_UNKNOWN;
    for (bool grown = true; grown && writer_fine(writer);) {
        result = solver_decide(&writer->solver, &writer->argument->formula, writer->budget);
        grown = false;
        for (uint32_t g = 0; result == SMT_SAT && g < writer->argument->grammars.len; g++)
            grown |= writer_grammar(writer, g)->uses && cut_model(writer, g);
        grown = grown || (result == SMT_SAT && lemmas && lemmas(writer));
    }
    return result;
}

void writer_finish(Writer *writer, LemmaWriter *lemmas, Answer *answer) {
    const Step *step = &writer->argument->step;
    SmtResult result = writer_trimmed_away(writer) ? SMT_UNSAT : refute(writer, lemmas);
    if (result == SMT_UNSAT && write_step(writer, "contradiction", NONE)) {
        answer_empty(answer, "a proof was found");
        answer->proof = writer->proof;
        writer->proof = (Proof){0};
    } else if (writer->budget->stop != STOP_NONE) {
        answer_stopped(answer, writer->budget->stop);
    } else if (step->fault.len) {
        answer_unknown(answer, CAUSE_FAULT, "the checker refused a step `%s`: %s", step->rule,
                       text_string(&step->fault));
    } else {
        answer_unknown(answer, CAUSE_GAVE_UP, "%s",
                       result == SMT_SAT ? "the rules of proof do not cover its argument"
                                         : "Z3 did not decide the arithmetic");
    }
    writer_free(writer);
}

void writer_free(Writer *writer) {
    smt_free(writer->solver.smt);
    argument_free(writer->argument);
    instance_free(writer->live);
    proof_free(&writer->proof);
}
