/* The validity constraints of XML 1.0 that concern a document, and those of namespaces. Xerces
 * tests them only against the document's own DOCTYPE, so here it just parses. */
#ifndef TABG_FRONT_XML_SCHEMA_JUDGE_DTD_H
#define TABG_FRONT_XML_SCHEMA_JUDGE_DTD_H

#include "front/xml/schema/trial.h"

/* Names the element that was just opened, and gives it its type and attributes. */
void dtd_start(Trial *trial, const GlueEvent *start);
/* Takes what the last open element holds besides elements. */
void dtd_content(Trial *trial, const GlueEvent *event);
void dtd_finish(Trial *trial);

#endif
