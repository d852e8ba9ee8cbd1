/* What a cover is to hold: the declarations of a schema, and the items that stand for each. */
#ifndef TABG_FRONT_XML_TARGETS_H
#define TABG_FRONT_XML_TARGETS_H

#include "front/xml/question.h"

typedef enum { COVER_UNSETTLED, COVER_HELD, COVER_IMPOSSIBLE } Coverage;

/* A declaration of an element or of an attribute. */
typedef struct {
    char *name; /* `book`, with `shelf/` before it if it is local; or `book@isbn` */
    bool attribute;
    Coverage coverage;
} Target;

typedef struct {
    const Layout *layout;
    VEC(Target) list;
    Table declarations; /* (element) or (type, attribute), numbered as the list */
    Groups items_of;    /* by target: those that can occur */
} Targets;

/* Each is unsettled, or impossible if the outline shows that. */
Targets targets_of(const Layout *layout);

/* The target that an item stands for, or NONE. */
uint32_t target_of(const Targets *targets, uint32_t item);

void targets_free(Targets *targets);

#endif
