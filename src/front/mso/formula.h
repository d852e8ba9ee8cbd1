/* A closed formula of existential MSO (section 7 of the paper), as it was written. Each binding of
 * a name is a variable of its own, and the leading `ex2` block binds the first ones. Constraint
 * atoms name only those. */
#ifndef TABG_FRONT_MSO_FORMULA_H
#define TABG_FRONT_MSO_FORMULA_H

#include "model/profile.h"
#include "model/statements.h"
#include "syntax/sections.h"

typedef enum {
    MSO_TRUE,
    MSO_NOT,
    MSO_AND,
    MSO_OR,
    MSO_IFF,
    MSO_EXISTS,
    MSO_FORALL,
    MSO_CONSTRAINT, /* `number` is a condition */
    MSO_EQUAL,
    MSO_IN,    /* y is the set */
    MSO_LABEL, /* `number` is a name of the signature */
    MSO_CHILD, /* `number` counts from 1, or is 0 for any child */
    MSO_NEXT,
    MSO_ROOT,
    MSO_LEAF,
} MsoKind;

typedef struct {
    MsoKind kind;
    Span parts;
    uint32_t first, count; /* the variables of a quantifier, which are of one order */
    uint32_t x, y, number; /* of an atom; NONE where it has no such variable */
    uint32_t begin, end;   /* bytes of the source */
} MsoNode;

typedef struct MsoFormula {
    Instance *terms;       /* the signature, and whether it is ranked; no states */
    VEC(MsoNode) nodes;    /* parts come first */
    uint32_t body;         /* what stands under the leading block */
    VEC(bool) is_set;      /* by variable */
    Names leading;         /* by variable */
    Constraint constraint; /* not finished; its states are variables */
    uint32_t atoms;        /* the conjunction of its atoms, for their profile */
    Source source;
    Arena arena;
} MsoFormula;

/* Reads a file that has a Formula section. The parser is left with the warnings. The conjuncts of
 * the body are added to `statements`, each with its node. */
MsoFormula *mso_read(Parser *parser, const Sections *sections, Statements *statements);

/* Adds the node of a condition. */
uint32_t mso_add_condition(MsoFormula *formula, uint32_t cond);

/* Makes the body the conjunction of some nodes. */
void mso_conjoin(MsoFormula *formula, Span nodes);

/* Sets `atoms` from the constraint. */
void mso_gather_atoms(MsoFormula *formula);

/* A copy with the same numbers for nodes. The formula must outlive it. */
MsoFormula *mso_copy(const MsoFormula *formula);

/* Accepts NULL. */
void mso_free(MsoFormula *formula);

static inline uint32_t mso_leading(const MsoFormula *formula) {
    return names_size(&formula->leading);
}

static inline bool mso_has_label(const MsoFormula *formula, uint32_t symbol, uint32_t name) {
    return table_key(&formula->terms->signature.symbols, symbol).at[0] == name;
}

/* Pairs of variables that connect those which one comparison or one count takes together. */
Ids mso_links(const MsoFormula *formula);

/* Which kinds of constraint atom it has, and how many. */
Profile mso_profile(const MsoFormula *formula);

/* Appends the name of the smallest logic of the paper that has those. */
void mso_class_name(const Profile *profile, Text *out);

/* Appends the place of a subformula and the start of its text. */
void mso_describe(const MsoFormula *formula, uint32_t node, Text *out);

#endif
