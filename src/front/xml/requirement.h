/* What the user asks of a document: constraints over the items of a schema. They are cut at `;` and
 * at each outermost `and` into clauses, which keep the user's own words for explanations. */
#ifndef TABG_FRONT_XML_REQUIREMENT_H
#define TABG_FRONT_XML_REQUIREMENT_H

#include "front/xml/schema.h"
#include "model/constraint.h"

typedef struct {
    char *words;
    uint32_t cond;
} Clause;

/* A zeroed requirement asks nothing. */
typedef struct {
    Constraint conds; /* never finished */
    VEC(Clause) clauses;
} Requirement;

/* Adds the clauses of a text, which errors call `name`. */
bool requirement_add(Requirement *requirement, const Schema *schema, const char *name,
                     const char *text, Error *error);

/* The finished conjunction of the clauses that `keep` marks, or of all if it is NULL. */
Constraint requirement_constraint(const Requirement *requirement, const bool *keep);

void requirement_free(Requirement *requirement);

#endif
