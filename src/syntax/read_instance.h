/* Reads an instance: a Timbuk file with the additions that docs/format.md describes. */
#ifndef TABG_SYNTAX_READ_INSTANCE_H
#define TABG_SYNTAX_READ_INSTANCE_H

#include "model/instance.h"
#include "syntax/read_constraint.h"
#include "syntax/sections.h"

/* The automaton named `wanted`, or with NULL the only one. The caller owns the result. The
 * parser is left with the warnings and the expected status. It fills zeroed statements, which the
 * caller frees whatever the result. */
Instance *read_instance(Parser *parser, const Sections *sections, const char *wanted,
                        Statements *statements);

/* The names that a constraint from outside a file may use. */
typedef struct {
    const Names *names;
    const char *what; /* they are */
    Span merged;      /* as in Statements */
} NameScope;

/* For a ConstraintReader whose context is a NameScope. */
bool resolve_in_scope(void *context, Parser *parser, uint32_t token, Ids *states);

/* Reads the body of an Ops section. Every name goes to `operators`. A name with an arity goes
 * to a ranked signature, and any name to an unranked one. */
bool read_operators(Parser *parser, bool unranked, Signature *signature, Names *operators);

#endif
