/* What an XML Schema says of the elements of a document. Xerces validates them meanwhile, but
 * for the rules of xsi:nil, xsi:type, fixed values and prohibited attributes, which it gets wrong
 * both ways, and for the value types that are in doubt. */
#ifndef TABG_FRONT_XML_SCHEMA_JUDGE_XSD_H
#define TABG_FRONT_XML_SCHEMA_JUDGE_XSD_H

#include "front/xml/schema/trial.h"

/* Names the element that was just opened, and gives it its type and attributes. */
void xsd_start(Trial *trial, const GlueEvent *start);
/* Takes the text of the last open element, whose content is complete. */
void xsd_end(Trial *trial);

#endif
