/* Reads constraints. The names in them are resolved by the caller, since they are states in an
 * instance, set variables in a formula and elements in a schema. */
#ifndef TABG_SYNTAX_READ_CONSTRAINT_H
#define TABG_SYNTAX_READ_CONSTRAINT_H

#include "model/statements.h"
#include "syntax/parser.h"

typedef struct {
    Parser *parser;
    Constraint *constraint; /* where conditions are built */
    /* Appends the states that the name at `token` stands for, or fails through the parser. */
    bool (*resolve)(void *context, Parser *parser, uint32_t token, Ids *states);
    void *context;
} ConstraintReader;

/* Each of these returns a condition, or NONE after an error. */

/* Formulas separated by `;`, up to the parser's end. */
uint32_t read_constraints(ConstraintReader *reader);

/* The same, and adds each to `statements` with its condition. Without `lines` their line is 0. */
uint32_t read_statements(ConstraintReader *reader, Statements *statements, LineCounter *lines);

/* One formula. */
uint32_t read_condition(ConstraintReader *reader);

/* One comparison, or one chain of inequalities such as `4 <= |q| <= 5`. */
uint32_t read_constraint_atom(ConstraintReader *reader);

/* One side of an inequality, up to the parser's end, into an empty sum and a zero. */
bool read_whole_sum(ConstraintReader *reader, Sum *sum, mpz_ptr constant);

/* Whether a comparison or an inequality starts at the next token. */
bool starts_constraint_atom(const Parser *parser);

#endif
