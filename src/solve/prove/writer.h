/* Writing a proof step by step. The checker follows each step as it ends, so a prover can read the
 * grammars that it has made, and ask Z3 about the very formula that `check` will. */
#ifndef TABG_SOLVE_PROVE_WRITER_H
#define TABG_SOLVE_PROVE_WRITER_H

#include "check/proof/proof.h"
#include "model/answer.h"

typedef struct {
    Proof proof;
    uint32_t checked; /* of the proof's text */
    Argument *argument;
    Solver solver;
    Budget *budget;
    /* What the first steps leave of the instance: its live rules, and the constraint on them. */
    Instance *live;
} Writer;

/* Starts with the steps that trim a ranked instance. */
Writer writer_start(const Instance *instance, Budget *budget);

/* Whether those steps are the whole argument. */
bool writer_trimmed_away(const Writer *writer);

static inline bool writer_fine(Writer *writer) {
    return step_fine(&writer->argument->step);
}

/* Start a step; the second with a grammar, which is a new one if its number is NONE. It returns the
 * grammar's number. */
void write_rule_name(Writer *writer, const char *rule);
uint32_t write_rule_on(Writer *writer, const char *rule, uint32_t grammar);

void write_grammar(Writer *writer, uint32_t grammar);
void write_state(Writer *writer, uint32_t grammar, uint32_t state);

/* States of the instance, in the list that is open. */
void write_first_states(Writer *writer, Span states);

/* Each starts another list. With NONE for a grammar, it is of any numbers. */
void write_states(Writer *writer, uint32_t grammar, Span states);
void write_marked(Writer *writer, uint32_t grammar, const bool *marked);

/* Ends a step and has it checked. Returns as writer_fine. */
bool write_end(Writer *writer);

/* A whole step that has only a grammar, or nothing if that is NONE. */
bool write_step(Writer *writer, const char *rule, uint32_t grammar);

/* Steps that leave only the useful rules of a grammar live. */
bool write_trimming(Writer *writer, uint32_t grammar);

/* The flow of a grammar, with a cut for each of its cycles. */
bool write_flow(Writer *writer, uint32_t grammar);

static inline const Grammar *writer_grammar(const Writer *writer, uint32_t grammar) {
    return writer->argument->grammars.at[grammar];
}

/* Writes steps that Z3's last model breaks. Returns whether there was one. */
typedef bool LemmaWriter(Writer *writer);

/* Adds cuts, and lemmas unless that is NULL, until the formula is unsatisfiable. Then the answer is
 * `empty` and has the proof; else it is `unknown`. Frees the writer. */
void writer_finish(Writer *writer, LemmaWriter *lemmas, Answer *answer);
void writer_free(Writer *writer);

#endif
