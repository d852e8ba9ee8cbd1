/* The top-level constraints of a problem as the user wrote them, all of which must hold. */
#ifndef TABG_MODEL_STATEMENTS_H
#define TABG_MODEL_STATEMENTS_H

#include "model/constraint.h"

typedef struct {
    char *text;    /* on one line, without comments */
    uint32_t line; /* 0 for one that is not in a file */
    uint32_t part; /* a condition of `conds`, or what another kind of problem has in its place */
} Statement;

/* A zeroed value has none. */
typedef struct {
    VEC(Statement) list;
    Constraint conds; /* not finished */
    Ids merged;       /* sorted states of the rules between states, which none may name */
} Statements;

/* The parts of the statements with these numbers, or of all if that is NULL. The caller frees them.
 */
Ids statements_parts(const Statements *statements, const Ids *chosen);

/* Their conjunction, finished. */
Constraint statements_constraint(const Statements *statements, const Ids *chosen);

Statements statements_copy(const Statements *statements);
void statements_free(Statements *statements);

#endif
