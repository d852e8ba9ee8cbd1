/* A schema, a root and a requirement, with the grammars that are made for them as they are needed.
 */
#ifndef TABG_FRONT_XML_QUESTION_H
#define TABG_FRONT_XML_QUESTION_H

#include "front/xml/grammar/outline.h"
#include "front/xml/sample/relations.h"
#include "solve/options.h"

/* It must stay in place. */
typedef struct {
    bool made, whole;
    Grammar grammar;
    Outline outline;
    uint64_t *surcharges; /* by item: for what has failed before */
} Layout;

/* Start with the first four set and the rest zeroed. */
typedef struct {
    Schema *schema;
    uint32_t root;
    const Requirement *requirement;
    const SolveOptions *options;
    bool all_attributes; /* also those that the requirement cannot see */
    Layout layouts[BREADTH_COVER + 1];
} Question;

/* NULL if the grammar is past its limit, or the budget ends. A plain grammar serves as the full one
 * where it leaves nothing out. */
Layout *question_layout(Question *question, Breadth breadth, Budget *budget);

/* Makes the outline anew, after a change to the surcharges. */
void layout_renew(Layout *layout);
void question_free(Question *question);

/* Fills a sample, writes it, and judges those bytes against the schema and some clauses, or all if
 * that is NULL. If it fails, `why` is replaced by the reason, and the faults that have a place are
 * appended. */
bool sample_finish(const Question *question, Sample *sample, const Ids *clauses, uint64_t shuffle,
                   Text *document, Faults *faults, Text *why, Budget *budget);

#endif
