/* A formula as a script in standard SMT-LIB 2.6, with nothing that only one solver reads. */
#ifndef TABG_Z3GLUE_SMTLIB_H
#define TABG_Z3GLUE_SMTLIB_H

#include "z3glue/smt.h"

/* Appends each line of `lines` as a comment. */
void smtlib_comment(Text *out, const char *lines);

/* Appends the symbol of a variable of that name, with its bars. */
void smtlib_symbol(Text *out, const char *name);

typedef struct {
    SmtResult status;
    bool always_status; /* without it, SMT_UNKNOWN is left out */
    bool get_model;
} ScriptStyle;

/* Appends the whole script, from its logic to (check-sat). The size is linear in the formula's. */
void smtlib_write(Text *out, const Formula *formula, ScriptStyle style);

#endif
