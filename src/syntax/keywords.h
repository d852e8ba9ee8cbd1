/* The words of a file that may open a section: those spelt like a keyword in some letter case,
 * unquoted, and not shown to be names by the signs beside them.  */
#ifndef TABG_SYNTAX_KEYWORDS_H
#define TABG_SYNTAX_KEYWORDS_H

#include "syntax/parser.h"

typedef enum {
    SECTION_OPS,
    SECTION_VARS,
    SECTION_AUTOMATON,
    SECTION_HEDGE,
    SECTION_STATES,
    SECTION_FINAL,
    SECTION_TRANSITIONS,
    SECTION_EQUATIONS,
    SECTION_CONSTRAINTS,
    SECTION_FORMULA,
    SECTION_TRS,
    SECTION_PATTERNS,
    SECTION_KINDS,
} SectionKind;

const char *section_name(SectionKind kind);

/* Whether a name is a section keyword in some letter case. */
bool name_is_section_keyword(const char *name);

typedef struct {
    uint32_t token;
    SectionKind kind; /* of SECTION_FINAL, the next candidate is its word `States` */
    bool usual;       /* spelt as the manual spells it */
    bool in_style;    /* in the letter case of the file's first keyword */
    bool starts_line;
    bool out_of_line; /* it does not, though some candidate after the first does */
    bool after_arity;
    bool also_a_name; /* the signs show it to be one somewhere else */
    /* What stands between it and the next candidate. */
    uint32_t words_after;
    bool colons_after, signs_after; /* signs are those that no list of names has */
} Candidate;

typedef VEC(Candidate) Candidates;

/* Fails past KEYWORDS_LIMIT. The caller frees the vector whatever the result. */
bool keyword_candidates(Parser *parser, Candidates *candidates);

#endif
