/* The Parikh image: one context that is the whole run. */
#include "automata/trim.h"
#include "encode/parikh/knapsack.h"
#include "solve/prove/provers.h"

static void write_basis(void *context, const KnapsackBlock *block, mpz_ptr steps) {
    Writer *writer = context;
    size_t count = table_size(&block->sets), width = count + block->conds.len;
    write_rule_name(writer, "basis");
    for (uint32_t s = 0; s < count; s++) {
        Span states = constraint_states(&writer->argument->instance->constraint,
                                        table_key(&block->sets, s).at[0]);
        if (s > 0)
            proof_comma(&writer->proof);
        write_first_states(writer, states);
        proof_comma(&writer->proof);
        for (size_t k = 0; k < count; k++)
            proof_integer(&writer->proof, steps + k * width + s);
    }
    write_end(writer);
}

void prove_by_parikh(Writer *writer, const Sketch *sketch, Answer *answer) {
    if (sketch_starts(sketch, NOTE_SUM)) {
        write_rule_name(writer, "sums");
        proof_number(&writer->proof, note_numbers(sketch, 0).at[0]);
        write_states(writer, 0, note_numbers(sketch, 1));
        write_end(writer);
    }
    bool *states = states_with_rules(&writer->live->automaton, NULL);
    uint32_t context = write_rule_on(writer, "context", NONE);
    proof_comma(&writer->proof);
    write_marked(writer, 0, states);
    free(states);
    if (write_end(writer) && write_flow(writer, context) && write_step(writer, "total", NONE))
        knapsack_bases(&writer->argument->instance->constraint, writer->budget, write_basis,
                       writer);
    writer_finish(writer, NULL, answer);
}
