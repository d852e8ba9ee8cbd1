/* What the user asks of a document: constraints whose states are the numbers of queries. They are
 * cut at `;` and at each outermost `and` into clauses, which keep the user's own words for
 * explanations. */
#ifndef TABG_FRONT_XML_QUERY_REQUIREMENT_H
#define TABG_FRONT_XML_QUERY_REQUIREMENT_H

#include "front/xml/query/query.h"
#include "model/constraint.h"

typedef struct {
    char *words;
    uint32_t cond;
} Clause;

/* A zeroed requirement asks nothing. */
typedef struct {
    Names spellings; /* of the queries */
    VEC(Query) queries;
    Constraint conds; /* never finished */
    VEC(Clause) clauses;
    Text warnings; /* whole lines */
} Requirement;

/* Adds the clauses of a text, which errors call `name`. */
bool requirement_add(Requirement *requirement, Schema *schema, const char *name, const char *text,
                     Error *error);

/* The finished conjunction of some clauses, or of all if that is NULL. */
Constraint requirement_constraint(const Requirement *requirement, const Ids *clauses);

/* Whether it compares elements, and not only counts them or compares attributes. */
bool requirement_compares_elements(const Requirement *requirement);

void requirement_free(Requirement *requirement);

#endif
