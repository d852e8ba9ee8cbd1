/* Reads an instance: a Timbuk file with the additions that docs/format.md describes. */
#ifndef TABG_SYNTAX_READ_INSTANCE_H
#define TABG_SYNTAX_READ_INSTANCE_H

#include "model/instance.h"
#include "syntax/sections.h"

/* The automaton named `wanted`, or with NULL the only one. The caller owns the result. The
 * parser is left with the warnings and the expected status. */
Instance *read_instance(Parser *parser, const Sections *sections, const char *wanted);

/* Reads the body of an Ops section. Every name goes to `operators`. A name with an arity goes
 * to a ranked signature, and any name to an unranked one. */
bool read_operators(Parser *parser, bool unranked, Signature *signature, Names *operators);

#endif
