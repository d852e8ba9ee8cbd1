/* Cuts a file's tokens into sections. This is the one place that tells a section keyword from a
 * name that is spelt like one. */
#ifndef TABG_SYNTAX_SECTIONS_H
#define TABG_SYNTAX_SECTIONS_H

#include "syntax/keywords.h"

typedef struct {
    SectionKind kind;
    uint32_t keyword, begin, end; /* token numbers; the body is [begin, end) */
} Section;

typedef VEC(Section) Sections;

/* Fails when the file is empty, does not start with a section or can be cut in two ways. */
bool sections_find(Parser *parser, Sections *sections);

/* The first section of a kind, or NULL. */
const Section *sections_first(const Sections *sections, SectionKind kind);

/* Points the parser at a section's body. */
static inline void section_enter(Parser *parser, const Section *section) {
    parser->at = section->begin;
    parser->end = section->end;
}

#endif
