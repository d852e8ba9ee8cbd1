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
    bool always_status; /* states SMT_UNKNOWN too */
    bool get_model;
} ScriptStyle;

void smtlib_write_as(Text *out, const Formula *formula, ScriptStyle style);

/* Appends the whole script, from its logic to (check-sat). It states `status` unless that is
 * SMT_UNKNOWN. The size is linear in the formula's. */
void smtlib_write(Text *out, const Formula *formula, SmtResult status);

#endif
